using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The network with its nodes gathered into clusters, which may mix pages and users. At the finest level each cluster
/// is one node, pages first, and the rows are the network's own.
/// </summary>
internal sealed class ClusterGraph
{
    /// <summary>A contraction is shared among threads in pieces of about this many edges.</summary>
    private const int PieceEdges = 500_000;

    private readonly Adjacency _pages;
    private readonly Adjacency _users;
    private readonly Workers _work;

    /// <summary>For each cluster its neighbours, and then the edges to each. Null at the finest level.</summary>
    private readonly int[][]? _rows;

    /// <summary>The finest level. A node of a tiny component has no mass here, and takes no part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ClusterGraph(Problem problem)
    {
        _pages = problem.Links(Side.Page);
        _users = problem.Links(Side.User);
        _work = problem.Work;
        Masses = new Mass[_pages.Count + _users.Count];
        for (int cluster = 0; cluster < Masses.Length; cluster++)
        {
            Side side = cluster < _pages.Count ? Side.Page : Side.User;
            int node = side == Side.Page ? cluster : cluster - _pages.Count;
            int degree = problem.Links(side).Degree(node);
            if (degree > 0 && !problem.Fragments.IsTiny(side, node))
            {
                Masses[cluster] = side == Side.Page ? new(degree, 0, 0, 1) : new(0, degree, 0, 1);
                Edges += Masses[cluster].PageEnds;
            }
        }
    }

    private ClusterGraph(ClusterGraph finer, int count)
    {
        _pages = finer._pages;
        _users = finer._users;
        _work = finer._work;
        _rows = new int[count][];
        Masses = new Mass[count];
        Edges = finer.Edges;
    }

    public Mass[] Masses { get; }

    /// <summary>The edges that take part.</summary>
    public int Edges { get; }

    public int Count => Masses.Length;

    public Row this[int cluster]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            _rows?[cluster] is { } row ? new(row.AsSpan(0, row.Length / 2), row.AsSpan(row.Length / 2), 0)
            : cluster < _pages.Count ? new(_pages.Of(cluster), [], _pages.Count)
            : new(_users.Of(cluster - _pages.Count), [], 0);
    }

    /// <summary>The labels of the finest level, by side.</summary>
    public int[][] BySide(Grouping nodes) => [nodes.Of[.._pages.Count], nodes.Of[_pages.Count..]];

    /// <summary>The clusters that take part, in a random order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Shuffled(Random random)
    {
        _work.StopIfCancelled();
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

    /// <summary>The mass of each group of these clusters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mass[] MassesOf(Grouping groups)
    {
        Mass[] masses = new Mass[groups.Count];
        int[] groupOf = groups.Of;
        for (int cluster = 0; cluster < Count; cluster++)
        {
            // An edge is counted at the earlier of its two clusters, which at the finest level is its page.
            int group = groupOf[cluster];
            Row row = _rows is null && cluster >= _pages.Count ? default : this[cluster];
            int shared = 0;
            for (int at = 0; at < row.Neighbours.Length; at++)
            {
                int other = row.Neighbours[at] + row.Shift;
                shared += (other > cluster & groupOf[other] == group ? 1 : 0) * (row.Edges.IsEmpty ? 1 : row.Edges[at]);
            }

            if (group >= 0)
            {
                masses[group] = masses[group].With(Masses[cluster], shared);
            }
        }

        return masses;
    }

    /// <summary>The graph among groups of these clusters.</summary>
    public ClusterGraph Contract(Grouping groups)
    {
        Network.ReleaseMemory(_rows is null && groups.Count > Math.Sqrt(Edges) ? Edges : 0);
        ClusterGraph coarse = new(this, groups.Count);
        int[][] members = groups.Members();
        int pieces = _rows is null ? Math.Clamp(Edges / PieceEdges, 1, 16) : 1;
        _work.For(pieces, piece =>
        {
            EdgeCounts edges = new(groups.Count);
            for (int group = piece; group < groups.Count; group += pieces)
            {
                coarse._rows![group] = Gather(groups, group, members[group], edges, out coarse.Masses[group]);
            }
        });
        return coarse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Gather(Grouping groups, int group, int[] members, EdgeCounts edges, out Mass mass)
    {
        mass = default;
        foreach (int member in members)
        {
            mass = mass.With(Masses[member], 0);
            edges.Add(this, member, groups.Of);
        }

        mass = mass.With(default, edges[group] / 2);
        int length = edges.Groups.Length - (edges[group] > 0 ? 1 : 0);
        int[] row = new int[2 * length];
        int at = 0;
        foreach (int other in edges.Groups)
        {
            if (other != group)
            {
                row[at] = other;
                row[length + at++] = edges[other];
            }
        }

        edges.Clear();
        return row;
    }

    /// <summary>The other clusters that share edges with one.</summary>
    internal readonly ref struct Row(ReadOnlySpan<int> neighbours, ReadOnlySpan<int> edges, int shift)
    {
        /// <summary>Their numbers, less <see cref="Shift"/>.</summary>
        public ReadOnlySpan<int> Neighbours { get; } = neighbours;

        /// <summary>The edges to each; empty if there is one to each.</summary>
        public ReadOnlySpan<int> Edges { get; } = edges;

        public int Shift { get; } = shift;
    }
}
