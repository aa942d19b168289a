using System.Globalization;
using MbiSbm.Ingest;
using MbiSbm.Input;

namespace MbiSbm.Pipeline;

/// <summary>Reads one [[source]].</summary>
internal static class SourceReader
{
    public static Source Read(RecipeTable table, Window window, DateTimeOffset now)
    {
        PageChoice? choice = ChoiceReader.Read(table, window, now);
        CoordinateSource coordinates = table.Text("coordinates") is { } text
            ? EnumNames.Parse<CoordinateSource>(text) ?? CoordinateSource.File
            : choice switch
            {
                PageChoice.Cities => CoordinateSource.Wikidata,
                PageChoice.ListPage => CoordinateSource.Geodata,
                _ => CoordinateSource.None,
            };
        bool isAsked = !table.Has("files") || choice is not (null or PageChoice.TitleList or PageChoice.TitleFile);
        string name =
            table.Text("wiki")
            ?? throw table.Error("wiki", "is needed: a language code such as \"nl\", or any name beside `api`.");
        Source source = new(Wiki.Of(name, table.Url("api"), table.Url("index"), isAsked))
        {
            Label = table.Text("label"),
            Files = RecipePaths.Files(table, "files", allowsUrls: true),
            Dump = table.Has("dump") ? Dump(table.Inner("dump")) : null,
            Choice = choice,
            Namespaces = Namespaces(table),
            History = table.Choice<HistoryAccess>("history") ?? default,
            Coordinates = coordinates,
            CoordinatesFile =
                coordinates == CoordinateSource.File ? RecipePaths.ExistingFile(table, "coordinates") : null,
            Features = table.Choices<PageFeatures>("features"),
            PageTable = RecipePaths.ExistingFile(table, "page_table"),
            Reading = Reading(table, ReadingOptions.EditColumns) with
            {
                TimeZone = Zone(table),
                DateOrder = table.Choice<DateOrder>("date_order"),
            },
            Duplicates = table.Choice<Duplicates>("duplicates") ?? default,
        };
        Check(table, source, window);
        return source;
    }

    /// <summary>The keys that say how to read any table.</summary>
    public static ReadingOptions Reading(RecipeTable table, IEnumerable<string> columnNames)
    {
        RecipeTable columns = table.Inner("columns");
        columns.AllowOnly(columnNames);
        return new()
        {
            Encoding =
                table.Text("encoding") is not { } name ? null
                : TextFile.EncodingNamed(name) is null
                    ? throw table.Error("encoding", "is no known code page, such as \"windows-1251\".")
                : name,
            Columns = new(columns.Keys.ToDictionary(key => key, key => columns.Text(key)!), StringComparer.Ordinal),
        };
    }

    private static void Check(RecipeTable table, Source source, Window window)
    {
        bool html = source.History == HistoryAccess.Html;
        bool asksForPlaces = source.Coordinates is CoordinateSource.Geodata or CoordinateSource.Wikidata;
        (bool Wrong, string Key, string Problem)[] faults =
        [
            (
                source is { Choice: null, IsLive: true },
                "source",
                "needs `files` or `dump`, or one of `titles`, `titles_file`, `category`, `top_edited`, `cities` and "
                    + "`list_page`."
            ),
            (
                asksForPlaces && source.Choice is null,
                "coordinates",
                "from a service needs chosen pages. Name a CSV file, or add `titles`."
            ),
            (
                html && Wiki.IsOfWikimedia(source.Wiki.Index),
                "history",
                "cannot be \"html\" here: Wikimedia's robots.txt forbids crawling history pages. "
                    + "Drop the key to use the API."
            ),
            (
                source.Features?.Contains(PageFeatures.Categories) == true
                    && (html || !source.Wiki.HasAddress),
                "features",
                "takes categories from the wiki's API. Give `api`, or a `page_table` with a column \"feature\"."
            ),
            (
                html && source.Choice is PageChoice.Category or PageChoice.ListPage,
                "history",
                "= \"html\" takes its pages from titles."
            ),
            (
                html && window != default && source.Reading.TimeZone is null,
                "time_zone",
                "is needed: history pages show local times, and the window needs UTC. "
                    + "For example, \"Europe/Berlin\" or \"UTC\"."
            ),
            (
                source.Choice is not null && !source.Wiki.HasAddress && (source.IsLive || asksForPlaces),
                "wiki",
                "is no Wikipedia language code. Another wiki needs `api`."
            ),
        ];
        if (faults.FirstOrDefault(fault => fault.Wrong) is (true, string key, string problem))
        {
            throw table.Error(key, problem);
        }
    }

    private static DumpChoice Dump(RecipeTable table) =>
        new(
            table.Choice<DumpKind>("kind"),
            table["date"] is not { } date ? null
                : DateOnly.TryParseExact(
                    $"{date}",
                    ["yyyyMMdd", "yyyy-MM-dd", "yyyy-MM", "yyyyMM"],
                    CultureInfo.InvariantCulture,
                    default,
                    out DateOnly day
                )
                    ? day
                : throw table.Error(
                    "date",
                    "must be a dump's date such as \"20261101\" or \"2026-11\". Leave it out for the newest."
                )
        );

    private static int[]? Namespaces(RecipeTable table) =>
        table["namespaces"] switch
        {
            null or "articles" => [0],
            "all" => null,
            long or List<TomlValue> { Count: > 0 } =>
            [.. table.Numbers("namespaces", 0, 1e6)!.Select(space => (int)space).Distinct().Order()],
            _ => throw table.Error("namespaces", "must be \"articles\", \"all\" or a list of numbers such as [0, 1]."),
        };

    private static string? Zone(RecipeTable table) =>
        table.Text("time_zone") is not { } zone ? null
        : TimeZoneInfo.TryFindSystemTimeZoneById(zone, out _) ? zone
        : throw table.Error("time_zone", "is no zone that this machine knows, such as \"Europe/Berlin\" or \"UTC\".");
}
