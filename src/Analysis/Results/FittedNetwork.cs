using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>A network with what a report needs of its fit.</summary>
/// <param name="Network">The network.</param>
/// <param name="Summary">The fit as a whole.</param>
/// <param name="Communities">By side, each node's community from 0.</param>
/// <param name="Confidence">By side, each node's probability for that community.</param>
public sealed record FittedNetwork(Network Network, FitSummary Summary, int[][] Communities, double[][] Confidence)
{
    public int K => Summary.K;

    /// <summary>For each level and side, each node's community from 0. The first level is the communities.</summary>
    public int[][][] Levels { get; init; } = [Communities];

    /// <summary>By side, the share of refits in which each node stays with its community, if any were made.</summary>
    public double[][]? Stability { get; init; }

    /// <summary>The same at every level, where the refits have just been made.</summary>
    public double[][][] LevelStability { get; init; } = [];

    /// <summary>The plain attributes of the nodes.</summary>
    public IReadOnlyList<NodeFact> Facts
    {
        get => field ??= NodeFact.Of(Network, []);
        init;
    }

    /// <summary>By side, each node's community at the second level, or at the first if there is no other.</summary>
    public int[][] Subcommunities => Levels.Take(2).Last();

    public static FittedNetwork Of(Network network, Fit fit, TimeSpan took) =>
        new(network, FitSummary.Of(network, fit, took), fit.Labels, BySide(network, fit.Probability));

    /// <summary>Adds the refits if asked. The lower levels are found with those, and whenever K was chosen.</summary>
    public static FittedNetwork Of(TimedFit timed, bool refits, NodeFact[] history, CancellationToken cancellation)
    {
        (Network network, FitOptions options, Fit fit, TimeSpan took) = timed;
        FittedNetwork fitted = Of(network, fit, took);
        FitSummary summary = fitted.Summary with { Marks = CommunityMarks.Of(fitted) };
        if (refits || options.K is null)
        {
            fitted = fitted with { Levels = BlockModel.Levels(network, options, fit, cancellation) };
            double Score(int[][] level) => Accuracy.Of(network, level, fit.Pins)!.MatchedNmi;
            summary = summary with
            {
                Levels = [.. fitted.Levels.Select(level => level.SelectMany(side => side).Distinct().Count())],
                LevelsNmi = summary.MatchedNmi is null ? null : Array.ConvertAll(fitted.Levels, Score),
            };
        }

        fitted = fitted with { Summary = summary };
        return refits ? fitted.WithHistory(history).WithRefits(fit, options, cancellation) : fitted;
    }

    /// <summary>The same with what is known of the nodes' edits.</summary>
    public FittedNetwork WithHistory(NodeFact[] history) => this with { Facts = NodeFact.Of(Network, history) };

    public int Community(Side side, int node) => Communities[(int)side][node];

    /// <summary>The positions of a side's nodes, by community.</summary>
    public ILookup<int, int> Members(Side side) =>
        Enumerable.Range(0, Network.Nodes(side).Count).ToLookup(node => Community(side, node));

    /// <summary>That of each community's nodes. Null without refits, and for an empty community.</summary>
    public double?[] MeanStabilities()
    {
        double[] sums = new double[K];
        int[] sizes = new int[K];
        for (int side = 0; Stability is not null && side < Communities.Length; side++)
        {
            foreach ((int node, int community) in Communities[side].Index())
            {
                // Without edges or covariates a node has no reason to stay anywhere.
                if (Network.Degree((Side)side, node) > 0 || Summary.CovariatesUsed != Covariates.None)
                {
                    sums[community] += Stability[side][node];
                    sizes[community]++;
                }
            }
        }

        return [.. sums.Zip(sizes, (sum, size) => size > 0 ? sum / size : (double?)null)];
    }

    internal static T[][] BySide<T>(Network network, Func<Side, int, T> value) =>
        Array.ConvertAll(
            Network.Sides,
            side => Enumerable.Range(0, network.Nodes(side).Count).Select(node => value(side, node)).ToArray()
        );

    private FittedNetwork WithRefits(Fit fit, FitOptions options, CancellationToken cancellation)
    {
        Stability stability = Analysis.Stability.Of(Network, options, fit, Levels, cancellation);
        Explanation[] explanations = [.. Facts.Select(fact => Explanation.Of(fact, Communities[(int)fact.Side]))];
        return this with
        {
            Stability = stability.Levels[0],
            LevelStability = stability.Levels,
            Summary = Summary with
            {
                Refits = stability.Refits,
                LevelsStability = Array.ConvertAll(stability.Levels, level => Math.Round(level[0].Average(), 3)),
                Holdout = stability.Gains,
                Contributions = Contribution.Of(Network, options, fit, cancellation),
                Explanations = explanations,
            },
        };
    }
}
