using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>What a recipe says about a source's files that they cannot say themselves.</summary>
internal sealed record ReadingOptions
{
    public string? Encoding { get; init; }

    /// <summary>
    /// The zone of times that name none. Without it, tables are in UTC and history pages are undated.
    /// </summary>
    public string? TimeZone { get; init; }

    public DateOrder? DateOrder { get; init; }

    public SortedDictionary<string, string> Columns { get; init; } = new(StringComparer.Ordinal);

    public TimeZoneInfo? Zone() => TimeZone is null ? null : TimeZoneInfo.FindSystemTimeZoneById(TimeZone);

    public TableOptions Tables(Action<string> warn) =>
        new(warn)
        {
            Encoding = Encoding,
            Headers = Columns,
            FromRecipe = true,
        };
}

internal enum DateOrder
{
    Dmy,
    Mdy,
}
