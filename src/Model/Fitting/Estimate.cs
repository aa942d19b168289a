using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>What a method returns, before its communities are put in order of size.</summary>
internal sealed record Estimate(IMemberships Memberships)
{
    public int K => Memberships.K;

    public bool Converged { get; init; } = true;

    public IReadOnlyList<double> Trace { get; init; } = [];

    public ModelParameters? Parameters { get; init; }

    public IReadOnlyList<StartOutcome> Starts { get; init; } = [];

    public Significance? Structure { get; init; }

    public IReadOnlyList<KScore> KScores { get; init; } = [];

    /// <summary>The log-likelihood of the edges and the covariates, by which starts are compared.</summary>
    public double Score => Trace[^1];

    /// <summary>The penalised log-likelihood of the edges given the covariates, above that of one community.</summary>
    public double Evidence { get; init; }

    /// <summary>α, if users work in several communities.</summary>
    public double? Concentration { get; init; }

    /// <summary>The share of nodes that the covariates moved from a clear answer of the edges.</summary>
    public double Redrawn { get; init; }

    public IReadOnlyList<(Side Side, string Name, string Reason)> SetAside { get; init; } = [];

    /// <summary>Community k of each side becomes the one that stood at its order's k.</summary>
    public Estimate Reordered(int[] pageOrder, int[] userOrder)
    {
        CovariateParameters Moved(CovariateParameters group) =>
            group with { Means = Pick(group.Means, group.Side == Side.Page ? pageOrder : userOrder) };
        return this with
        {
            Memberships = Memberships.Reordered([pageOrder, userOrder]),
            Parameters = Parameters is not { } old
                ? null
                : new(
                    old.Connectivity,
                    old.Rates is PlantedRates planted
                        ? planted with { Within = Pick(planted.Within, pageOrder) }
                        : Array.ConvertAll(Pick(old.Rates, pageOrder), row => Pick(row, userOrder)),
                    Pick(old.PageShares, pageOrder),
                    Pick(old.UserShares, userOrder),
                    [.. old.Covariates.Select(Moved)]
                ),
        };
    }

    /// <summary>
    /// General rates do not say which user community goes with which page community, so they are matched by an
    /// assignment on the edges between them beyond those expected. Pins on both sides have already said.
    /// </summary>
    public Estimate Matched(Problem problem, BlockCounts counts) =>
        problem.Pins.All(side => side is not null)
            ? this
            : Reordered([.. Enumerable.Range(0, problem.K)], Assignment.Best(counts.Excess()));

    private static T[] Pick<T>(IReadOnlyList<T> items, int[] order) => Array.ConvertAll(order, index => items[index]);
}
