using System.Runtime.CompilerServices;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Reads a table of edges, with the tables of its nodes where they exist.</summary>
internal static class EdgeListReader
{
    private static readonly Column Page = new("page", "source", "from", "page_id", "page_title", "title", "article");
    private static readonly Column User = new("user", "target", "to", "user_id", "user_name", "editor", "actor_name");
    private static readonly Column Weight = new("weight", "edits", "count");

    private static readonly TableShape Shape = new(Page, User)
    {
        // KONECT adds a weight and a time. A row of words alone may be a header that we do not know.
        Headerless = row =>
            row.Length is >= 2 and <= 4
            && row.Any(field => field.Any(char.IsAsciiDigit))
            && row.Skip(2).All(field => field is [>= '0' and <= '9' or '.', ..])
            && !IsNumberedHeader(row)
                ? ((string[])["page", "user", "weight", "time"])[..row.Length]
                : null,
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Network Read(string edgesPath, NodeTable pages, NodeTable users, TableOptions options)
    {
        EdgeBuffer edges = new();
        using (Table table = Table.Open(edgesPath, Shape, options))
        {
            (int page, int user, int weight) = (table.Find(Page), table.Find(User), table.Find(Weight));
            while (table.Read())
            {
                edges.Add(
                    new(
                        pages.NumberOf(table, page),
                        users.NumberOf(table, user),
                        (table.Number(weight) ?? 1) is > 0 and < 1e15 and double value
                            ? value
                            : throw table.Error($"the weight {table[weight]} is not between 0 and 1e15.")
                    )
                );
            }
        }

        (NodeSet pageSet, NodeSet userSet) = (
            pages.Finish(out int[] pagePositions),
            users.Finish(out int[] userPositions)
        );
        return new(pageSet, userSet, Adjacency.ByPage(edges.Blocks.Among(pagePositions, userPositions), pageSet.Count));
    }

    /// <summary>R and others head unnamed columns V1, V2 or node1, node2.</summary>
    private static bool IsNumberedHeader(string[] row) =>
        row[0] is [_, .., '1'] && char.IsLetter(row[0][0]) && row[1] == row[0][..^1] + "2";
}
