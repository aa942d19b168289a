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

    /// <summary>The rate if there were one community.</summary>
    public double OverallRate => Edges.Enumerate().Sum() / (PageExposure.Sum() * UserExposure.Sum());

    /// <summary>M_kl / (κ₁ₖ κ₂ₗ). Planted rates pool the diagonal, and all that is off it.</summary>
    public Matrix<double> Rates(Connectivity connectivity)
    {
        int k = PageExposure.Length;
        double overall = OverallRate;
        double Rate(double edges, double pairs) =>
            (Math.Max(0, edges) + PriorEdges) / (Math.Max(0, pairs) + (PriorEdges / overall));

        if (connectivity == Connectivity.General)
        {
            return Matrix<double>.Build.Dense(k, k, (a, b) => Rate(Edges[a, b], PageExposure[a] * UserExposure[b]));
        }

        double pairsWithin = Rows.Dot(PageExposure, UserExposure);
        double within = Rate(Edges.Trace(), pairsWithin);
        double between = Rate(
            Edges.Enumerate().Sum() - Edges.Trace(),
            (PageExposure.Sum() * UserExposure.Sum()) - pairsWithin
        );
        return Matrix<double>.Build.Dense(k, k, (a, b) => a == b ? within : between);
    }

    /// <summary>M minus its expectation under one community.</summary>
    public Matrix<double> Excess()
    {
        double overall = OverallRate;
        return Edges.MapIndexed((a, b, edges) => edges - (overall * PageExposure[a] * UserExposure[b]), Zeros.Include);
    }
}
