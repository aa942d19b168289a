namespace MbiSbm.Ingest;

/// <summary>
/// The part of a store that a recipe selects, in the store's own keys. With it the dataset can be read again without
/// the input files or a network. Manifests hold it, so its JSON stays readable in later versions.
/// </summary>
/// <param name="Window">The times to keep.</param>
/// <param name="Sources">The recipe's sources, in order.</param>
/// <param name="Locations">The key of the location source, if there is one.</param>
public sealed record Scope(Window Window, IReadOnlyList<SourceScope> Sources, string? Locations)
{
    /// <summary>When live wikis were asked. Later runs add later edits to the same feeds.</summary>
    public long? LiveUntil { get; init; }

    /// <summary>The key of the <see cref="Ingest.Marks"/>, if there are any.</summary>
    public string? Marks { get; init; }

    /// <summary>How many erasures the store had had.</summary>
    public int Erasures { get; init; }

    /// <summary>The format of the store when the scope was made. An older scope is read as it was then.</summary>
    public int StoreFormat { get; init; } = 1;
}

/// <param name="Wiki">The wiki's name.</param>
/// <param name="Label">The true community of the pages.</param>
/// <param name="PageAddress">What a title is appended to for a link.</param>
/// <param name="Feeds">The keys of the feeds.</param>
/// <param name="Selection">The key of the chosen pages; null for all.</param>
/// <param name="Places">The key of the pages' coordinates, if a file gave them.</param>
/// <param name="Namespaces">The namespaces to keep; null for all.</param>
/// <param name="Duplicates">What to do with rows that disagree.</param>
public sealed record SourceScope(
    string Wiki,
    string? Label,
    string? PageAddress,
    IReadOnlyList<string> Feeds,
    string? Selection,
    string? Places,
    IReadOnlyList<int>? Namespaces,
    Duplicates Duplicates
)
{
    /// <summary>The keys of the <see cref="PageFacts"/> about the pages.</summary>
    public IReadOnlyList<string> Facts { get; init; } = [];

    /// <summary>Whether the words of a title are features of its page.</summary>
    public bool TitleWords { get; init; }
}
