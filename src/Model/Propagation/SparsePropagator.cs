using System.Runtime.Intrinsics;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Belief propagation under planted rates, in which a message names only its few likely communities. Its time and
/// memory follow the edges and the nodes, and not K. Rates are multiples of the rate under one community.
/// </summary>
internal sealed class SparsePropagator : Propagator
{
    /// <summary>No single edge can rule a community out by more than this factor.</summary>
    private const double LeastRate = 1e-5;

    private readonly SparseSide[] _sides;
    private PlantedCounts _counts = new([], 1, [], []);
    private PlantedRates _rates = new([], 1);

    public SparsePropagator(Problem problem, SideLayout[] layouts)
        : base(problem)
    {
        SparseBelief[] messages = new SparseBelief[problem.Network.EdgeCount];
        _sides = Array.ConvertAll(layouts, layout => new SparseSide(problem, layout, messages));
        _sides[0].Other = _sides[1];
        _sides[1].Other = _sides[0];
    }

    protected override PlantedCounts Planted => _counts;

    protected override double CovariateScore => Gaussians.Score() + _sides.Sum(side => side.Covariates?.LogPrior ?? 0);

    public override int[][] Labels() => Memberships(side => side.Beliefs).Hardened();

    public override void Dispose() { }

    protected override void Announce(StartingPoint start)
    {
        foreach (SparseSide side in _sides.Reverse())
        {
            int[] labels = start.Likeliest(Problem, side.Layout.Side);
            for (int node = 0; node < labels.Length; node++)
            {
                side.Beliefs[node] =
                    labels[node] < 0 ? default : new(Vector128.Create(labels[node]), Vector128.CreateScalar(1f));
            }

            Problem.Work.ForBlocks(side.Kernels.Length, part => side.Kernels[part].Announce());
            side.LearnShares();
        }

        Count(_sides[0]);
    }

    protected override double UpdateSides(out double change)
    {
        double score = 0;
        foreach (SparseSide side in _sides)
        {
            LearnRates();
            side.Rates = [.. Odds.Within.Zip(Odds.Between, RatesOf)];
            side.SetPulls(_rates);
            side.Other.SetPulls(_rates);
            side.Covariates?.Coefficients = Gaussians.Coefficients(side.Layout.Side);
            if (int.IsPow2(Sweeps + 1))
            {
                side.Covariates?.Survey(side.LogShares);
            }

            Problem.Work.ForBlocks(side.Kernels.Length, part => side.Kernels[part].Update());
            side.LearnShares();
            Count(side);
            score += side.Kernels.Sum(kernel => kernel.Score);
            if (side.Layout.Side == Side.Page)
            {
                // The expected edges are in both sides' Z, and count once. A vague belief expects just its degree.
                score += side.Sum(kernel => kernel.Exposures).Zip(side.Pulls, (ends, pull) => ends * (pull - 1)).Sum();
            }
        }

        change = _sides.Sum(side => side.Kernels.Sum(kernel => kernel.Change));
        return score;
    }

    protected override void LearnRates() =>
        _rates = new(
            Array.ConvertAll(_counts.Rates(Pooled), rate => Math.Max(LeastRate, rate / _counts.OverallRate)),
            Math.Max(LeastRate, _counts.Between / _counts.OverallRate)
        );

    protected override double[] LearnSide(Side side) =>
        _sides[(int)side].Covariates?.Learn(_sides[(int)side].Beliefs) ?? [];

    protected override double ScoreWithoutEdges(Side side)
    {
        SparseSide own = _sides[(int)side];
        own.Covariates?.Coefficients = Gaussians.Coefficients(side);
        return own.Covariates?.Survey(own.LogShares)
            ?? own.Layout.Pins?.Where(pin => pin >= 0).Sum(pin => (double)own.LogShares[pin])
            ?? 0;
    }

    protected override Estimate Read()
    {
        double[][] shares = Array.ConvertAll(_sides, Shares);
        return new(Memberships(side => [.. side.Beliefs]))
        {
            Parameters = new(Connectivity.Planted, _rates, shares[0], shares[1], Gaussians.Parameters()),
        };
    }

    private static double[] Shares(SparseSide side) => Array.ConvertAll(side.Shares, share => (double)share);

    /// <summary>Σ_k q_k ω_k q′_k.</summary>
    private double InnerShare() =>
        _rates.Within.Select((rate, k) => rate * _counts.PageExposure[k] * _counts.UserExposure[k]).Sum();

    private SparseSide.EdgeRates RatesOf(double withinOdds, double betweenOdds)
    {
        float between = (float)(_rates.Between * betweenOdds);
        return new(
            between,
            Array.ConvertAll(_rates.Within, rate => Math.Max((float)(rate * withinOdds), 1e-3f * between) - between),
            (float)(InnerShare() * withinOdds)
        );
    }

    private SparseMemberships Memberships(Func<SparseSide, SparseBelief[]> beliefs) =>
        new([.. _sides.Select(beliefs)], Array.ConvertAll(_sides, Shares));

    private void Count(SparseSide updated)
    {
        double[] within = updated.Sum(kernel => kernel.Within);
        for (int k = 0; k < _rates.Count; k++)
        {
            within[k] += within[^1] * _rates.Within[k] * _sides[0].Shares[k] * _sides[1].Shares[k];
        }

        // Edges between vague ends are counted by the rates themselves, which must not lift their own sum.
        double scale = Math.Min(1, Problem.TotalWeight / Math.Max(1, within[..K].Sum()));
        within = Array.ConvertAll(within, edges => edges * scale);
        WithinByClass = updated.Sum(kernel => kernel.WithinByClass);
        _counts = new(within[..K], Problem.TotalWeight, Shares(_sides[0]), Shares(_sides[1]));
    }
}
