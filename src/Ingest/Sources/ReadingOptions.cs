using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>What a recipe says about a source's files that they cannot say themselves.</summary>
public sealed record ReadingOptions
{
    /// <summary>The columns that can be mapped in a table of edits.</summary>
    public static IEnumerable<string> EditColumns => EditTable.Names;

    public static IEnumerable<string> RangeColumns => RangeLocator.Names;

    public string? Encoding { get; init; }

    /// <summary>
    /// The zone of times that name none. Without it, tables are in UTC and history pages are undated.
    /// </summary>
    public string? TimeZone { get; init; }

    public DateOrder? DateOrder { get; init; }

    public SortedDictionary<string, string> Columns { get; init; } = new(StringComparer.Ordinal);

    public TimeZoneInfo? Zone() => TimeZone is null ? null : TimeZoneInfo.FindSystemTimeZoneById(TimeZone);

    public TableOptions Tables(Action<string> warn) =>
        new(warn) { Encoding = Encoding, Headers = Columns, FromRecipe = true };
}

public enum DateOrder
{
    Dmy,
    Mdy,
}
