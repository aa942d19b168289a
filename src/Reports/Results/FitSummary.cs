using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Reports;

/// <summary>The content of fit.json. Outside scripts read its names.</summary>
public sealed record FitSummary(
    int K,
    Method Method,
    Covariates Covariates,
    bool Converged,
    int Iterations,
    double Seconds
)
{
    public double? MatchedNmi { get; init; }

    public double? PageNmi { get; init; }

    public double? UserNmi { get; init; }

    public double? Misclassification { get; init; }

    public int ScoredNodes { get; init; }

    /// <summary>How many nodes were held at a known label, and so left out of the scores.</summary>
    public int PinnedNodes { get; init; }

    public bool? HasStructure { get; init; }

    /// <summary>The number of refits behind detail.csv, if there is one.</summary>
    public int? Refits { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The sides whose covariates bore on the edges, and so took part.</summary>
    public Covariates? CovariatesUsed { get; init; }

    public IReadOnlyList<Contribution>? Contributions { get; init; }

    /// <summary>What the report calls each community, if there is a report.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    public IReadOnlyList<CommunityMarks>? Marks { get; init; }

    public ModelParameters? Parameters { get; init; }

    public IReadOnlyList<StartOutcome> Starts { get; init; } = [];

    public IReadOnlyList<KScore> KScores { get; init; } = [];

    public IReadOnlyList<double> Trace { get; init; } = [];

    public static FitSummary Of(Network network, Fit fit, TimeSpan took)
    {
        Accuracy? accuracy = Accuracy.Of(network, fit);
        return new(fit.K, fit.Method, fit.Covariates, fit.Converged, fit.Iterations, Math.Round(took.TotalSeconds, 4))
        {
            MatchedNmi = accuracy?.MatchedNmi,
            PageNmi = accuracy?.PageNmi,
            UserNmi = accuracy?.UserNmi,
            Misclassification = accuracy?.Misclassification,
            ScoredNodes = accuracy?.ScoredNodes ?? 0,
            PinnedNodes = fit.Pins.DistinctBy(pin => (pin.Side, pin.Node)).Count(),
            HasStructure = fit.HasStructure,
            Warnings = [.. FitWarnings.Of(fit)],
            CovariatesUsed = fit.CovariatesUsed,
            Parameters = fit.Parameters,
            Starts = fit.Starts,
            KScores = fit.KScores,
            Trace = fit.Trace,
        };
    }
}
