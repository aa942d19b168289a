namespace MbiSbm.Model;

/// <summary>The fitted parameters of the block model, by community.</summary>
/// <param name="Connectivity">The form of the rates: planted or general.</param>
/// <param name="Rates">
/// Edges between a page community (row) and a user community (column), as a multiple of what degrees alone predict.
/// </param>
/// <param name="PageShares">The prior probability of each community for a page, π₁.</param>
/// <param name="UserShares">The prior probability of each community for a user, π₂.</param>
/// <param name="Covariates">The Gaussian of each group of covariates.</param>
public sealed record ModelParameters(
    Connectivity Connectivity,
    IReadOnlyList<IReadOnlyList<double>> Rates,
    IReadOnlyList<double> PageShares,
    IReadOnlyList<double> UserShares,
    IReadOnlyList<CovariateParameters> Covariates
)
{
    /// <summary>Nodes added to each community's share, so that an empty one can fill again.</summary>
    internal const double PriorNodes = 0.01;
}

/// <summary>
/// The Gaussian of one group of covariates, in their own units; a location is a point on the unit sphere.
/// </summary>
/// <param name="Side">The side that has the covariates.</param>
/// <param name="Name">The name of the group.</param>
/// <param name="Means">The mean in each community, μ̃.</param>
/// <param name="Variance">The variance of each coordinate within a community, σ².</param>
public sealed record CovariateParameters(
    Graph.Side Side,
    string Name,
    IReadOnlyList<IReadOnlyList<double>> Means,
    double Variance
);
