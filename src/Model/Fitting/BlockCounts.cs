using MathNet.Numerics.LinearAlgebra;

namespace MbiSbm.Model;

/// <summary>The sufficient statistics of the rates between communities.</summary>
/// <param name="Edges">M: the expected weight of edges from each page community to each user community.</param>
/// <param name="PageExposure">κ₁: how much of the pages' propensity lies in each community.</param>
/// <param name="UserExposure">κ₂: the same for users.</param>
internal sealed record BlockCounts(Matrix<double> Edges, double[] PageExposure, double[] UserExposure)
{
    /// <summary>Edges at the overall rate that are added to every block, so that an empty one has a rate.</summary>
    private const double PriorEdges = 1e-6;

    private int K => PageExposure.Length;

    /// <summary>The rate if there were one community.</summary>
    public double OverallRate => Edges.Enumerate().Sum() / (PageExposure.Sum() * UserExposure.Sum());

    /// <summary>
    /// M_kl / (κ₁ₖ κ₂ₗ). Planted rates pool all that is off the diagonal. A community that keeps its edges has a rate
    /// near 1/κ, so each has its own rate within: a shared one would starve the small communities.
    /// </summary>
    public Matrix<double> Rates(Connectivity connectivity)
    {
        double overall = OverallRate;
        double between = Rate(
            Edges.Enumerate().Sum() - Edges.Trace(),
            (PageExposure.Sum() * UserExposure.Sum()) - Rows.Dot(PageExposure, UserExposure),
            overall
        );
        return Matrix<double>.Build.Dense(K, K, (a, b) =>
            a == b || connectivity == Connectivity.General
                ? Rate(Edges[a, b], PageExposure[a] * UserExposure[b], overall)
                : between
        );
    }

    /// <summary>The paper's planted rates: p on the whole diagonal, and q off it.</summary>
    public Matrix<double> TwoRates()
    {
        Matrix<double> rates = Rates(Connectivity.Planted);
        double within = Rate(Edges.Trace(), Rows.Dot(PageExposure, UserExposure), OverallRate);
        rates.SetDiagonal([.. Enumerable.Repeat(within, K)]);
        return rates;
    }

    /// <summary>M minus its expectation under one community.</summary>
    public Matrix<double> Excess()
    {
        double overall = OverallRate;
        return Edges.MapIndexed((a, b, edges) => edges - (overall * PageExposure[a] * UserExposure[b]), Zeros.Include);
    }

    private static double Rate(double edges, double pairs, double overall) =>
        (Math.Max(0, edges) + PriorEdges) / (Math.Max(0, pairs) + (PriorEdges / overall));
}
