using MathNet.Numerics.LinearAlgebra;

namespace MbiSbm.Model;

/// <summary>The sufficient statistics of the rates between communities.</summary>
/// <param name="Edges">M: the expected weight of edges from each page community to each user community.</param>
/// <param name="PageExposure">κ₁: how much of the pages' propensity lies in each community.</param>
/// <param name="UserExposure">κ₂: the same for users.</param>
internal sealed record BlockCounts(Matrix<double> Edges, double[] PageExposure, double[] UserExposure)
{
    public PlantedCounts Planted => new([.. Edges.Diagonal()], Edges.Enumerate().Sum(), PageExposure, UserExposure);

    /// <summary>The rate if there were one community.</summary>
    public double OverallRate => Planted.OverallRate;

    private int K => PageExposure.Length;

    /// <summary>M_kl / (κ₁ₖ κ₂ₗ). Planted rates pool all that is off the diagonal.</summary>
    public Matrix<double> Rates(Connectivity connectivity)
    {
        PlantedCounts planted = Planted;
        return connectivity == Connectivity.General
            ? Matrix<double>.Build.Dense(K, K, (a, b) => planted.Rate(Edges[a, b], PageExposure[a] * UserExposure[b]))
            : PlantedRates(pooled: false);
    }

    /// <summary>The paper's planted rates: p on the whole diagonal, and q off it.</summary>
    public Matrix<double> TwoRates() => PlantedRates(pooled: true);

    /// <summary>M minus its expectation under one community.</summary>
    public Matrix<double> Excess()
    {
        double overall = OverallRate;
        return Edges.MapIndexed((a, b, edges) => edges - (overall * PageExposure[a] * UserExposure[b]), Zeros.Include);
    }

    private Matrix<double> PlantedRates(bool pooled)
    {
        PlantedCounts planted = Planted;
        Matrix<double> rates = Matrix<double>.Build.Dense(K, K, planted.Between);
        rates.SetDiagonal(planted.Rates(pooled));
        return rates;
    }
}
