using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>A table with a row for each page and a column for each user.</summary>
internal static class Biadjacency
{
    /// <summary>
    /// Its cells are counts. So are those of an edge list of numbers, so it must also have only zeros and ones, many
    /// zeros, or names for its rows: under an empty corner, or each once and before several users.
    /// </summary>
    public static bool Describes(Table table, string[][] rows)
    {
        int width = Width(table, rows);
        if (!table.HasHeader || width < 3)
        {
            return table.Headers.Count(header => header != "") > 4;
        }

        string[] names = Array.ConvertAll(rows, row => row[0]);
        double?[] cells = [.. rows.SelectMany(row => row[1..width]).Select(EdgeHeading.Cell)];

        // A few spoilt cells among many zeros make no edge list. Reading then says where they are.
        return 20 * cells.Count(cell => !(cell >= 0)) <= (IsSparse(cells, width) ? cells.Length : 0)
            && (!HasNames(table, rows) || names.Distinct().Count() == names.Length)
            && (
                cells.All(cell => cell is 0 or 1)
                || (table.Headers[0] == "" && !names.All(EdgeHeading.IsWhole))
                || IsSparse(cells, width)
                || (width > 3 && names.Any(name => EdgeHeading.Cell(name) is null) && !NamesAColumn(table))
            );
    }

    public static Network Read(Table table, string[][] sample, NodeTable pages, NodeTable users)
    {
        int first = HasNames(table, sample) ? 1 : 0;
        bool isTurned = first == 1 && Column.Fold(table.Headers[0]) is "user" or "username" or "userid" or "editor";
        int width = Width(table, sample);
        string? margin = Margin(table, sample, first, width - 1);
        table.Options.Warn(
            $"{table.Path} was read as a matrix, with "
                + (isTurned ? "users as rows and pages as columns" : "pages as rows and users as columns")
                + (margin is null ? "" : $", and without the sums under {Table.Quote(margin)}")
                + ". If it is a list of edges, give --pages and --users."
        );
        string[] names = [.. table.Headers.Take(first..(width - (margin is null ? 0 : 1))).Select(NodeIds.Plain)];
        if (names.Contains("") || names.Distinct().Count() < names.Length)
        {
            throw new InvalidDataException($"{table.Path}: each column of a matrix needs a header of its own.");
        }

        (NodeTable down, NodeTable across) = isTurned ? (users, pages) : (pages, users);
        int[] numbers = Array.ConvertAll(names, name => across.NumberOf(name, table));
        EdgeBuffer edges = new();
        long unknown = 0;
        for (int row = 1; table.Read() && table[0] != margin; row++)
        {
            int node =
                first == 1 ? down.NumberOf(table, 0) : down.NumberOf(FormattableString.Invariant($"p{row}"), table);
            foreach ((int column, int other) in numbers.Index())
            {
                string cell = table[first + column];
                unknown += cell != "" && Table.IsMissing(cell) ? 1 : 0;
                double weight = Table.IsMissing(cell) ? 0 : EdgeHeading.Truth(cell) ?? table.Count(first + column);
                if (weight > 0)
                {
                    edges.Add(isTurned ? new(other, node, weight) : new(node, other, weight));
                }
            }
        }

        if (unknown > 0)
        {
            table.Options.Warn(
                $"{table.Path}: {unknown} {(unknown == 1 ? "cell is NA, and was" : "cells are NA, and were")} taken "
                    + "for no edge."
            );
        }

        return table.Read()
            ? throw table.Error("a row follows that of the sums.")
            : SquareMatrix.Folded(NodeTable.Joined(pages, users, edges), first == 1, table.Path, table.Options.Warn);
    }

    private static bool IsSparse(double?[] cells, int width) =>
        width > 4 && 4 * cells.Count(cell => cell == 0) >= cells.Length;

    /// <summary>The columns without the empty ones that a separator at the end of each line makes.</summary>
    private static int Width(Table table, string[][] rows) =>
        1 + table.Headers.Index().LastOrDefault(one => one.Item != "" || rows.Any(row => row[one.Index] != "")).Index;

    /// <summary>The header of a last column that holds the sums of the rows. The last row may have that name.</summary>
    private static string? Margin(Table table, string[][] rows, int first, int last) =>
        Column.Fold(table.Headers[last]) is "all" or "sum" or "total" or "grandtotal"
        && rows.All(row => row[first..last].Sum(EdgeHeading.Cell) == EdgeHeading.Cell(row[last]))
            ? table.Headers[last]
            : null;

    /// <summary>Whether the first column names the rows, and is not one more user.</summary>
    private static bool HasNames(Table table, string[][] rows) =>
        table.HasHeader
        && (
            table.Headers[0] == ""
            || rows.Any(row => EdgeHeading.Cell(row[0]) is null)
            || (table.Headers[0] != "0" && AreIds(table.Headers[0], Array.ConvertAll(rows, row => row[0])))
        );

    /// <summary>A few counts can all differ by chance, so they must also rise or be headed as ids are.</summary>
    private static bool AreIds(string header, string[] numbers) =>
        numbers.Length > 2
        && numbers.Distinct().Count() == numbers.Length
        && !numbers.Any(Table.IsMissing)
        && (
            numbers.Length > 10
            || numbers.SequenceEqual(numbers.OrderBy(EdgeHeading.Cell))
            || Column.Fold(header) is "page" or "row" or "index" or "user" or [.., 'i', 'd']
        );

    /// <summary>Whether a header is one that an edge list has, and no user.</summary>
    private static bool NamesAColumn(Table table) =>
        table.Headers.Skip(1).Select(Column.Fold).ToArray() is { } headers
        && (
            EdgeColumns.Users.Find(headers, table.Options) >= 0 || EdgeColumns.Weights.Find(headers, table.Options) >= 0
        );
}
