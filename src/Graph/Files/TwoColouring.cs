namespace MbiSbm.Graph;

/// <summary>The two sides of a graph whose file does not give them.</summary>
internal static class TwoColouring
{
    /// <summary>
    /// Whether each node is a page, or null if an odd cycle allows no two sides. In each component, the first end of
    /// its first edge is a page; so is a node without edges.
    /// </summary>
    public static bool[]? Of(int nodes, IReadOnlyList<Edge> edges, out int components)
    {
        // Each node has a twin, and an edge joins each end with the other's twin.
        int[] parents = [.. Enumerable.Range(0, 2 * nodes)];
        int Root(int node)
        {
            while (parents[node] != node)
            {
                node = parents[node] = parents[parents[node]];
            }

            return node;
        }

        components = 0;
        foreach (Edge edge in edges)
        {
            parents[Root(edge.Page)] = Root(nodes + edge.User);
            parents[Root(edge.User)] = Root(nodes + edge.Page);
            if (Root(edge.Page) == Root(edge.User))
            {
                return null;
            }
        }

        bool?[] isPage = new bool?[2 * nodes];
        foreach (Edge edge in edges.Where(edge => isPage[Root(edge.Page)] is null))
        {
            (isPage[Root(edge.Page)], isPage[Root(edge.User)]) = (true, false);
            components++;
        }

        return [.. Enumerable.Range(0, nodes).Select(node => isPage[Root(node)] ?? true)];
    }
}
