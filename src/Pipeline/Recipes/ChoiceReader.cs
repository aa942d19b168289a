using System.Globalization;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>Reads how a [[source]] chooses its pages.</summary>
internal static class ChoiceReader
{
    private const int DaysUntilData = 10;

    private static readonly string[] EditorTypes = ["all-editor-types", "anonymous", "user", "group-bot", "name-bot"];

    public static PageChoice? Read(RecipeTable table, Window window, DateTimeOffset now)
    {
        string? key = table.OneOf("titles", "titles_file", "category", "top_edited", "cities", "list_page");
        foreach ((string detail, string owner) in ((string, string)[])[("depth", "category"), ("column", "list_page")])
        {
            if (table.Has(detail) && key != owner)
            {
                throw table.Error(detail, $"goes only with `{owner}`.");
            }
        }

        return key switch
        {
            "titles" => new PageChoice.TitleList(table.Texts(key)!),
            "titles_file" => new PageChoice.TitleFile(RecipePaths.ExistingFile(table, key)!),
            "category" => new PageChoice.Category(table.Text(key)!, table.Whole("depth", 0, 100) ?? 0),
            "top_edited" => TopEdited(table.Inner(key), window, now),
            "cities" => Cities(table.Inner(key)),
            "list_page" => new PageChoice.ListPage(table.Text(key)!, table.Text("column")),
            _ => null,
        };
    }

    /// <summary>
    /// By default the months are the window's, up to the last that ended long enough ago to have data.
    /// </summary>
    private static PageChoice.TopEdited TopEdited(RecipeTable table, Window window, DateTimeOffset now)
    {
        DateOnly ended = MonthOf(now.AddDays(-DaysUntilData).ToUnixTimeSeconds()).AddMonths(-1);
        DateOnly last = Month(table, "to") ?? (window.To is { } to && MonthOf(to) < ended ? MonthOf(to) : ended);
        DateOnly first = Month(table, "from")
            ?? (
                window.From is not { } from
                    ? throw table.Error("from", "is needed in `top_edited` or [window], to say which months.")
                : MonthOf(from) < last ? MonthOf(from)
                : last
            );
        int count = ((last.Year - first.Year) * 12) + last.Month - first.Month + 1;
        string editors = table.Text("editors") ?? EditorTypes[0];
        return new(
            [
                .. Enumerable
                    .Range(0, count > 0 ? count : throw table.Error("to", "is before `from`."))
                    .Select(month => first.AddMonths(month).ToString("yyyy-MM", CultureInfo.InvariantCulture)),
            ],
            table.Whole("per_month", 1, 100) ?? 100,
            EditorTypes.Contains(editors)
                ? editors
                : throw table.Error("editors", $"must be one of {string.Join(", ", EditorTypes)}.")
        );
    }

    private static DateOnly MonthOf(long time) =>
        DateTimeOffset.FromUnixTimeSeconds(time) is { } day ? new(day.Year, day.Month, 1) : default;

    private static DateOnly? Month(RecipeTable table, string key) =>
        table.Text(key) is not { } text ? null
        : DateOnly.TryParseExact(
            text,
            ["yyyy-MM", "yyyy-MM-dd"],
            CultureInfo.InvariantCulture,
            default,
            out DateOnly day
        )
        && day.Year > 2000
            ? new(day.Year, day.Month, 1)
        : throw table.Error(key, "must be a month such as \"2016-01\".");

    private static PageChoice.Cities Cities(RecipeTable table)
    {
        string country = table.Text("country")?.ToUpperInvariant() ?? "";
        string[] classes = table.Texts("classes") ?? ["Q515"];
        return new(
            PageChoice.IsItem(country) ? country : LabelsReader.Country(table, "country", country),
            table.Whole("min_population", 0) ?? 0,
            table.Whole("limit", 1),
            classes.Length > 0 && classes.All(PageChoice.IsItem)
                ? classes
                : throw table.Error("classes", "must be items such as \"Q515\".")
        );
    }
}
