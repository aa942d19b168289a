using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>The cells of the paper's table: each method with each set of covariates that it can use.</summary>
public static class MethodGrid
{
    /// <summary>The other cells of a fit's table, at its K. Without labels there is no table.</summary>
    public static List<FitOptions> Beside(FittedNetwork fitted, FitOptions options, IEnumerable<Method> methods) =>
        fitted.Summary.MatchedNmi is null
            ? []
            :
            [
                .. Of(fitted.Network, options with { K = fitted.K }, methods.Prepend(options.Method))
                    .Where(other => other.Method != options.Method || other.Covariates != fitted.Summary.Covariates),
            ];

    /// <param name="network">The network, which says what covariates there are.</param>
    /// <param name="options">What the fits share.</param>
    /// <param name="methods">The methods.</param>
    /// <param name="only">The one set of covariates to use, in place of every set.</param>
    public static List<FitOptions> Of(
        Network network,
        FitOptions options,
        IEnumerable<Method> methods,
        Covariates? only = null
    )
    {
        Covariates[] sets = only is { } one
            ? [one]
            : BlockModel.Available(network) switch
            {
                Covariates.Both => [Covariates.Both, Covariates.Pages, Covariates.Users, Covariates.None],
                Covariates.None => [Covariates.None],
                Covariates side => [side, Covariates.None],
            };
        return
        [
            .. methods
                .Distinct()
                .SelectMany(method =>
                    (method.TakesCovariates() ? sets : [Covariates.None])
                        .Where(set => method != Method.Kmeans || set != Covariates.None)
                        .Select(set =>
                            options with
                            {
                                Method = method,
                                Covariates = set,
                                Likelihood = method == Method.Bp ? Likelihood.Poisson : options.Likelihood,
                            }
                        )
                ),
        ];
    }
}
