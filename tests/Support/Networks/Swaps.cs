using MbiSbm.Graph;

namespace MbiSbm.Tests;

/// <summary>A slow and obvious shuffle, which shares nothing with the product's.</summary>
internal static class Swaps
{
    /// <summary>Pairs of edges swap their users, ten times over, unless that would repeat an edge.</summary>
    public static Network Shuffled(this Network network, int seed)
    {
        Random random = new(seed);
        Edge[] edges = [.. network.Edges];
        HashSet<(int, int)> present = [.. edges.Select(edge => (edge.Page, edge.User))];
        for (int swap = 0; swap < 10 * edges.Length; swap++)
        {
            int first = random.Next(edges.Length);
            int second = random.Next(edges.Length);
            Edge a = edges[first];
            Edge b = edges[second];
            if (!present.Contains((a.Page, b.User)) && present.Add((b.Page, a.User)))
            {
                present.Remove((a.Page, a.User));
                present.Remove((b.Page, b.User));
                present.Add((a.Page, b.User));
                edges[first] = a with { User = b.User };
                edges[second] = b with { User = a.User };
            }
        }

        return new(network.Pages, network.Users, edges);
    }
}
