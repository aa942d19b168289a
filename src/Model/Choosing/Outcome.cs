namespace MbiSbm.Model;

/// <summary>What belief propagation made of a problem.</summary>
/// <param name="Estimate">The fit.</param>
/// <param name="Problem">The problem with the covariates that took part.</param>
/// <param name="Evidence">The penalised log p(A | X), above that of a single community.</param>
/// <param name="Winner">The end of the best start, when the starts were compared.</param>
internal sealed record Outcome(Estimate Estimate, Problem Problem, double Evidence, Ending Winner)
{
    /// <summary>The part of the evidence that may be only the top of a swing; null if the run was steady.</summary>
    public double? Swell { get; init; }

    /// <summary>Whether covariates raised the evidence so much that they could redraw the communities.</summary>
    public bool HasStrongCovariates { get; init; }
}
