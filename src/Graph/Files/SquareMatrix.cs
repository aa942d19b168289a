using System.Globalization;

namespace MbiSbm.Graph;

/// <summary>
/// Graph libraries write a matrix with all nodes on both axes. Read as pages × users, it would hold the network twice.
/// </summary>
internal static class SquareMatrix
{
    /// <summary>A smaller one can be symmetric by chance.</summary>
    private const int ConvincingSize = 6;

    /// <param name="read">The matrix, with its rows as pages.</param>
    /// <param name="isNamed">Whether the file names the rows and the columns.</param>
    /// <param name="path">The file.</param>
    /// <param name="warn">Where warnings go.</param>
    public static Network Folded(Network read, bool isNamed, string path, Action<string> warn)
    {
        bool mayBe = isNamed
            ? read.Pages.Select(page => page.Id).SequenceEqual(read.Users.Select(user => user.Id))
            : read.Pages.Count == read.Users.Count && read.Pages.Count >= ConvincingSize;
        bool isSymmetric = mayBe && IsSymmetric(read);
        bool IsOneWay() => read.Edges.Select(edge => edge.Page.CompareTo(edge.User)).Distinct().ToArray() is [not 0];
        if (read.EdgeCount == 0 || !(isSymmetric || (mayBe && IsOneWay())))
        {
            return read;
        }

        string shape = $"{path}: the matrix is {(isSymmetric ? "symmetric" : "triangular")}";
        Edge[] edges = [.. read.Edges.Where(edge => !isSymmetric || edge.Page <= edge.User)];
        bool isBare = NodeColumn.Of(read.Pages).Count + NodeColumn.Of(read.Users).Count == 0;
        if (!isBare || TwoColouring.Of(read.Pages.Count, edges, out _) is null)
        {
            warn($"{shape}, as that of one set of nodes is. Each node was taken twice, for a page and for a user.");
            return read;
        }

        warn($"{shape}, and was taken to have all the nodes on both axes.");
        string Name(int node) => isNamed ? read.Pages[node].Id : (node + 1).ToString(CultureInfo.InvariantCulture);
        PlainGraph graph = new(path, new(warn));
        for (int node = 0; node < read.Pages.Count; node++)
        {
            graph.AddNode(Name(node), [], line: 0);
        }

        foreach (Edge edge in edges)
        {
            graph.AddEdge(Name(edge.Page), Name(edge.User), edge.Weight, line: 0);
        }

        return graph.ToNetwork();
    }

    private static bool IsSymmetric(Network read)
    {
        Adjacency rows = read.Links(Side.Page);
        Adjacency columns = read.Links(Side.User);
        return rows.Offsets.SequenceEqual(columns.Offsets) && rows.Neighbours.SequenceEqual(columns.Neighbours);
    }
}
