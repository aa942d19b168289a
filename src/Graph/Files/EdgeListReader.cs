using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Reads a table of edges, with the tables of its nodes where they exist.</summary>
internal static partial class EdgeListReader
{
    private static readonly TableShape Shape = new(EdgeColumns.Pages, EdgeColumns.Users)
    {
        Guess = EdgeHeading.Guess,
        TakesAnyHeaders = true,
    };

    public static Network Read(
        string path,
        NodeTable pages,
        NodeTable users,
        NetworkFileOptions given,
        TableOptions options
    )
    {
        using Table table = Table.Open(path, Shape, options);
        IEnumerable<string[]> rows = Rows(path, options with { Warn = _ => { } });
        bool isKnown = table.HasHeader && Shape.IsHeader([.. table.Headers], options);
        string[][] sample = isKnown ? [] : [.. rows.Take(TableShape.RowsSearched)];
        if (sample.Length > 0 && (given.Pages ?? given.Users) is null && Biadjacency.Describes(table, sample))
        {
            return Biadjacency.Read(table, sample, pages, users);
        }

        if (!table.HasHeader && sample.Length > 1)
        {
            CheckFirstRow(table, sample, rows);
        }

        EdgeColumns columns = EdgeColumns.Of(table, sample, given);
        bool isOfNetworkx = table.Headers[^1] == Heading.Dictionary;
        (EdgeBuffer edges, string? firstPage) = Edges(table, columns, isOfNetworkx, pages, users, new(rows.LongCount));
        Network network = NodeTable.Joined(pages, users, edges);
        bool knowsSides = columns.NameSides || pages.IsListed || users.IsListed || firstPage is null;
        Network sorted = knowsSides ? network : MixedEnds.Sorted(network, firstPage!, isOfNetworkx, path, options);
        if (!knowsSides && sorted == network && !table.HasHeader && (given.Pages ?? given.Users) is null)
        {
            options.Warn(
                $"{path} has no header, so column {columns.Page + 1} was taken for the pages and column "
                    + $"{columns.User + 1} for the users. To choose, give --pages and --users."
            );
        }

        return sorted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (EdgeBuffer, string?) Edges(
        Table table,
        EdgeColumns columns,
        bool hasAttributes,
        NodeTable pages,
        NodeTable users,
        Lazy<long> count
    )
    {
        EdgeBuffer edges = new();
        string? first = null;
        long zeros = 0;
        long unknown = 0;
        EdgeRows rows = new(table, columns, pages, users, count);
        while (table.Read())
        {
            double weight = hasAttributes
                ? WeightAttribute(table)
                : EdgeHeading.Truth(table[columns.Weight]) ?? table.Number(columns.Weight) ?? 1;
            if (!rows.IsEdge(weight))
            {
                continue;
            }

            unknown += columns.Weight >= 0 && Table.IsMissing(table[columns.Weight]) ? 1 : 0;
            Edge edge = new(pages.NumberOf(table, columns.Page), users.NumberOf(table, columns.User), weight);
            first ??= NodeIds.Of(table, columns.Page);
            if (weight == 0)
            {
                zeros++;
            }
            else
            {
                edges.Add(
                    weight is > 0 and < 1e15
                        ? edge
                        : throw table.Error($"the weight {weight} is not between 0 and 1e15.")
                );
            }
        }

        rows.Finish();
        if (zeros > 0)
        {
            table.Options.Warn($"{table.Path}: {zeros} of the rows have the weight 0, and so are no edges.");
        }

        if (unknown > 0)
        {
            table.Options.Warn($"{table.Path}: {unknown} of the rows have no weight, and were given 1.");
        }

        return (edges, first);
    }

    private static double WeightAttribute(Table table) =>
        table[2] is not ['{', .., '}']
            ? throw table.Error(
                "a name holds the separator, so the two ends cannot be told apart. Write the list with "
                    + "delimiter=\"\\t\"."
            )
        : WeightEntry().Match(table[2]) is not { Success: true } entry ? 1
        : EdgeHeading.Number(entry.Groups["value"].Value) ?? throw table.Error("the weight is not a number.");

    /// <summary>Passes over a first row that gives the sizes, and warns of one that may be pandas' header.</summary>
    private static void CheckFirstRow(Table table, string[][] sample, IEnumerable<string[]> rows)
    {
        double[] sizes = Array.ConvertAll(sample[0], field =>
            EdgeHeading.IsWhole(field) ? EdgeHeading.Number(field)!.Value : -1
        );
        bool IsWithin(string[] row, int spare) =>
            EdgeHeading.Number(row[0]) <= sizes[0] - spare && EdgeHeading.Number(row[1]) <= sizes[1] - spare;
        bool Reaches(int column, double value) => rows.Any(row => EdgeHeading.Number(row[column]) == value);
        bool IsAmongNodes(string[] row) => row.Take(2).All(id => EdgeHeading.Number(id) <= sizes[0]);
        bool countsNodesAndEdges =
            sizes is [> 2, > 2]
            && rows.Skip(1).All(IsAmongNodes)
            && rows.Count() == sizes[1] + 1
            && rows.Skip(1).Any(row => row.Any(id => EdgeHeading.Number(id) >= sizes[0] - 1));
        bool givesShape =
            sample.Skip(1).All(row => IsWithin(row, 0))
            && (
                (
                    sizes is [_, _, > 2 and double count]
                    && rows.Skip(1).All(row => IsWithin(row, 0))
                    && rows.Count() == count + 1
                )
                || (
                    rows.Skip(1).All(row => IsWithin(row, 1))
                    && Reaches(0, 0)
                    && Reaches(0, sizes[0] - 1)
                    && Reaches(1, sizes[1] - 1)
                )
            );
        if (countsNodesAndEdges || givesShape)
        {
            table.Read();
            table.Options.Warn($"{table.Place} was taken for the sizes of the network, and not for an edge.");
        }
        else if (EdgeHeading.Counts(sample[0]) && TextFile.Head(table.Path).StartsWith("0,1", StringComparison.Ordinal))
        {
            table.Options.Warn(
                $"{table.Path}: its first row, 0,1, was read as an edge. If it is pandas' header, change it to "
                    + "page,user."
            );
        }
    }

    private static IEnumerable<string[]> Rows(string path, TableOptions options)
    {
        using Table table = Table.Open(path, Shape, options);
        while (table.Read())
        {
            yield return [.. Enumerable.Range(0, table.Headers.Count).Select(column => table[column])];
        }
    }

    [GeneratedRegex("""['"]weight['"]: *(np\.\w+\()?(?<value>[^,)}]*)""")]
    private static partial Regex WeightEntry();
}
