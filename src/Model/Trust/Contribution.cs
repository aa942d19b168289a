using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// What one covariate adds to the edges. From a fit's answer, belief propagation runs on the edges alone, and again
/// with
/// this covariate as the only one.
/// </summary>
/// <param name="Side">The side that has it.</param>
/// <param name="Name">Its name.</param>
/// <param name="EvidenceGain">The change in the edges' evidence when it is given, as a share; null if they had
/// none.</param>
/// <param name="Moved">The share of nodes whose community it changes.</param>
[Experimental(Plumbing.Id)]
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
        if (fit.Method is not (Method.Bp or Method.Variational) || fit.K == 1 || fit.Covariates == Covariates.None)
        {
            return [];
        }

        Problem problem = new(network, options, fit.K, cancellation);
        ICovariate[] used =
        [
            .. problem
                .AllCovariates.ExceptBy(fit.SetAside.Select(one => (one.Side, one.Name)), one => (one.Side, one.Name))
                .Take(Math.Clamp(Budget / network.EdgeCount, 3, 40)),
        ];
        Ending With(ICovariate? only) => Race.Of(problem.With(one => one == only), fit.Labels);
        Ending? edges = used.Length == 0 ? null : With(null);
        return Array.ConvertAll(
            used,
            covariate =>
            {
                Ending given = With(covariate);
                return new Contribution(
                    covariate.Side,
                    covariate.Name,
                    edges!.Evidence > 0 ? Math.Round((given.Evidence / edges.Evidence) - 1, 3) : null,
                    Math.Round(Contingency.Between(edges.Labels, given.Labels).Misclassification(), 3)
                );
            }
        );
    }
}
