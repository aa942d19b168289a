using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>Some pages of one wiki, and where their histories come from.</summary>
public sealed partial record Source(Wiki Wiki)
{
    public static bool IsUrl(string file) =>
        file.StartsWith("https://", StringComparison.Ordinal) || file.StartsWith("http://", StringComparison.Ordinal);

    /// <summary>
    /// Published dumps have their date in their path, and stay as they are. Any other URL can change.
    /// </summary>
    internal static bool IsChangeable(string file) =>
        IsUrl(file) && (file.Contains("latest", StringComparison.OrdinalIgnoreCase) || !Dated().IsMatch(file));

    /// <summary>The true community of the pages.</summary>
    public string? Label { get; init; }

    /// <summary>Paths and URLs that hold the histories.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>A dump that holds them.</summary>
    public DumpChoice? Dump { get; init; }

    /// <summary>Whether the wiki itself is asked for the histories.</summary>
    [JsonIgnore]
    public bool IsLive => Files.Count == 0 && Dump is null;

    /// <summary>Whether a server may have other files for it than it had at the last run.</summary>
    [JsonIgnore]
    public bool MayChange => Dump is { Date: null } || Files.Any(IsChangeable);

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

    [GeneratedRegex("[/._-]20[0-9]{2}(-[01][0-9]|[01][0-9][0-3][0-9])[/._-]")]
    private static partial Regex Dated();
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
