namespace MbiSbm.Ingest;

public enum Provider
{
    Mmdb,
    Ranges,
    DbIp,
    IpApi,
}

/// <summary>Where locations come from, with the files and the way to read them if the provider has any.</summary>
public sealed record GeolocationPlan(Provider Provider, IReadOnlyList<string> Files, ReadingOptions Reading);

/// <summary>A source of locations as the store, the manifest and the report name it.</summary>
/// <param name="Key">What its rows are stored under.</param>
/// <param name="Name">What it is.</param>
/// <param name="Sha256">The hash of each of its files.</param>
/// <param name="Credit">The credit that its terms require.</param>
public sealed record LocationSource(string Key, string Name, IReadOnlyList<string> Sha256, string? Credit);

/// <summary>Looks addresses up.</summary>
internal interface ILocator : IDisposable
{
    /// <summary>How many addresses to ask for, and to store, at once.</summary>
    int BatchSize { get; }

    Task<Location?[]> LocateAsync(System.Net.IPAddress[] addresses);
}
