using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>The edges from some clusters to each group, in a table that costs only what it holds to clear.</summary>
internal sealed class EdgeCounts(int groups)
{
    private readonly int[] _edges = new int[groups];
    private readonly int[] _groups = new int[groups + 1];
    private int _count;

    /// <summary>The groups that have any edge, in the order met.</summary>
    public ReadOnlySpan<int> Groups => _groups.AsSpan(0, _count);

    public int this[int group] => _edges[group];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ClusterGraph graph, int cluster, int[] groupOf)
    {
        ClusterGraph.Row row = graph[cluster];
        ReadOnlySpan<int> groupOfNeighbour = groupOf.AsSpan(row.Shift);
        int count = _count;
        for (int at = 0; at < row.Neighbours.Length; at++)
        {
            // Written without a branch, so that the processor fetches many neighbours' groups at once.
            int group = groupOfNeighbour[row.Neighbours[at]];
            _groups[count] = group;
            count += _edges[group] == 0 ? 1 : 0;
            _edges[group] += row.Edges.IsEmpty ? 1 : row.Edges[at];
        }

        _count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int group in Groups)
        {
            _edges[group] = 0;
        }

        _count = 0;
    }
}
