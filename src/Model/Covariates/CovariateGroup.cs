using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Covariates that share a variance and are known or unknown together: a location, or one feature.</summary>
/// <param name="Side">The side that has them.</param>
/// <param name="Name">The name of the group.</param>
/// <param name="Column">The design's column that says whether a node has the group. Its values follow.</param>
/// <param name="Centre">What was subtracted from each coordinate.</param>
/// <param name="Scale">What every coordinate was then divided by.</param>
/// <param name="Known">The number of nodes that have the group.</param>
/// <param name="SumOfSquares">Σ‖x‖² over those nodes, as the design holds them.</param>
internal sealed record CovariateGroup(
    Side Side,
    string Name,
    int Column,
    double[] Centre,
    double Scale,
    int Known,
    double SumOfSquares
)
{
    public int Dimension => Centre.Length;
}
