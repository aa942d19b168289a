using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The edges' weights in a few classes by rank. Edit counts are far more spread than Poisson counts, so a weight is not
/// taken as so many edges: an edge is there once, and its class is a mark on it that may be more common within
/// communities than between them. An edit war then counts no more than any other edge of the top class.
/// </summary>
internal sealed class WeightClasses
{
    private static readonly double[] Quantiles = [0.25, 0.5, 0.75, 0.875, 0.9375];

    private readonly int[][] _classes;

    private WeightClasses(Network network, double[] cuts)
    {
        _classes = Array.ConvertAll(
            Network.Sides,
            side =>
                Array.ConvertAll(
                    network.Links(side).Weights!,
                    weight => Array.BinarySearch(cuts, weight) is int at && at >= 0 ? at : ~at
                )
        );
        Sizes = new double[cuts.Length + 1];
        foreach (int one in _classes[0])
        {
            Sizes[one]++;
        }
    }

    /// <summary>The number of edges in each class, lightest first. None is empty.</summary>
    public double[] Sizes { get; }

    public int Count => Sizes.Length;

    /// <summary>Null if every edge has the same weight, which then says nothing.</summary>
    public static WeightClasses? Of(Network network)
    {
        double[] sorted = [.. network.Links(Side.Page).Weights ?? [1]];
        Array.Sort(sorted);
        double[] lighter = Array.FindAll(sorted, weight => weight < sorted[^1]);
        if (lighter.Length == 0)
        {
            return null;
        }

        IEnumerable<double> cuts = Quantiles.Select(share =>
            Math.Min(sorted[(int)(share * sorted.Length)], lighter[^1])
        );
        return new(network, [.. cuts.Distinct()]);
    }

    /// <summary>The class of each edge, in the order of one side's links.</summary>
    public int[] Of(Side side) => _classes[(int)side];
}
