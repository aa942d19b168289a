using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>One side's covariates in each community of a level, as the fitted nodes show them.</summary>
internal sealed class PlacedCovariates
{
    /// <summary>
    /// The degrees of freedom of a numeric covariate. Heavy tails keep an outlier from outvoting the edges.
    /// </summary>
    private const double Freedom = 4;

    private readonly CovariateDesign _design;
    private readonly Discrete[] _discretes;

    /// <summary>For each community, the sums of the design's columns, and of their squares.</summary>
    private readonly double[][] _sums;
    private readonly double[][] _squares;

    /// <summary>
    /// For each discrete covariate, the count of each level in each community. Level -1 is all of them.
    /// </summary>
    private readonly Dictionary<(int Community, int Level), double>[] _counts;

    public PlacedCovariates(Problem problem, Side side, int[] known, int k)
    {
        _design = problem.Designs[(int)side];
        _discretes = [.. problem.Discretes.Where(one => one.Side == side)];
        _sums = [.. Enumerable.Range(0, k).Select(_ => new double[_design.Width])];
        _squares = [.. Enumerable.Range(0, k).Select(_ => new double[_design.Width])];
        _counts = [.. _discretes.Select(_ => new Dictionary<(int, int), double>())];
        foreach ((int node, int community) in AreNone ? [] : known.Index().Where(one => one.Item >= 0))
        {
            for (int column = 0; column < _design.Width; column++)
            {
                double value = _design.Row(node)[column];
                _sums[community][column] += value;
                _squares[community][column] += value * value;
            }

            foreach ((Discrete discrete, Dictionary<(int, int), double> counts) in _discretes.Zip(_counts))
            {
                foreach ((int level, double count) in LevelsOf(discrete, node))
                {
                    counts[(community, level)] = counts.GetValueOrDefault((community, level)) + count;
                    counts[(community, -1)] = counts.GetValueOrDefault((community, -1)) + count;
                }
            }
        }
    }

    public bool AreNone => _design.Width + _discretes.Length == 0;

    public bool AreKnownOf(int node) =>
        _design.Groups.Any(group => _design.Row(node)[group.Column] > 0)
        || _discretes.Any(discrete => discrete.Rows.Degree(node) > 0);

    public double LogLikelihood(int node, int community)
    {
        double sum = _design.Groups.Sum(group => OfNumbers(group, node, community));
        foreach ((Discrete discrete, Dictionary<(int, int), double> counts) in _discretes.Zip(_counts))
        {
            // The prior is one count for each level, shared out as the levels are in the whole network.
            double all = counts.GetValueOrDefault((community, -1)) + discrete.Levels;
            foreach ((int level, double count) in LevelsOf(discrete, node))
            {
                double seen = counts.GetValueOrDefault((community, level));
                sum += count * Math.Log((seen + (discrete.Levels * discrete.Shares[level])) / all);
            }
        }

        return sum;
    }

    private static IEnumerable<(int Level, double Count)> LevelsOf(Discrete discrete, int node) =>
        Enumerable
            .Range(discrete.Rows.Offsets[node], discrete.Rows.Degree(node))
            .Select(at => (discrete.Rows.Neighbours[at], discrete.Rows.Weight(at)));

    /// <summary>The values are standardised, so the prior is one node at 0 with a variance of 1.</summary>
    private double OfNumbers(CovariateGroup group, int node, int community)
    {
        ReadOnlySpan<double> row = _design.Row(node);
        double count = _sums[community][group.Column] + 1;
        double variance = 0;
        double distance = 0;
        for (int column = group.Column + 1; column <= group.Column + group.Dimension; column++)
        {
            double mean = _sums[community][column] / count;
            variance += (((_squares[community][column] + 1) / count) - (mean * mean)) / group.Dimension;
            distance += (row[column] - mean) * (row[column] - mean);
        }

        double tail = (Freedom + group.Dimension) * double.LogP1(distance / (Freedom * variance));
        return -row[group.Column] * ((group.Dimension * Math.Log(variance)) + tail) / 2;
    }
}
