namespace MbiSbm.Ingest;

/// <summary>Some pages of one wiki, and where their histories come from.</summary>
public sealed record Source(Wiki Wiki)
{
    public static bool IsUrl(string file) =>
        file.StartsWith("https://", StringComparison.Ordinal) || file.StartsWith("http://", StringComparison.Ordinal);

    /// <summary>The true community of the pages.</summary>
    public string? Label { get; init; }

    /// <summary>Paths and URLs that hold the histories. With none, the wiki is asked.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Which pages to take; null for all that the files hold.</summary>
    public PageChoice? Choice { get; init; }

    /// <summary>The namespaces to keep; null for all.</summary>
    public IReadOnlyList<int>? Namespaces { get; init; } = [0];

    public HistoryAccess History { get; init; }

    public CoordinateSource Coordinates { get; init; }

    public string? CoordinatesFile { get; init; }

    /// <summary>What the pages get as features.</summary>
    public IReadOnlyList<PageFeatures>? Features { get; init; }

    /// <summary>A table of the pages' labels, covariates and features.</summary>
    public string? PageTable { get; init; }

    public ReadingOptions Reading { get; init; } = new();

    public Duplicates Duplicates { get; init; }
}

public enum PageFeatures
{
    Categories,
    TitleWords,
}

/// <summary>How a live wiki is read.</summary>
public enum HistoryAccess
{
    Api,
    Html,
}

public enum CoordinateSource
{
    None,
    Geodata,
    Wikidata,
    File,
}

/// <summary>Which to believe of two rows that disagree about one revision.</summary>
public enum Duplicates
{
    Error,
    First,
    Last,
}
