using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>All that a job takes from the world around it. Only the clock and a font change a result.</summary>
/// <param name="listener">Where its words go.</param>
/// <param name="clock">The time.</param>
/// <param name="variable">The environment.</param>
/// <param name="cancellation">Asks it to stop.</param>
[Experimental(Plumbing.Id)]
public class Host(
    Action<RunEvent> listener,
    TimeProvider clock,
    Func<string, string?> variable,
    CancellationToken cancellation
)
{
    internal Events Events { get; } = new(listener);

    internal TimeProvider Clock => clock;

    internal CancellationToken Cancellation => cancellation;

    internal int Threads { get; private set; } = Environment.ProcessorCount;

    /// <summary>The cluster, if studies and dumps go to one.</summary>
    internal ClusterSettings? Cluster { get; private set; }

    /// <summary>Makes the random bytes that keep hashes of names from being guessed.</summary>
    internal Func<byte[]> NewSecret { get; init; } =
        () => Digests.Secret(32);

    internal Slurm? Slurm => Cluster is null ? null : new(this, Cluster);

    /// <summary>The fonts of one report's PDF figures.</summary>
    internal Typeface Typeface => new(Set(Typeface.Variable), Events.Warn);

    /// <summary>The folder of downloads that runs share.</summary>
    internal string Cache =>
        Set("MBISBM_CACHE")
        ?? Path.Combine(
            Set("XDG_CACHE_HOME")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"),
            "mbisbm"
        );

    /// <summary>The same with so many threads, and with a cluster if there is a command for its tasks.</summary>
    public Host Using(int threads, int mostTasks = 0, IReadOnlyList<string>? taskCommand = null)
    {
        Host copy = (Host)MemberwiseClone();
        copy.Threads = threads;
        copy.Cluster = taskCommand is null ? null : new(mostTasks, taskCommand);
        return copy;
    }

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
    internal string? Set(string name) => variable(name) is { Length: > 0 } value ? value : null;
}

/// <param name="MostTasks">How many tasks the work is split into at most.</param>
/// <param name="Command">The words that start a task on a node, before the name of its file.</param>
internal sealed record ClusterSettings(int MostTasks, IReadOnlyList<string> Command);
