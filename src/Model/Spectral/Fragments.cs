using MbiSbm.Graph;
using QuikGraph.Collections;

namespace MbiSbm.Model;

/// <summary>
/// Without regularisation every component has the singular value 1, so a few stray pairs of nodes would take all K
/// vectors. biSC therefore leaves out the fragments: the components below a twentieth of the largest.
/// </summary>
internal static class Fragments
{
    private const int Smaller = 20;

    /// <summary>Whether a node is in a fragment.</summary>
    public static Func<Side, int, bool> Of(Network network)
    {
        int Number(Side side, int node) => side == Side.Page ? node : network.Pages.Count + node;
        ForestDisjointSet<int> components = new(network.NodeCount);
        int[] nodes = [.. Enumerable.Range(0, network.NodeCount)];
        Array.ForEach(nodes, components.MakeSet);
        foreach (Edge edge in network.Edges)
        {
            components.Union(edge.Page, Number(Side.User, edge.User));
        }

        (int[] roots, int[] sizes) = (Array.ConvertAll(nodes, components.FindSet), new int[nodes.Length]);
        Array.ForEach(roots, root => sizes[root]++);
        int largest = sizes.Max();
        return (side, node) => sizes[roots[Number(side, node)]] < largest / Smaller;
    }
}
