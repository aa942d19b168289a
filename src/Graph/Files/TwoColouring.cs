using QuikGraph.Collections;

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
        ForestDisjointSet<int> sets = new();
        for (int node = 0; node < 2 * nodes; node++)
        {
            sets.MakeSet(node);
        }

        components = 0;
        foreach (Edge edge in edges)
        {
            sets.Union(edge.Page, nodes + edge.User);
            sets.Union(edge.User, nodes + edge.Page);
            if (sets.AreInSameSet(edge.Page, edge.User))
            {
                return null;
            }
        }

        bool?[] isPage = new bool?[2 * nodes];
        foreach (Edge edge in edges.Where(edge => isPage[sets.FindSet(edge.Page)] is null))
        {
            isPage[sets.FindSet(edge.Page)] = true;
            isPage[sets.FindSet(edge.User)] = false;
            components++;
        }

        return [.. Enumerable.Range(0, nodes).Select(node => isPage[sets.FindSet(node)] ?? true)];
    }
}
