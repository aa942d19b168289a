using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The sufficient statistics of planted rates, which take no table of K by K.</summary>
/// <param name="Within">M_kk: the expected edges within each community.</param>
/// <param name="Edges">All edges.</param>
/// <param name="PageExposure">κ₁: how much of the pages' propensity lies in each community.</param>
/// <param name="UserExposure">κ₂: the same for users.</param>
internal sealed record PlantedCounts(double[] Within, double Edges, double[] PageExposure, double[] UserExposure)
{
    /// <summary>Edges at the overall rate that are added to every block, so that an empty one has a rate.</summary>
    private const double PriorEdges = 1e-6;

    /// <summary>The rate if there were one community.</summary>
    public double OverallRate { get; } = Edges / (PageExposure.Sum() * UserExposure.Sum());

    /// <summary>The one rate between communities.</summary>
    public double Between => Rate(Edges - Within.Sum(), (Edges / OverallRate) - Rows.Dot(PageExposure, UserExposure));

    /// <summary>The counts of hard labels, by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PlantedCounts Of(Problem problem, int[][] labels)
    {
        double[] within = new double[problem.K];
        Adjacency links = problem.Links(Side.Page);
        for (int page = 0; page < links.Count; page++)
        {
            foreach (int user in links.Of(page))
            {
                within[labels[0][page]] += labels[1][user] == labels[0][page] ? 1 : 0;
            }
        }

        double[] Ends(Side side) => new Grouping(labels[(int)side], problem.K).Sums(problem.Degrees(side));
        return new(within, problem.Network.EdgeCount, Ends(Side.Page), Ends(Side.User));
    }

    /// <summary>The rates as multiples of the overall one.</summary>
    public PlantedRates Relative() =>
        new(Array.ConvertAll(Rates(pooled: false), rate => rate / OverallRate), Between / OverallRate);

    /// <summary>
    /// The rate within each community. One that keeps its edges has a rate near 1/κ, so the paper's pooled rate would
    /// starve small communities beside large ones.
    /// </summary>
    public double[] Rates(bool pooled) =>
        pooled
            ? [.. Enumerable.Repeat(Rate(Within.Sum(), Rows.Dot(PageExposure, UserExposure)), Within.Length)]
            : [.. Within.Select((edges, k) => Rate(edges, PageExposure[k] * UserExposure[k]))];

    /// <summary>The log-likelihood that one rate within loses against a rate for each community.</summary>
    public double LossByPooling() =>
        Rows.Dot(Within, [.. Rates(false).Zip(Rates(true), (own, one) => Math.Log(own / one))]);

    /// <summary>The rate of a block with so many edges, and so much propensity at its two ends multiplied.</summary>
    public double Rate(double edges, double pairs) =>
        (Math.Max(0, edges) + PriorEdges) / (Math.Max(0, pairs) + (PriorEdges / OverallRate));
}
