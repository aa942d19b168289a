namespace MbiSbm.Ingest;

/// <summary>What a table or a wiki says of one page.</summary>
/// <param name="Title">The page's title, or # and its id.</param>
public sealed record PageFact(string Title)
{
    public string? Label { get; set; }

    /// <summary>The x_* columns that it has a value in.</summary>
    public Dictionary<string, double> Numbers { get; init; } = [];

    /// <summary>The same for the c_* columns.</summary>
    public Dictionary<string, string> Categories { get; init; } = [];

    public Dictionary<string, double> Features { get; init; } = [];
}

/// <summary>Facts about pages, as the store keeps them under a key made of their content.</summary>
public sealed record PageFacts(IReadOnlyList<PageFact> Pages)
{
    private readonly Dictionary<string, PageFact> _byTitle = Pages.ToDictionary(page => page.Title);

    public static PageFacts Read(Store store, string key) =>
        store.Note<PageFacts>(key) ?? throw new InvalidDataException($"{store.Sql.DataSource} lacks the facts {key}.");

    public PageFact? Of(DatasetPage page) =>
        _byTitle.GetValueOrDefault(NameOf(page)) ?? _byTitle.GetValueOrDefault(page.Title);

    internal static string NameOf(DatasetPage page) => page.Id is { } id ? $"#{id}" : page.Title;

    internal string Save(Store store)
    {
        string key = "facts:" + Hashes.Of(this);
        store.SaveNote(key, this);
        return key;
    }
}
