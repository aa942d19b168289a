using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>
/// A user's table about pages, joined by title. It can have a label, x_* and c_* columns, and features with their
/// counts, for which a page takes several rows.
/// </summary>
internal static class FactTable
{
    private static readonly Column Label = new("label");
    private static readonly Column Feature = new("feature", "word", "term");
    private static readonly Column Value = new("value", "count");

    public static PageFacts Read(string path, Source source, Action<string> warn)
    {
        using Table table = Table.Open(
            path,
            new(TablePages.Title),
            source.Reading.Tables(warn) with { FallsBack = true }
        );
        int title = table.Find(TablePages.Title);
        int label = table.Find(Label);
        int feature = table.Find(Feature);
        int value = table.Find(Value);
        int[] numbers = table.Prefixed('x');
        int[] categories = table.Prefixed('c');
        int[] places =
            source.CoordinatesFile == path
                ? [table.Find(PlaceColumns.Latitude), table.Find(PlaceColumns.Longitude)]
                : [];
        table.WarnOfOthers([title, label, feature, feature < 0 ? -1 : value, .. numbers, .. categories, .. places]);
        SortedDictionary<string, PageFact> pages = new(StringComparer.Ordinal);
        T Agreed<T>(T? before, T now, int column) =>
            before is null || before.Equals(now)
                ? now
                : throw table.Error(
                    $"{Table.Quote(table[title])} has two different values under {Table.Quote(table.Headers[column])}. "
                        + "Keep one."
                );

        while (table.Read())
        {
            string name = Titles.Normalise(table.Required(title), source.Wiki);
            PageFact page = pages.GetValueOrDefault(name) ?? (pages[name] = new(name));
            page.Label = table[label].Length > 0 ? Agreed(page.Label, table[label], label) : page.Label;
            foreach (int column in numbers.Where(column => table.Number(column) is not null))
            {
                string header = "x_" + table.Headers[column][2..];
                page.Numbers[header] = Agreed(
                    page.Numbers.TryGetValue(header, out double old) ? old : null,
                    table.Number(column),
                    column
                )!.Value;
            }

            foreach (int column in categories.Where(column => table[column].Length > 0))
            {
                string header = "c_" + table.Headers[column][2..];
                page.Categories[header] = Agreed(page.Categories.GetValueOrDefault(header), table[column], column);
            }

            if (table[feature].Length > 0 && table.Count(value) is > 0 and double count)
            {
                page.Features[table[feature]] = page.Features.GetValueOrDefault(table[feature]) + count;
            }
        }

        return new([.. pages.Values]);
    }
}
