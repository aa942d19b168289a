namespace MbiSbm.Pipeline;

/// <summary>What a <see cref="RunEvent"/> is.</summary>
public enum RunEventKind
{
    /// <summary>What is being done.</summary>
    Info,

    /// <summary>Something that may not be as the user meant it.</summary>
    Warning,

    /// <summary>Why a scheduled run failed. Other runs throw.</summary>
    Error,

    /// <summary>How far a task has come.</summary>
    Progress,
}

/// <summary>Something that a run has to say as it goes.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Message">A sentence for people; for progress, the task's name.</param>
public sealed record RunEvent(RunEventKind Kind, string Message)
{
    /// <summary>The stage under way, if any: ingest, graph, model, studies or report.</summary>
    public string? Stage { get; init; }

    /// <summary>For progress: how much of <see cref="Total"/> is done.</summary>
    public long Done { get; init; }

    /// <summary>For progress: how much there is to do.</summary>
    public long Total { get; init; }

    /// <summary>Whether a warning is about this attempt alone, as a wait is, and not about the results.</summary>
    internal bool IsPassing { get; init; }

    /// <summary>For an error about an input: where, and what the message quotes of it.</summary>
    internal Input.InputFault? Fault { get; init; }
}
