namespace MbiSbm.Graph;

/// <summary>
/// The edges as one side sees them, in compressed rows: node i has <c>Neighbours[Offsets[i]..Offsets[i + 1]]</c>, in
/// rising order. <paramref name="Weights"/> runs parallel to the neighbours, and is null when all are 1.
/// </summary>
internal sealed record Adjacency(int[] Offsets, int[] Neighbours, double[]? Weights)
{
    public int Count => Offsets.Length - 1;

    public int Degree(int node) => Offsets[node + 1] - Offsets[node];

    public ReadOnlySpan<int> Of(int node) => Neighbours.AsSpan(Offsets[node]..Offsets[node + 1]);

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
    /// <param name="origins">For each edge of the result, its position here.</param>
    public Adjacency Transpose(int count, out int[] origins)
    {
        int[] offsets = OffsetsOf<int>(Neighbours, neighbour => neighbour, count);
        int[] next = [.. offsets];
        int[] neighbours = new int[Neighbours.Length];
        origins = new int[Neighbours.Length];
        for (int node = 0; node < Count; node++)
        {
            for (int position = Offsets[node]; position < Offsets[node + 1]; position++)
            {
                int slot = next[Neighbours[position]]++;
                neighbours[slot] = node;
                origins[slot] = position;
            }
        }

        return new(offsets, neighbours, Weights is null ? null : Array.ConvertAll(origins, origin => Weights[origin]));
    }

    /// <summary>
    /// Sorts edges into rows by page. Edges between the same two nodes become one, their weights added.
    /// </summary>
    public static Adjacency ByPage(ReadOnlySpan<Edge> edges, int pages)
    {
        int[] starts = OffsetsOf(edges, edge => edge.Page, pages);
        int[] next = [.. starts];
        int[] users = new int[edges.Length];
        double[] weights = new double[edges.Length];
        foreach (Edge edge in edges)
        {
            int slot = next[edge.Page]++;
            (users[slot], weights[slot]) = (edge.User, edge.Weight);
        }

        int[] offsets = new int[pages + 1];
        int kept = 0;
        for (int page = 0; page < pages; page++)
        {
            Range row = starts[page]..starts[page + 1];
            users.AsSpan(row).Sort(weights.AsSpan(row));
            for (int slot = starts[page]; slot < starts[page + 1]; slot++)
            {
                bool repeat = kept > offsets[page] && users[kept - 1] == users[slot];
                kept += repeat ? 0 : 1;
                weights[kept - 1] = (repeat ? weights[kept - 1] : 0) + weights[slot];
                users[kept - 1] = users[slot];
            }

            offsets[page + 1] = kept;
        }

        return new(offsets, users[..kept], weights.AsSpan(..kept).ContainsAnyExcept(1) ? weights[..kept] : null);
    }

    private static int[] OffsetsOf<T>(ReadOnlySpan<T> edges, Func<T, int> owner, int count)
    {
        int[] offsets = new int[count + 1];
        foreach (T edge in edges)
        {
            offsets[owner(edge) + 1]++;
        }

        for (int node = 0; node < count; node++)
        {
            offsets[node + 1] += offsets[node];
        }

        return offsets;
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
