using System.Globalization;
using MbiSbm.Ingest;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Pipeline;

/// <summary>Runs recipes as <c>mbisbm run</c> does, and writes nothing to the console.</summary>
public sealed class RecipeRunner
{
    /// <summary>The most threads to use; all processors by default. No result depends on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The time, which ends an open window and paces requests.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Told of stages, warnings and progress, from any thread.</summary>
    public IProgress<RunEvent>? Progress { get; init; }

    /// <summary>Runs the stages whose inputs have changed since the folder's last run.</summary>
    /// <param name="recipe">The path of a recipe.</param>
    /// <param name="folder">The folder of results, which is created if need be.</param>
    /// <param name="options">How far to run, and how.</param>
    /// <param name="cancellation">Stops the run cleanly. The next one goes on from there.</param>
    /// <exception cref="InvalidDataException">The recipe or an input is wrong; the message says where.</exception>
    /// <exception cref="IOException">A file, the store or a service failed, and a rerun may continue.</exception>
    public Task<RunResults> RunAsync(
        string recipe,
        string folder,
        RunOptions? options = null,
        CancellationToken cancellation = default
    ) => Task.Run(() => RunHereAsync(recipe, folder, options ?? new(), cancellation), cancellation);

    private async Task<RunResults> RunHereAsync(
        string recipe,
        string folder,
        RunOptions options,
        CancellationToken cancellation
    )
    {
        // No output may depend on the caller's language. The change ends with this method.
        CultureInfo.CurrentCulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
        Host host = new(said => Progress?.Report(said), Clock, Environment.GetEnvironmentVariable, cancellation);
        host = host.Using(Threads);
        try
        {
            return await RunJob.RunAsync(RecipeReader.Read(recipe, host), folder, options, host);
        }
        catch (Exception error) when (error is FetchException or SqliteException)
        {
            throw new IOException(Failures.Describe(error).Message, error);
        }
    }
}
