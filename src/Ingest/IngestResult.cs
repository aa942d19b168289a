namespace MbiSbm.Ingest;

/// <summary>What an ingest left in the store, and what it has to say.</summary>
/// <param name="StoreId">What tells the store from one that is made in its place.</param>
/// <param name="Dataset">The part of the store that the plan selects.</param>
/// <param name="Digest">A hash of all of it that a network is built from.</param>
/// <param name="Feeds">The files and wikis that it came from.</param>
/// <param name="Locations">The source of the locations, if any were needed.</param>
/// <param name="Located">The addresses that have one.</param>
/// <param name="Missing">The titles that have no page.</param>
/// <param name="Failed">The pages whose history is incomplete.</param>
/// <param name="Dumps">The dumps that were read.</param>
public sealed record IngestResult(
    string StoreId,
    Dataset Dataset,
    string Digest,
    IReadOnlyList<Feed> Feeds,
    LocationSource? Locations,
    int Located,
    IReadOnlyList<(string Wiki, string Title)> Missing,
    IReadOnlyList<FailedPage> Failed,
    IReadOnlyList<UsedDump> Dumps
);

/// <param name="Files">The files to read.</param>
/// <param name="Requests">The requests, at the least.</param>
/// <param name="Downloads">Where there is a dump, the files to download with their bytes.</param>
public sealed record IngestEstimate(int Files, int Requests, IReadOnlyList<(string Name, long? Size)> Downloads);
