using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>
/// What one covariate adds to the edges. From a fit's answer, belief propagation runs on the edges alone, and again
/// with this covariate as the only one.
/// </summary>
/// <param name="Side">The side that has it.</param>
/// <param name="Name">Its name.</param>
/// <param name="EvidenceGain">The change in the edges' evidence when it is given, as a share; null if they had
/// none.</param>
/// <param name="Moved">The share of nodes whose community it changes.</param>
public sealed record Contribution(Side Side, string Name, double? EvidenceGain, double Moved)
{
    /// <summary>The edges that all the runs together may have, beyond the first few runs.</summary>
    private const int Budget = 20_000_000;

    /// <summary>Those of the covariates that took part in a fit, or of the first few on a large network.</summary>
    public static IReadOnlyList<Contribution> Of(
        Network network,
        FitOptions options,
        Fit fit,
        CancellationToken cancellation
    )
    {
        if (fit.Method is not (Method.Bp or Method.Variational) || fit.K == 1 || fit.Used.Count == 0)
        {
            return [];
        }

        (double alone, int[][] ofEdges) = BlockModel.GoOn(network, options, fit, null, cancellation);
        Contribution Of((Side Side, string Name) covariate)
        {
            (double evidence, int[][] labels) = BlockModel.GoOn(network, options, fit, covariate, cancellation);
            double moved = Math.Round(Contingency.Between(ofEdges, labels).Misclassification(), 3);
            return new(covariate.Side, covariate.Name, alone > 0 ? Math.Round((evidence / alone) - 1, 3) : null, moved);
        }

        return [.. fit.Used.Take(Math.Clamp(Budget / network.EdgeCount, 3, 40)).Select(Of)];
    }
}
