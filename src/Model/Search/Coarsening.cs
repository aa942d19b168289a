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

    private const int LeastPasses = 2;
    private const int MostPasses = 6;

    private readonly ClusterGraph _graph;
    private readonly int[] _borders;
    private readonly int[] _groups;
    private readonly int[] _sizes;
    private readonly double[] _volumes;
    private readonly Ties _ties;

    private Coarsening(ClusterGraph graph, int[] borders)
    {
        (_graph, _borders, _ties) = (graph, borders, new(graph.Count));
        _groups = [.. Enumerable.Range(0, graph.Count)];
        _sizes = [.. Enumerable.Repeat(1, graph.Count)];
        _volumes = Array.ConvertAll(graph.Masses, mass => mass.Volume);
    }

    /// <summary>
    /// A group for each cluster, or -1 for one without edges. No group crosses a border, and no fewer than the least
    /// are left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int[] Groups, int Count) Of(ClusterGraph graph, int[] borders, int least, Random random)
    {
        Coarsening work = new(graph, borders);
        int[] order = graph.Shuffled(random);
        double resolution = Math.Max(1, Math.Max(least / 8.0, order.Length / GroupSize)) / work._volumes.Sum();
        int count = order.Length;
        for (int pass = 0; pass < MostPasses && count > least; pass++)
        {
            bool stalled = count > 0.7 * order.Length;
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

        return work.Numbered();
    }

    /// <summary>Moves a cluster to the group that it gains most in. Returns the change in their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Move(int cluster, double resolution)
    {
        (int own, double volume) = (_groups[cluster], _graph.Masses[cluster].Volume);
        _ties.Add(_graph, cluster, _groups);
        _volumes[own] -= volume;
        (int best, double most) = (own, _ties[own] - (resolution * volume * _volumes[own]));
        foreach (int group in _ties.Groups)
        {
            double gain = _ties[group] - (resolution * volume * _volumes[group]);
            if (gain > most && _borders[group] == _borders[cluster])
            {
                (best, most) = (group, gain);
            }
        }

        _ties.Clear();
        _groups[cluster] = best;
        _volumes[best] += volume;
        _sizes[own]--;
        _sizes[best]++;
        return best != own && _sizes[own] == 0 ? -1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Groups, int Count) Numbered()
    {
        (int[] numbers, int count) = (new int[_groups.Length], 0);
        for (int cluster = 0; cluster < _groups.Length; cluster++)
        {
            ref int number = ref numbers[_groups[cluster]];
            number = number == 0 && _graph.Masses[cluster].Volume > 0 ? ++count : number;
            _groups[cluster] = number - 1;
        }

        return (_groups, count);
    }
}
