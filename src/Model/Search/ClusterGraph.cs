using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The network with its nodes gathered into clusters, which may mix pages and users. At the finest level each cluster
/// is one node, pages first. Cluster i has the neighbours <c>Neighbours[Offsets[i]..Offsets[i + 1]]</c>.
/// </summary>
/// <param name="Offsets">Where each cluster's neighbours begin.</param>
/// <param name="Neighbours">The other clusters that share an edge with it.</param>
/// <param name="Weights">The edges to each neighbour.</param>
/// <param name="Masses">The edges that end in each cluster.</param>
internal sealed record ClusterGraph(int[] Offsets, int[] Neighbours, float[] Weights, Mass[] Masses)
{
    public int Count => Masses.Length;

    /// <summary>The finest level. A node of a tiny component has no edges here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ClusterGraph Of(Problem problem)
    {
        (int pages, int edges) = (problem.Count(Side.Page), problem.Network.EdgeCount);
        Mass[] masses = new Mass[problem.Network.NodeCount];
        (int[] offsets, int[] neighbours, float[] weights) = (
            new int[masses.Length + 1],
            new int[2 * edges],
            new float[2 * edges]
        );
        (int at, int cluster) = (0, 0);
        foreach (Side side in Network.Sides)
        {
            Adjacency links = problem.Links(side);
            for (int node = 0; node < links.Count; node++, cluster++)
            {
                double degree = 0;
                int end = problem.Fragments.IsTiny(side, node) ? 0 : links.Offsets[node + 1];
                for (int edge = links.Offsets[node]; edge < end; edge++, at++)
                {
                    neighbours[at] = links.Neighbours[edge] + (side == Side.Page ? pages : 0);
                    degree += weights[at] = 1;
                }

                offsets[cluster + 1] = at;
                masses[cluster] = side == Side.Page ? new(degree, 0, 0) : new(0, degree, 0);
            }
        }

        return new(offsets, neighbours, weights, masses);
    }

    /// <summary>The clusters that have edges, in a random order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Shuffled(Random random)
    {
        List<int> order = new(Count);
        for (int cluster = 0; cluster < Count; cluster++)
        {
            if (Masses[cluster].Volume > 0)
            {
                order.Add(cluster);
            }
        }

        int[] shuffled = [.. order];
        random.Shuffle(shuffled);
        return shuffled;
    }

    /// <summary>The graph among groups of these clusters. A cluster in group -1 is dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ClusterGraph Contract(int[] groups, int count)
    {
        (int[] first, int[] next) = (new int[count], new int[Count]);
        Array.Fill(first, -1);
        for (int cluster = Count - 1; cluster >= 0; cluster--)
        {
            if (groups[cluster] >= 0)
            {
                (next[cluster], first[groups[cluster]]) = (first[groups[cluster]], cluster);
            }
        }

        int room = (int)Math.Min(Offsets[^1], (long)count * count);
        (int[] offsets, int[] neighbours, float[] weights) = (new int[count + 1], new int[room], new float[room]);
        Mass[] masses = new Mass[count];
        Ties ties = new(count);
        for (int group = 0; group < count; group++)
        {
            for (int member = first[group]; member >= 0; member = next[member])
            {
                masses[group] += Masses[member];
                ties.Add(this, member, groups);
            }

            masses[group] += new Mass(0, 0, ties[group] / 2);
            int at = offsets[group];
            foreach (int other in ties.Groups)
            {
                if (other != group)
                {
                    (neighbours[at], weights[at]) = (other, (float)ties[other]);
                    at++;
                }
            }

            offsets[group + 1] = at;
            ties.Clear();
        }

        return new(offsets, neighbours, weights, masses);
    }
}
