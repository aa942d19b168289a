using System.Runtime.CompilerServices;

namespace MbiSbm.Graph;

/// <summary>
/// The edges as one side sees them, in compressed rows: node i has <c>Neighbours[Offsets[i]..Offsets[i + 1]]</c>, in
/// rising order.
/// </summary>
[Experimental(Plumbing.Id)]
public sealed class Adjacency(int[] offsets, int[] neighbours, double[]? weights)
{
    /// <summary>Where each node's neighbours start, and where one more node's would.</summary>
    public int[] Offsets { get; } = offsets;

    /// <summary>All nodes' neighbours, end to end.</summary>
    public int[] Neighbours { get; } = neighbours;

    /// <summary>They run parallel to the neighbours. Null when all are 1.</summary>
    public double[]? Weights { get; } = weights;

    /// <summary>The number of nodes.</summary>
    public int Count => Offsets.Length - 1;

    /// <summary>The number of a node's neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Degree(int node) => Offsets[node + 1] - Offsets[node];

    /// <summary>A node's neighbours.</summary>
    public ReadOnlySpan<int> Of(int node) => Neighbours.AsSpan(Offsets[node]..Offsets[node + 1]);

    /// <summary>The position of a node's neighbour among all the neighbours, or -1 if it is none.</summary>
    public int Find(int node, int neighbour) =>
        Of(node).BinarySearch(neighbour) is >= 0 and int at ? Offsets[node] + at : -1;

    /// <summary>The weight at a position among all the neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(int position) => Weights is null ? 1 : Weights[position];

    /// <summary>The sum of each node's weights.</summary>
    public double[] Strengths()
    {
        double[] strengths = new double[Count];
        for (int node = 0; node < Count; node++)
        {
            strengths[node] = Weights is null ? Degree(node) : Sum(Weights.AsSpan(Offsets[node]..Offsets[node + 1]));
        }

        return strengths;
    }

    /// <summary>The same edges as the other side sees them.</summary>
    /// <param name="count">The number of nodes on the other side.</param>
    /// <param name="origins">Is filled with the position here of each edge of the result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Adjacency Transpose(int count, int[]? origins = null)
    {
        int[] offsets = new int[count + 1];
        foreach (int neighbour in Neighbours)
        {
            offsets[neighbour + 1]++;
        }

        Accumulate(offsets);
        int[] next = [.. offsets];
        int[] neighbours = new int[Neighbours.Length];
        double[]? weights = Weights is null ? null : new double[Neighbours.Length];
        for (int node = 0; node < Count; node++)
        {
            for (int position = Offsets[node]; position < Offsets[node + 1]; position++)
            {
                int slot = next[Neighbours[position]]++;
                neighbours[slot] = node;
                weights?[slot] = Weights![position];
                origins?[slot] = position;
            }
        }

        return new(offsets, neighbours, weights);
    }

    /// <summary>
    /// Sorts edges into rows by page, reading them twice. Edges between the same two nodes become one, their weights
    /// added.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static Adjacency ByPage(IEnumerable<ArraySegment<Edge>> edges, int pages)
    {
        int[] starts = new int[pages + 1];
        bool weighted = false;
        foreach (ArraySegment<Edge> block in edges)
        {
            foreach (Edge edge in block.AsSpan())
            {
                starts[edge.Page + 1]++;
                weighted |= edge.Weight != 1;
            }
        }

        Accumulate(starts);
        int[] next = [.. starts];
        Adjacency rows = new(starts, new int[starts[^1]], weighted ? new double[starts[^1]] : null);
        foreach (ArraySegment<Edge> block in edges)
        {
            foreach (Edge edge in block.AsSpan())
            {
                int slot = next[edge.Page]++;
                rows.Neighbours[slot] = edge.User;
                rows.Weights?[slot] = edge.Weight;
            }
        }

        return rows.SortRows() ? rows.WithoutRepeats() : rows;
    }

    /// <summary>Turns counts into the offsets at which their rows end.</summary>
    internal static void Accumulate(int[] counts)
    {
        for (int node = 1; node < counts.Length; node++)
        {
            counts[node] = checked(counts[node] + counts[node - 1]);
        }
    }

    /// <summary>Returns whether any row has a neighbour twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SortRows()
    {
        bool repeats = false;
        for (int node = 0; node < Count; node++)
        {
            Span<int> row = Neighbours.AsSpan(Offsets[node]..Offsets[node + 1]);
            if (Weights is null)
            {
                row.Sort();
            }
            else
            {
                row.Sort(Weights.AsSpan(Offsets[node], row.Length));
            }

            for (int at = 1; at < row.Length; at++)
            {
                repeats |= row[at] == row[at - 1];
            }
        }

        return repeats;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Adjacency WithoutRepeats()
    {
        int[] offsets = new int[Offsets.Length];
        double[] weights = Weights ?? new double[Neighbours.Length];
        int kept = 0;
        for (int node = 0; node < Count; node++)
        {
            for (int slot = Offsets[node]; slot < Offsets[node + 1]; slot++)
            {
                bool repeat = kept > offsets[node] && Neighbours[kept - 1] == Neighbours[slot];
                kept += repeat ? 0 : 1;
                weights[kept - 1] = (repeat ? weights[kept - 1] : 0) + Weight(slot);
                Neighbours[kept - 1] = Neighbours[slot];
            }

            offsets[node + 1] = kept;
        }

        return new(offsets, Neighbours[..kept], weights.AsSpan(..kept).ContainsAnyExcept(1) ? weights[..kept] : null);
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }
}
