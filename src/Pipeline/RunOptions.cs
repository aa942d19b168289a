namespace MbiSbm.Pipeline;

/// <summary>The last stage of a run.</summary>
public enum Until
{
    /// <summary>The store and ingest.json.</summary>
    Ingest,

    /// <summary>The network.</summary>
    Graph,

    /// <summary>The fits.</summary>
    Model,

    /// <summary>The studies and the report.</summary>
    Report,
}

/// <summary>The flags of <c>mbisbm run</c>.</summary>
public sealed record RunOptions
{
    /// <summary>The last stage to run; the report by default.</summary>
    public Until Until { get; init; } = Until.Report;

    /// <summary>Whether to make no request, and use what the store and the cache hold.</summary>
    public bool Offline { get; init; }

    /// <summary>Whether to run stages that are up to date. What the store holds is still not fetched again.</summary>
    public bool Force { get; init; }

    /// <summary>Whether to choose the pages anew, in place of the stored selection.</summary>
    public bool Reselect { get; init; }

    /// <summary>Whether to ask the wikis again about the stored revisions, and erase what they now hide.</summary>
    public bool Recheck { get; init; }

    /// <summary>Whether a recheck may erase more than a quarter of a wiki's stored revisions.</summary>
    public bool EraseMany { get; init; }

    /// <summary>Whether to read again all that rechecks have erased. Editors who were forgotten stay erased.</summary>
    public bool UndoRechecks { get; init; }
}
