using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>The edges from some clusters to each group, in a table that costs only what it holds to clear.</summary>
internal sealed class Ties(int groups)
{
    private readonly double[] _weights = new double[groups];
    private readonly int[] _groups = new int[groups];
    private int _count;

    /// <summary>The groups that have any edge, in the order met.</summary>
    public ReadOnlySpan<int> Groups => _groups.AsSpan(0, _count);

    public double this[int group] => _weights[group];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ClusterGraph graph, int cluster, int[] groupOf)
    {
        (int[] neighbours, float[] weights) = (graph.Neighbours, graph.Weights);
        for (int edge = graph.Offsets[cluster], end = graph.Offsets[cluster + 1]; edge < end; edge++)
        {
            int group = groupOf[neighbours[edge]];
            if (_weights[group] == 0)
            {
                _groups[_count++] = group;
            }

            _weights[group] += weights[edge];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int group in Groups)
        {
            _weights[group] = 0;
        }

        _count = 0;
    }
}
