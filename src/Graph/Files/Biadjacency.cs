using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>A table with a row for each page and a column for each user.</summary>
internal static class Biadjacency
{
    /// <summary>
    /// Its cells are counts. A narrow one could be an edge list of numbers, so it must also have only zeros and ones,
    /// or named rows under an empty corner.
    /// </summary>
    public static bool Describes(Table table, string[][] rows)
    {
        if (!table.HasHeader || table.Headers.Count < 3)
        {
            return table.Headers.Count > 4;
        }

        string[] names = Array.ConvertAll(rows, row => row[0]);
        double?[] cells =
        [
            .. rows.SelectMany(row => row.Skip(1)).Select(cell => cell == "" ? 0 : EdgeHeading.Number(cell)),
        ];
        bool isIndexed = EdgeHeading.Counts(names) || EdgeHeading.Counts(names, from: 1);
        return cells.All(cell => cell >= 0)
            && (!HasNames(table, rows) || names.Distinct().Count() == names.Length)
            && (
                cells.All(cell => cell is 0 or 1)
                || (table.Headers[0] == "" && !isIndexed)
                || (table.Headers.Count > 4 && 4 * cells.Count(cell => cell == 0) >= cells.Length)
            );
    }

    public static Network Read(Table table, string[][] sample, NodeTable pages, NodeTable users)
    {
        table.Options.Warn($"{table.Path} was read as a matrix, with pages as rows and users as columns.");
        int first = HasNames(table, sample) ? 1 : 0;
        string[] names = [.. table.Headers.Skip(first).Select(NodeIds.Plain)];
        if (names.Contains("") || names.Distinct().Count() < names.Length)
        {
            throw new InvalidDataException($"{table.Path}: each column of a matrix needs a header of its own.");
        }

        int[] numbers = Array.ConvertAll(names, name => users.NumberOf(name, table));
        EdgeBuffer edges = new();
        for (int row = 1; table.Read(); row++)
        {
            int page =
                first == 1 ? pages.NumberOf(table, 0) : pages.NumberOf(FormattableString.Invariant($"p{row}"), table);
            for (int column = first; column < table.Headers.Count; column++)
            {
                if (!Table.IsMissing(table[column]) && table.Count(column) is > 0 and double weight)
                {
                    edges.Add(new(page, numbers[column - first], weight));
                }
            }
        }

        return NodeTable.Joined(pages, users, edges);
    }

    /// <summary>Whether the first column names the rows, and is not one more user.</summary>
    private static bool HasNames(Table table, string[][] rows) =>
        table.HasHeader
        && (
            table.Headers[0] == ""
            || rows.Any(row => EdgeHeading.Number(row[0]) is null)
            || (rows.Length > 2 && rows.DistinctBy(row => row[0]).Count() == rows.Length)
        );
}
