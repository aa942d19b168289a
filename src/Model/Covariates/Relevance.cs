using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Tests whether a covariate bears on the edges. They read ranks, so that no outlier can pass one.</summary>
internal sealed class Relevance
{
    /// <summary>The chance that a covariate that says nothing passes the test of communities.</summary>
    private const double Level = 1e-4;

    /// <summary>How many of the shuffles' standard deviations the test of neighbours asks for.</summary>
    private const double Deviations = 5;

    private const int Shuffles = 24;

    /// <summary>Ranks are taken among about this many values.</summary>
    private const int Sample = 256;

    private readonly Problem _problem;
    private readonly ICovariate _group;
    private readonly int[] _known;

    /// <summary>For each coordinate and node, the rank less its mean; 0 where it is unknown.</summary>
    private readonly double[][] _ranks;

    public Relevance(Problem problem, ICovariate group)
    {
        double[][] sketch = group.Sketch(problem);
        _problem = problem;
        _group = group;
        _known = [.. Enumerable.Range(0, problem.Count(group.Side)).Where(node => !double.IsNaN(sketch[0][node]))];
        _ranks = Array.ConvertAll(sketch, Ranks);
    }

    /// <summary>The Kruskal–Wallis test, on each coordinate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool DiffersBetween(int[][] labels)
    {
        foreach (double[] ranks in _ranks)
        {
            double[] sums = new double[_problem.K];
            int[] sizes = new int[_problem.K];
            foreach (int node in _known)
            {
                sums[labels[(int)_group.Side][node]] += ranks[node];
                sizes[labels[(int)_group.Side][node]]++;
            }

            double between = sums.Zip(sizes, (sum, size) => size == 0 ? 0 : sum * sum / size).Sum();
            double statistic = between * (_known.Length - 1) / Rows.Dot(ranks, ranks);
            int freedom = sizes.Count(size => size > 0) - 1;
            if (freedom > 0 && statistic > 0 && ChiSquared.CDF(freedom, statistic) > 1 - (Level / _ranks.Length))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether nodes with a common neighbour are more alike than when the values are shuffled. This can hold where the
    /// edges alone are too sparse to show any community.
    /// </summary>
    public bool FollowsEdges()
    {
        Random random = _problem.RandomFor($"shuffle {_group.Side} {_group.Name}");
        int[] order = [.. _known];
        double[] chance = new double[Shuffles];
        for (int shuffle = 0; shuffle < Shuffles; shuffle++)
        {
            _problem.Work.StopIfCancelled();
            random.Shuffle(order);
            chance[shuffle] = Likeness(order);
        }

        return Likeness(_known) > chance.Mean() + (Deviations * chance.StandardDeviation()) + 1e-6;
    }

    /// <summary>The products of the ranks of each hub's neighbours, if the known nodes had those of others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Likeness(int[] sources)
    {
        Adjacency hubs = _problem.Links(Problem.Other(_group.Side));
        double[] values = new double[_ranks[0].Length];
        double likeness = 0;
        foreach (double[] ranks in _ranks)
        {
            for (int at = 0; at < sources.Length; at++)
            {
                values[_known[at]] = ranks[sources[at]];
            }

            for (int hub = 0; hub < hubs.Count; hub++)
            {
                double sum = 0;
                double squares = 0;
                foreach (int node in hubs.Of(hub))
                {
                    sum = sum + values[node];
                    squares = squares + (values[node] * values[node]);
                }

                likeness += ((sum * sum) - squares) / Math.Max(1, hubs.Degree(hub));
            }
        }

        return likeness;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Ranks(double[] values)
    {
        int stride = Math.Max(1, _known.Length / Sample);
        double[] sample =
        [
            .. _known.Where((_, at) => at % stride == 0).Select(node => values[node]).Order(),
        ];
        double[] levels = [.. sample.Distinct()];
        int[] below = [.. levels.Select(level => Array.IndexOf(sample, level)), sample.Length];
        double[] ranks = new double[_problem.Count(_group.Side)];
        double total = 0;
        foreach (int node in _known)
        {
            int at = levels.AsSpan().BinarySearch(values[node]);
            total += ranks[node] = at >= 0 ? (below[at] + below[at + 1]) / 2.0 : below[~at];
        }

        foreach (int node in _known)
        {
            ranks[node] -= total / _known.Length;
        }

        return ranks;
    }
}
