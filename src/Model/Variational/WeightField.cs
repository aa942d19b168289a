using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>What the classes of the edges' weights add to the mean field.</summary>
internal sealed class WeightField(Problem problem, WeightClasses classes, Memberships memberships)
{
    private double[] _bonuses = new double[classes.Count];

    /// <summary>E log p(classes | Z), above that of a single community.</summary>
    public double LogLikelihood { get; private set; }

    public void Learn()
    {
        double[] within = new double[classes.Count];
        Adjacency links = problem.Links(Side.Page);
        for (int page = 0; page < links.Count; page++)
        {
            for (int edge = links.Offsets[page]; edge < links.Offsets[page + 1]; edge++)
            {
                within[classes.Of(Side.Page)[edge]] += Rows.Dot(
                    memberships.Row(Side.Page, page),
                    memberships.Row(Side.User, links.Neighbours[edge])
                );
            }
        }

        WeightOdds odds = WeightOdds.Learned(classes, within);
        _bonuses = [.. odds.Within.Zip(odds.Between, (inside, outside) => Math.Log(inside / outside))];
        LogLikelihood = Rows.Dot(within, _bonuses) + Rows.Dot(classes.Sizes, Array.ConvertAll(odds.Between, Math.Log));
    }

    /// <summary>Adds Σ_j τ_jk log(p(c_ij | within)/p(c_ij | between)) to a node's logits.</summary>
    public void Add(Side side, int node, Span<double> logits)
    {
        Adjacency links = problem.Links(side);
        for (int edge = links.Offsets[node]; edge < links.Offsets[node + 1]; edge++)
        {
            Span<double> neighbour = memberships.Row(Problem.Other(side), links.Neighbours[edge]);
            Rows.AddScaled(logits, _bonuses[classes.Of(side)[edge]], neighbour);
        }
    }
}
