using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>All that a job takes from the world around it. None of it but the clock changes a result.</summary>
/// <param name="Events">Where its words go.</param>
/// <param name="Clock">The time.</param>
/// <param name="Variable">The environment.</param>
/// <param name="Cancellation">Asks it to stop.</param>
[Experimental(Plumbing.Id)]
public record Host(Events Events, TimeProvider Clock, Func<string, string?> Variable, CancellationToken Cancellation)
{
    /// <summary>The most threads to use here.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The cluster, if studies and dumps go to one.</summary>
    public ClusterSettings? Cluster { get; init; }

    /// <summary>Makes the random bytes that keep hashes of names from being guessed.</summary>
    internal Func<byte[]> NewSecret { get; init; } =
        () => System.Security.Cryptography.RandomNumberGenerator.GetBytes(32);

    internal Slurm? Slurm => Cluster is null ? null : new(this, Cluster);

    /// <summary>The folder of downloads that runs share.</summary>
    internal string Cache =>
        Set("MBISBM_CACHE")
        ?? Path.Combine(
            Set("XDG_CACHE_HOME")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"),
            "mbisbm"
        );

    internal Web Connect(Recipe recipe, int? attempts = null) =>
        new(
            recipe.Web with
            {
                Warn = Events.WarnInPassing,
                SharedFolder = Cache,
                Attempts = attempts ?? recipe.Web.Attempts,
            },
            Clock,
            new(recipe.Analysis.Model.Options.Seed)
        );

    /// <summary>A variable's value, or null if it is unset or empty.</summary>
    internal string? Set(string name) => Variable(name) is { Length: > 0 } value ? value : null;
}

/// <param name="MostTasks">How many tasks the work is split into at most.</param>
/// <param name="Command">The words that start a task on a node, before the name of its file.</param>
[Experimental(Plumbing.Id)]
public sealed record ClusterSettings(int MostTasks, IReadOnlyList<string> Command);
