using System.Text.Json.Serialization;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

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

    public Significance? Structure { get; init; }

    /// <summary>That of the law of users' shares; null where each user has one community.</summary>
    public double? Concentration { get; init; }

    /// <summary>The number of communities at each level of levels.csv, if there is one.</summary>
    public IReadOnlyList<int>? Levels { get; init; }

    /// <summary>The matched NMI of each level, where there are labels.</summary>
    public IReadOnlyList<double>? LevelsNmi { get; init; }

    /// <summary>The number of refits behind detail.csv, if there is one.</summary>
    public int? Refits { get; init; }

    /// <summary>The mean stability of each level's pages, if there were refits.</summary>
    public IReadOnlyList<double>? LevelsStability { get; init; }

    /// <summary>How well the refits predict the edges that they lacked, by level and for plain modularity.</summary>
    public IReadOnlyList<Holdout>? Holdout { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The sides whose covariates bore on the edges, and so took part.</summary>
    public Covariates? CovariatesUsed { get; init; }

    public IReadOnlyList<Contribution>? Contributions { get; init; }

    /// <summary>What the report calls each community, if there is a report.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>What sets each community apart, in the report's words.</summary>
    public IReadOnlyList<string>? Descriptions { get; init; }

    public IReadOnlyList<Explanation>? Explanations { get; init; }

    public IReadOnlyList<CommunityMarks>? Marks { get; init; }

    /// <summary>Where the communities are too many for a table of rates, it has no rows.</summary>
    public ModelParameters? Parameters { get; init; }

    /// <summary>In place of that table: the rate within each community.</summary>
    public IReadOnlyList<double>? WithinRates { get; init; }

    /// <summary>In place of that table: the one rate between communities.</summary>
    public double? BetweenRate { get; init; }

    public IReadOnlyList<StartOutcome> Starts { get; init; } = [];

    public IReadOnlyList<KScore> KScores { get; init; } = [];

    public IReadOnlyList<double> Trace { get; init; } = [];

    [JsonIgnore]
    public bool KWasChosen => KScores.Count > 0;

    /// <summary>
    /// The same for a folder with new nodes in it. The scores were of the fitted nodes alone, and go.
    /// </summary>
    public FitSummary OfPlaced(IReadOnlyList<int> levels, List<string> warnings) =>
        this with
        {
            Levels = levels,
            Warnings = warnings,
            MatchedNmi = null,
            PageNmi = null,
            UserNmi = null,
            LevelsNmi = null,
            Misclassification = null,
            ScoredNodes = 0,
        };

    public static FitSummary Of(Network network, Fit fit, TimeSpan took)
    {
        Accuracy? accuracy = Accuracy.Of(network, fit);
        ModelParameters? untabulated = fit.K > FitOptions.MostTabulated ? fit.Parameters : null;
        return new(fit.K, fit.Method, fit.Covariates, fit.Converged, fit.Iterations, Math.Round(took.TotalSeconds, 4))
        {
            MatchedNmi = accuracy?.MatchedNmi,
            PageNmi = accuracy?.PageNmi,
            UserNmi = accuracy?.UserNmi,
            Misclassification = accuracy?.Misclassification,
            ScoredNodes = accuracy?.ScoredNodes ?? 0,
            PinnedNodes = fit.Pins.DistinctBy(pin => (pin.Side, pin.Node)).Count(),
            HasStructure = fit.HasStructure,
            Structure = fit.Structure,
            Concentration = fit.Concentration,
            CovariatesUsed = fit.CovariatesUsed,
            Parameters = untabulated is null ? fit.Parameters : untabulated with { Rates = [] },
            WithinRates = untabulated?.Rates.Select((row, community) => row[community]).ToArray(),
            BetweenRate = untabulated?.Rates[0][1],
            Starts = fit.Starts,
            KScores = fit.KScores,
            Trace = fit.Trace,
        };
    }
}
