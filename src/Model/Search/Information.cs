using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// I, the mutual information between the communities at an edge's two ends under planted rates. It is the
/// log-likelihood that the communities gain for each edge, and 0 if no more edges lie within them than by chance.
/// </summary>
/// <param name="Inner">Σ m, the share of edges within communities.</param>
/// <param name="Chance">Σ ab, that share under degrees alone; a and b are a community's shares of the two ends.</param>
/// <param name="Excess">Σ m log(m / ab).</param>
internal readonly record struct Information(double Inner, double Chance, double Excess) : IObjective<Information>
{
    /// <summary>Less than this is an error of rounding.</summary>
    public const double Nothing = 1e-12;

    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Inner <= Chance + Nothing ? 0
            : Inner >= 1 - Nothing ? Excess
            : Excess + ((1 - Inner) * Math.Log((1 - Inner) / (1 - Chance)));
    }

    public static Information operator +(Information a, Information b) =>
        new(a.Inner + b.Inner, a.Chance + b.Chance, a.Excess + b.Excess);

    public static Information operator -(Information a, Information b) =>
        new(a.Inner - b.Inner, a.Chance - b.Chance, a.Excess - b.Excess);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Information Of(Mass community, double edges, int k)
    {
        double inner = community.Inner / edges;
        double chance = (double)community.PageEnds * community.UserEnds / (edges * edges);
        return new(inner, chance, inner > 0 ? inner * Math.Log(inner / chance) : 0);
    }
}
