using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// Where authors write in cliques no single node will move, so whole clusters must. A cycle gathers nodes into ever
/// larger clusters, and then moves those, from the coarsest level back to the nodes.
/// </summary>
internal sealed class Multilevel(ClusterGraph nodes, int k, Random random)
{
    /// <summary>
    /// With no labels to keep, gathering stops at this many clusters above K, and the best unions follow.
    /// </summary>
    private const int Spare = 30;

    public Partition Fresh() => Improve(Cycle(nodes, new int[nodes.Count], null).Labels);

    public Partition Improve(int[] labels) => Cycle(nodes, labels, [.. labels]);

    /// <summary>The value of each group, from those of its members, which agree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Lifted(int[] values, int[] groups, int count)
    {
        int[] lifted = new int[count];
        for (int cluster = 0; cluster < groups.Length; cluster++)
        {
            if (groups[cluster] >= 0)
            {
                lifted[groups[cluster]] = values[cluster];
            }
        }

        return lifted;
    }

    /// <summary>The value of each member, from that of its group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Lowered(int[] values, int[] groups)
    {
        int[] lowered = new int[groups.Length];
        for (int cluster = 0; cluster < groups.Length; cluster++)
        {
            lowered[cluster] = groups[cluster] < 0 ? 0 : values[groups[cluster]];
        }

        return lowered;
    }

    private Partition Cycle(ClusterGraph graph, int[] borders, int[]? labels)
    {
        (int[] groups, int count) = Coarsening.Of(graph, borders, labels is null ? k + Spare : k, random);
        if (count > 0.95 * graph.Count)
        {
            return new Partition(graph, labels ?? Coarsest(graph), k).Refine(random);
        }

        Partition coarse = Cycle(
            graph.Contract(groups, count),
            Lifted(borders, groups, count),
            labels is null ? null : Lifted(labels, groups, count)
        );
        return new Partition(graph, Lowered(coarse.Labels, groups), k).Refine(random);
    }

    /// <summary>Clusters that will not gather any further share no edges, so where they go matters little.</summary>
    private int[] Coarsest(ClusterGraph graph) =>
        graph.Count > 2 * (k + Spare)
            ? [.. Enumerable.Range(0, graph.Count).Select(cluster => cluster % k)]
            : Unions.Of(graph, k);
}
