using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>A network with the same nodes and degrees as another, and nothing else of it.</summary>
internal static class Shuffle
{
    /// <summary>Swaps tried for each edge. An edge is then left in place with a chance of about e⁻¹⁰.</summary>
    private const long Swaps = 5;

    /// <summary>
    /// Pairs of edges swap their users, unless that would repeat an edge. Each keeps its page and weight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Network Of(Network network, Random random)
    {
        Edge[] edges = [.. network.Edges];
        long Key(Edge page, Edge user) => ((long)page.Page * network.Users.Count) + user.User;
        HashSet<long> present = [.. edges.Select(edge => Key(edge, edge))];
        for (long swap = 0; swap < Swaps * edges.Length; swap++)
        {
            int first = random.Next(edges.Length);
            int second = random.Next(edges.Length);
            Edge a = edges[first];
            Edge b = edges[second];
            if (!present.Contains(Key(a, b)) && present.Add(Key(b, a)))
            {
                present.Remove(Key(a, a));
                present.Remove(Key(b, b));
                present.Add(Key(a, b));
                edges[first] = a with { User = b.User };
                edges[second] = b with { User = a.User };
            }
        }

        return new(network.Pages, network.Users, edges);
    }
}
