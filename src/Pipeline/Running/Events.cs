using MbiSbm.Input;

namespace MbiSbm.Pipeline;

/// <summary>Passes what a run has to say to those who listen.</summary>
internal sealed class Events(Action<RunEvent> listener)
{
    /// <summary>Further listeners, such as a log.</summary>
    internal event Action<RunEvent>? Raised;

    internal string? Stage { get; set; }

    public void Warn(string message) => Raise(new(RunEventKind.Warning, message));

    internal void Warn(IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Warn(message);
        }
    }

    /// <summary>Does some work, and gives the warnings about its results.</summary>
    internal async Task<List<string>> WarningsOf(Func<Task> work)
    {
        List<string> warnings = [];
        void Note(RunEvent said)
        {
            if (said is { Kind: RunEventKind.Warning, IsPassing: false })
            {
                lock (warnings)
                {
                    warnings.Add(said.Message);
                }
            }
        }

        Raised += Note;
        try
        {
            await work();
            return warnings;
        }
        finally
        {
            Raised -= Note;
        }
    }

    internal void WarnInPassing(string message) => Raise(new(RunEventKind.Warning, message) { IsPassing = true });

    internal void Info(string message) => Raise(new(RunEventKind.Info, message));

    internal void Fail(string message, InputFault? fault = null) =>
        Raise(new(RunEventKind.Error, message) { Fault = fault });

    internal void Progress(string task, long done, long total) =>
        Raise(new(RunEventKind.Progress, task) { Done = done, Total = total });

    /// <summary>
    /// Passes on the progress of work that starts now, once it has taken long enough to be waited for.
    /// </summary>
    internal Action<string, long, long> ProgressOnceSlow(TimeProvider clock)
    {
        long start = clock.GetTimestamp();
        return (task, done, total) =>
        {
            if (clock.GetElapsedTime(start) >= TimeSpan.FromSeconds(2))
            {
                Progress(task, done, total);
            }
        };
    }

    private void Raise(RunEvent said)
    {
        said = said with { Stage = Stage };
        listener(said);
        Raised?.Invoke(said);
    }
}
