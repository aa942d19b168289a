namespace MbiSbm.Ingest;

/// <summary>What ingesting works with, apart from its plan.</summary>
/// <param name="Store">Where everything goes.</param>
/// <param name="Web">The way to every service.</param>
/// <param name="Clock">The time.</param>
/// <param name="Cache">The folder of downloads that runs share.</param>
/// <param name="Scratch">A folder for work files.</param>
public sealed record IngestContext(Store Store, Web Web, TimeProvider Clock, string Cache, string Scratch)
{
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Told what was found.</summary>
    public Action<string> Tell { get; init; } = _ => { };

    /// <summary>Told a task's name, how much is done, and how much there is.</summary>
    public Action<string, long, long> Progress { get; init; } = (_, _, _) => { };

    /// <summary>Whether pages are chosen anew, in place of the stored selection.</summary>
    public bool Reselect { get; init; }

    /// <summary>Whether the wikis are asked again about the stored revisions.</summary>
    public bool Recheck { get; init; }

    /// <summary>Whether that may erase unusually many of them.</summary>
    public bool EraseMany { get; init; }

    /// <summary>Whether all that rechecks have erased is read again.</summary>
    public bool UndoRechecks { get; init; }

    /// <summary>Has files read elsewhere, each into a store of its own, and gives the paths of those stores.</summary>
    public Func<IReadOnlyList<FileJob>, Task<IReadOnlyList<string>>>? ReadElsewhere { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Where dumps lie between their download and their reading.</summary>
    public string Downloads => Path.Combine(Scratch, "downloads");

    /// <summary>The file by which erasures outlast a kill, and their store.</summary>
    public string ErasureRecord => ErasureRecordIn(Scratch);

    public static string ErasureRecordIn(string scratch) => Path.Combine(scratch, "erased.json");

    public string DatasetFolder => DatasetIn(Scratch);

    public static string DatasetIn(string scratch) => Path.Combine(scratch, "dataset");

    public long Now => Clock.GetUtcNow().ToUnixTimeSeconds();
}
