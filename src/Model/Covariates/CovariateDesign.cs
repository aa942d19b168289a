using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// One side's Gaussian covariates as a matrix X with a row for each node. Each group has a column of ones where it is
/// known,
/// then its values; where it is unknown, all are zero. So the covariate term β is X times a matrix of coefficients,
/// and Xᵀτ is all that the parameters need. A group that is the same everywhere says nothing, and is left out.
/// </summary>
internal sealed class CovariateDesign
{
    private readonly List<CovariateGroup> _groups = [];
    private readonly List<string> _constants = [];

    /// <param name="side">The side.</param>
    /// <param name="nodes">Its nodes, or null if its covariates take no part.</param>
    /// <param name="raw">
    /// Whether to take all covariates as one group in their own units, as the paper does. Otherwise a location goes
    /// on the unit sphere, and it and each feature are standardised.
    /// </param>
    public CovariateDesign(Side side, NodeSet? nodes, bool raw)
    {
        Side = side;
        List<double[]> columns = [];
        foreach (
            (string name, double[][] values) in nodes is null ? []
            : raw ? RawGroup(nodes)
            : StandardGroups(nodes)
        )
        {
            Add(side, name, values, raw, columns);
        }

        Width = columns.Count;
        Values = new double[Width * (nodes?.Count ?? 0)];
        for (int column = 0; column < Width; column++)
        {
            for (int node = 0; node < nodes!.Count; node++)
            {
                Values[(node * Width) + column] = columns[column][node];
            }
        }
    }

    private CovariateDesign(CovariateDesign whole, CovariateGroup[] kept)
    {
        Side = whole.Side;
        List<int> columns = [];
        foreach (CovariateGroup group in kept)
        {
            _groups.Add(group with { Column = columns.Count });
            columns.AddRange(Enumerable.Range(group.Column, 1 + group.Dimension));
        }

        Width = columns.Count;
        Values = new double[whole.Values.Length / whole.Width * Width];
        for (int cell = 0; cell < Values.Length; cell++)
        {
            Values[cell] = whole.Row(cell / Width)[columns[cell % Width]];
        }
    }

    public Side Side { get; }

    public IReadOnlyList<CovariateGroup> Groups => _groups;

    /// <summary>The names of the groups that were left out.</summary>
    public IReadOnlyList<string> Constants => _constants;

    public int Width { get; }

    public double[] Values { get; }

    public ReadOnlySpan<double> Row(int node) => Values.AsSpan(node * Width, Width);

    public CovariateDesign Only(Func<CovariateGroup, bool> keeps) =>
        _groups.All(keeps) ? this : new(this, [.. _groups.Where(keeps)]);

    private static List<(string, double[][])> RawGroup(NodeSet nodes)
    {
        double[][] place = !nodes.HasLocations
            ? []
            :
            [
                [.. nodes.Select(node => node.Location?.Latitude ?? double.NaN)],
                [.. nodes.Select(node => node.Location?.Longitude ?? double.NaN)],
            ];
        return place.Length + nodes.FeatureNames.Count == 0 ? [] : [("all", [.. place, .. Features(nodes)])];
    }

    private static List<(string, double[][])> StandardGroups(NodeSet nodes)
    {
        List<(string, double[][])> groups = [];
        if (nodes.HasLocations)
        {
            double[][] axes = [new double[nodes.Count], new double[nodes.Count], new double[nodes.Count]];
            for (int node = 0; node < nodes.Count; node++)
            {
                // On the unit sphere, distance has no seam at the date line.
                GeoPoint place = nodes.Location(node) ?? new(double.NaN, double.NaN);
                (double Sin, double Cos) north = double.SinCosPi(place.Latitude / 180);
                (double Sin, double Cos) east = double.SinCosPi(place.Longitude / 180);
                axes[0][node] = north.Cos * east.Cos;
                axes[1][node] = north.Cos * east.Sin;
                axes[2][node] = north.Sin;
            }

            groups.Add(("location", axes));
        }

        groups.AddRange(
            nodes
                .FeatureNames.Zip(Features(nodes), (name, values) => (name, (double[][])[values]))
                .Where((_, feature) => !Categorical.IsTwoValued(nodes, feature))
        );
        return groups;
    }

    private static IEnumerable<double[]> Features(NodeSet nodes) =>
        Enumerable
            .Range(0, nodes.FeatureNames.Count)
            .Select(feature => Enumerable.Range(0, nodes.Count).Select(node => nodes.Feature(node, feature)).ToArray());

    private void Add(Side side, string name, double[][] values, bool raw, List<double[]> columns)
    {
        double[] known = new double[values[0].Length];
        Array.Fill(known, 1);
        foreach (double[] axis in values)
        {
            for (int node = 0; node < known.Length; node++)
            {
                known[node] = double.IsNaN(axis[node]) ? 0 : known[node];
            }
        }

        int count = (int)known.Sum();
        double[] mean = Array.ConvertAll(values, axis => Rows.Dot(known, Shifted(axis, known, 0, 1)) / count);
        double spread = Math.Sqrt(SumOfSquares(Shifted(values, known, mean, 1)) / count / values.Length);
        if (count == 0 || spread <= 1e-10 * mean.Max(Math.Abs))
        {
            _constants.Add(name);
            return;
        }

        if (!(spread < (raw ? 1e9 : 1e150)))
        {
            throw new InvalidDataException($"The covariate \"{name}\" is too large to compute with. Rescale it.");
        }

        (double[] centre, double scale) = raw ? (new double[mean.Length], 1) : (mean, spread);
        double[][] shifted = Shifted(values, known, centre, scale);
        _groups.Add(new(side, name, columns.Count, centre, scale, count, SumOfSquares(shifted)));
        columns.AddRange([known, .. shifted]);
    }

    private static double SumOfSquares(double[][] axes) => axes.Sum(axis => Rows.Dot(axis, axis));

    private static double[][] Shifted(double[][] axes, double[] known, double[] centre, double scale) =>
        [.. axes.Select((axis, index) => Shifted(axis, known, centre[index], scale))];

    private static double[] Shifted(double[] axis, double[] known, double centre, double scale)
    {
        double[] shifted = new double[axis.Length];
        for (int node = 0; node < axis.Length; node++)
        {
            shifted[node] = known[node] == 0 ? 0 : (axis[node] - centre) / scale;
        }

        return shifted;
    }
}
