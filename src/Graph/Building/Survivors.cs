using System.Collections;
using System.Runtime.CompilerServices;

namespace MbiSbm.Graph;

/// <summary>
/// The nodes that filters have left so far, and their degrees among themselves. It holds an integer for each node, and
/// one for each edge between two nodes that could be in the core.
/// </summary>
internal sealed class Survivors
{
    /// <summary>By side; 0 for a node that is gone.</summary>
    private readonly int[][] _degrees;

    /// <summary>The edges that are left, by page.</summary>
    private Adjacency _edges = new([0], [], null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Survivors(int pages, int users, IEnumerable<ArraySegment<Edge>> edges)
    {
        _degrees = [new int[pages], new int[users]];
        foreach (ArraySegment<Edge> block in edges)
        {
            foreach (Edge edge in block.AsSpan())
            {
                _degrees[0][edge.Page]++;
                _degrees[1][edge.User]++;
            }
        }
    }

    public ReadOnlySpan<int> Degrees(Side side) => _degrees[(int)side];

    public int[] Of(Side side) => [.. Enumerable.Range(0, Degrees(side).Length).Where(node => Degrees(side)[node] > 0)];

    /// <summary>
    /// Drops nodes of lower degree until none is left. It is the first filter, and reads the edges again.
    /// </summary>
    public void KeepCore(int core, IEnumerable<ArraySegment<Edge>> edges)
    {
        Load(core, edges);
        if (core > 1)
        {
            Peel(core);
        }
    }

    public void KeepUsers(Func<int, bool> keeps)
    {
        for (int user = 0; user < _degrees[1].Length; user++)
        {
            _degrees[1][user] = _degrees[1][user] > 0 && keeps(user) ? 1 : 0;
        }

        Recount();
    }

    /// <summary>Keeps the component with the most nodes; of equals, the one with the first page.</summary>
    /// <param name="share">If given, every component with at least this share of its nodes is kept too.</param>
    public void KeepLargest(double? share)
    {
        Components components = Components.Of(_edges, _degrees[1].Length);
        int? giant = null;
        for (int page = 0; page < _edges.Count; page++)
        {
            int root = components.RootOf(Side.Page, page);
            int size = components.SizeOf(Side.Page, page);
            giant ??= size == components.Largest ? root : null;
            _degrees[0][page] = root == giant || size >= share * components.Largest ? _degrees[0][page] : 0;
        }

        Recount();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(int core, IEnumerable<ArraySegment<Edge>> edges)
    {
        int[] pages = _degrees[0];
        int[] users = _degrees[1];
        int[] offsets = [0, .. pages.Select(degree => degree < core ? 0 : degree)];
        Adjacency.Accumulate(offsets);
        int[] next = [.. offsets];
        int[] neighbours = new int[offsets[^1]];
        foreach (ArraySegment<Edge> block in edges)
        {
            foreach (Edge edge in block.AsSpan())
            {
                if (pages[edge.Page] >= core)
                {
                    neighbours[next[edge.Page]++] = edge.User;
                }
            }
        }

        foreach (ref int degree in users.AsSpan())
        {
            degree = degree < core ? 0 : degree;
        }

        _edges = new(offsets, neighbours, null);
        Recount();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Peel(int core)
    {
        Adjacency[] links = [_edges, ByUser()];
        Stack<(int Side, int Node)> doomed = new();
        for (int side = 0; side < 2; side++)
        {
            for (int node = 0; node < _degrees[side].Length; node++)
            {
                if (_degrees[side][node] is > 0 and int degree && degree < core)
                {
                    doomed.Push((side, node));
                }
            }
        }

        while (doomed.TryPop(out (int Side, int Node) next))
        {
            _degrees[next.Side][next.Node] = 0;
            foreach (int neighbour in links[next.Side].Of(next.Node))
            {
                if (_degrees[1 - next.Side][neighbour]-- == core)
                {
                    doomed.Push((1 - next.Side, neighbour));
                }
            }
        }

        Recount();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Adjacency ByUser()
    {
        // Each row is filled from its end, which leaves its start behind.
        int[] offsets = [.. _degrees[1], 0];
        Adjacency.Accumulate(offsets);
        int[] pages = new int[offsets[^1]];
        for (int page = 0; page < _edges.Count; page++)
        {
            foreach (int user in _edges.Of(page))
            {
                pages[--offsets[user]] = page;
            }
        }

        return new(offsets, pages, null);
    }

    /// <summary>Drops, in place, the edges of the nodes whose degree is not positive, and counts the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recount()
    {
        int[] offsets = _edges.Offsets;
        int[] neighbours = _edges.Neighbours;
        int[] pages = _degrees[0];
        int[] users = _degrees[1];
        BitArray present = new(users.Length);
        for (int user = 0; user < users.Length; user++)
        {
            present[user] = users[user] > 0;
            users[user] = 0;
        }

        for ((int page, int edge, int kept) = (0, 0, 0); page < pages.Length; page++)
        {
            for (; edge < offsets[page + 1]; edge++)
            {
                if (pages[page] > 0 && present[neighbours[edge]])
                {
                    users[neighbours[kept++] = neighbours[edge]]++;
                }
            }

            offsets[page + 1] = kept;
            pages[page] = kept - offsets[page];
        }
    }
}
