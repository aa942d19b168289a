using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// Gathers clusters that share more edges than their degrees predict into groups of a few. The groups are kept small
/// by a resolution, as in modularity, which is eased where it lets too few clusters join.
/// </summary>
internal sealed class Coarsening
{
    /// <summary>The resolution suits groups of about this many clusters.</summary>
    private const double GroupSize = 8;

    /// <summary>While more than this share of the clusters is left, the resolution is eased.</summary>
    private const double StalledShare = 0.4;

    private const int LeastPasses = 2;
    private const int MostPasses = 6;

    private readonly ClusterGraph _graph;
    private readonly int[]? _borders;
    private readonly int[] _groups;
    private readonly int[] _sizes;
    private readonly double[] _volumes;
    private readonly EdgeCounts _edges;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Coarsening(ClusterGraph graph, int[]? borders)
    {
        _graph = graph;
        _borders = borders;
        _edges = new(graph.Count);
        _groups = new int[graph.Count];
        _sizes = new int[graph.Count];
        _volumes = new double[graph.Count];
        for (int cluster = 0; cluster < graph.Count; cluster++)
        {
            _volumes[cluster] = graph.Masses[cluster].Volume;
            _groups[cluster] = _volumes[cluster] > 0 ? cluster : -1;
            _sizes[cluster] = 1;
        }
    }

    /// <summary>Groups of which none crosses a border, and no fewer than the least if there were so many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Grouping Of(ClusterGraph graph, Grouping? borders, int least, Random random)
    {
        Coarsening work = new(graph, borders?.Of);
        int[] order = graph.Shuffled(random);
        double resolution = Math.Max(1, Math.Max(least, order.Length) / GroupSize) / (2.0 * graph.Edges);
        int count = order.Length;
        for (int pass = 0; pass < MostPasses && count > least; pass++)
        {
            bool stalled = count > StalledShare * order.Length;
            if (pass >= LeastPasses && !stalled)
            {
                break;
            }

            resolution /= pass > 0 && stalled ? 4 : 1;
            for (int at = 0; at < order.Length && count > least; at++)
            {
                count += work.Move(order[at], resolution);
            }
        }

        return new Grouping(work._groups, graph.Count).Compact();
    }

    /// <summary>Moves a cluster to the group that it gains most in. Returns the change in their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Move(int cluster, double resolution)
    {
        int own = _groups[cluster];
        double volume = _graph.Masses[cluster].Volume;
        _edges.Add(_graph, cluster, _groups);
        _volumes[own] -= volume;
        int best = own;
        double most = _edges[own] - (resolution * volume * _volumes[own]);
        foreach (int group in _edges.Groups)
        {
            double gain = _edges[group] - (resolution * volume * _volumes[group]);
            if (gain > most && (_borders is null || _borders[group] == _borders[cluster]))
            {
                best = group;
                most = gain;
            }
        }

        _edges.Clear();
        _groups[cluster] = best;
        _volumes[best] += volume;
        _sizes[own]--;
        _sizes[best]++;
        return best != own && _sizes[own] == 0 ? -1 : 0;
    }
}
