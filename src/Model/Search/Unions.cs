using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>Makes communities of a few clusters, by joining the two whose union leaves the most merit.</summary>
internal static class Unions
{
    /// <summary>A community below k for each cluster.</summary>
    public static int[] Of(ClusterGraph graph, int k)
    {
        int[] labels = [.. Enumerable.Range(0, graph.Count)];
        while (graph.Count > k)
        {
            (int kept, int gone) = Best(graph, k);
            int[] groups =
            [
                .. Enumerable.Range(0, graph.Count).Select(old => old == gone ? kept : old > gone ? old - 1 : old),
            ];
            graph = graph.Contract(groups, graph.Count - 1);
            labels = Multilevel.Lowered(groups, labels);
        }

        return labels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Kept, int Gone) Best(ClusterGraph graph, int k)
    {
        double edges = graph.Masses.Sum(mass => mass.Pages);
        Separation[] parts = Array.ConvertAll(graph.Masses, mass => Separation.Of(mass, edges, k));
        Separation whole = parts.Aggregate((sum, part) => sum + part);
        (double best, (int, int) pair) = (double.NegativeInfinity, (0, 1));
        for (int a = 0; a < graph.Count; a++)
        {
            for (int edge = graph.Offsets[a]; edge < graph.Offsets[a + 1]; edge++)
            {
                if (graph.Neighbours[edge] is int b && b > a)
                {
                    Mass union = graph.Masses[a].With(graph.Masses[b], graph.Weights[edge]);
                    double value = (whole - parts[a] - parts[b] + Separation.Of(union, edges, k)).Value;
                    (best, pair) = value > best ? (value, (a, b)) : (best, pair);
                }
            }
        }

        return pair;
    }
}
