namespace MbiSbm.Model;

/// <summary>
/// How much more common each of the <see cref="WeightClasses"/> is than on all edges: p(c | within)/p(c) and
/// p(c | between)/p(c). They multiply the rate of an edge of that class.
/// </summary>
internal sealed record WeightOdds(double[] Within, double[] Between)
{
    /// <summary>
    /// Edges of the overall mixture that are added within and between, so that no class is ruled out.
    /// </summary>
    private const double PriorEdges = 10;

    /// <summary>For edges without weights.</summary>
    public static WeightOdds Even { get; } = new([1], [1]);

    /// <summary>The M step, from each class's expected number of edges within communities.</summary>
    public static WeightOdds Learned(WeightClasses classes, double[] within)
    {
        double total = classes.Sizes.Sum();
        double[] Odds(double[] edges) =>
            [
                .. edges.Zip(
                    classes.Sizes,
                    (some, all) => ((some * total / all) + PriorEdges) / (edges.Sum() + PriorEdges)
                ),
            ];
        return new(Odds(within), Odds([.. classes.Sizes.Zip(within, (all, some) => Math.Max(0, all - some))]));
    }

    public double Of(int weightClass, bool within) => within ? Within[weightClass] : Between[weightClass];
}
