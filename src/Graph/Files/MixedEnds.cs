using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>
/// Graph libraries write either end of an edge first. A list of theirs has ids in both columns, but so has one whose
/// sides are each numbered from 1. Only the first is still bipartite when equal ids are taken for one node.
/// </summary>
internal static class MixedEnds
{
    /// <summary>With this many cycles, all even, a list is not bipartite by chance.</summary>
    private const int ConvincingCycles = 10;

    /// <param name="read">The list, read with pages first.</param>
    /// <param name="firstPage">The first id in the file.</param>
    /// <param name="isSure">Whether equal ids are known to be one node.</param>
    /// <param name="path">The file.</param>
    /// <param name="options">Where warnings go.</param>
    public static Network Sorted(Network read, string firstPage, bool isSure, string path, TableOptions options)
    {
        TextIndex ids = new();
        int[] pages = [.. read.Pages.Select(page => ids.Add(page.Id))];
        int[] users = [.. read.Users.Select(user => ids.Add(user.Id))];
        int[] shared = Array.FindAll(users, user => user < pages.Length);
        if (shared.Length == 0)
        {
            return read;
        }

        int first = ids.Find(firstPage);
        Edge[] edges =
        [
            .. read.Edges.Select(edge => edge with { User = users[edge.User] }).OrderBy(edge => edge.Page != first),
        ];
        bool areNames = shared.Any(node => !EdgeHeading.IsWhole(ids.Texts[node]));
        bool isBipartite = TwoColouring.Of(ids.Count, edges, out int components) is not null;
        if (isSure || (isBipartite && (areNames || edges.Length - ids.Count + components >= ConvincingCycles)))
        {
            PlainGraph graph = new(path, options);
            for (int node = 0; node < ids.Count; node++)
            {
                graph.AddNode(ids.Texts[node], [], line: 0);
            }

            foreach (Edge edge in edges)
            {
                graph.AddEdge(ids.Texts[edge.Page], ids.Texts[edge.User], edge.Weight, line: 0);
            }

            return graph.ToNetwork();
        }

        if (isBipartite || (areNames && 4 * shared.Length > Math.Min(pages.Length, users.Length)))
        {
            options.Warn(
                $"{path}: {shared.Length} of the ids are in both columns, and each was taken for a page and for "
                    + "another user. That is wrong if the network has one kind of node, or if either end may come "
                    + "first."
            );
        }

        return read;
    }
}
