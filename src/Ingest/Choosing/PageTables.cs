using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>A user's own tables about pages.</summary>
internal static class PageTables
{
    /// <summary>A list with a title on each line, or a table with a column of them.</summary>
    public static List<string> Titles(string path, Source source, Action<string> warn)
    {
        TableShape shape = new(TablePages.Title) { IsList = true, Guess = _ => new([TablePages.Title.Name]) };
        using Table table = Open(path, shape, source, warn);
        int title = table.Find(TablePages.Title);
        List<string> titles = [];
        while (table.Read())
        {
            titles.Add(Ingest.Titles.Normalise(table.Required(title), source.Wiki));
        }

        return [.. titles.Distinct().Order(StringComparer.Ordinal)];
    }

    public static Selection Places(string path, Source source, Action<string> warn)
    {
        TableShape shape = new(TablePages.Title, PlaceColumns.Latitude, PlaceColumns.Longitude);
        using Table table = Open(path, shape, source, warn);
        int[] columns = Array.ConvertAll(shape.Required, table.Find);
        SortedDictionary<string, Place> places = new(StringComparer.Ordinal);
        while (table.Read())
        {
            string title = Ingest.Titles.Normalise(table.Required(columns[0]), source.Wiki);
            if (table.Coordinates(columns[1], columns[2]) is not (double north, double east))
            {
                continue;
            }

            Place place = new(north, east);
            if (!places.TryAdd(title, place) && places[title] != place && source.Duplicates != Duplicates.First)
            {
                places[title] =
                    source.Duplicates == Duplicates.Last
                        ? place
                        : throw table.Error(
                            $"{Table.Quote(title)} has two different places. "
                                + "Keep one, or set duplicates = \"first\" or \"last\"."
                        );
            }
        }

        return new([.. places.Select(page => new ChosenPage(null, page.Key, Place: page.Value))], []);
    }

    /// <summary>The source's `columns` may be meant for its edit tables alone.</summary>
    private static Table Open(string path, TableShape shape, Source source, Action<string> warn) =>
        Table.Open(path, shape, source.Reading.Tables(warn) with { FallsBack = true });
}
