using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>What study to run. With the network, it fixes every number.</summary>
/// <param name="Name">subsample, noise, or the name of a simulation.</param>
/// <param name="Model">What the fits share, K and the seed among it.</param>
public sealed record StudySpec(string Name, FitOptions Model)
{
    public const string Subsample = "subsample";
    public const string Noise = "noise";

    /// <summary>Null for the study's own.</summary>
    public IReadOnlyList<double>? Levels { get; init; }

    public int Replicates { get; init; } = 50;

    public IReadOnlyList<Method> Methods { get; init; } = [Method.Bp, Method.Published, Method.Bisc, Method.Kmeans];
}

/// <summary>One fit of a study: a row of replicates.csv. A fit that failed has an error and no NMI.</summary>
public sealed record Replicate(
    string Method,
    string Covariates,
    double Level,
    int Number,
    int Seed,
    double AverageDegree,
    double? Nmi,
    double? Misclassification,
    bool Converged,
    string? Error
);

/// <summary>The replicates of one method, set of covariates and level: a row of summary.csv.</summary>
public sealed record StudyPoint(
    string Method,
    string Covariates,
    double Level,
    double AverageDegree,
    int Fits,
    int Failed
)
{
    public double? Mean { get; init; }

    /// <summary>The least value, the quartiles and the greatest; null if every fit failed.</summary>
    public double[]? Quantiles { get; init; }
}

/// <summary>A finished study, as study.json holds it for the report.</summary>
/// <param name="Name">The study's name.</param>
/// <param name="Description">What was done, in a sentence or two.</param>
/// <param name="Measure">What the NMI is measured against.</param>
/// <param name="Points">The summary.</param>
public sealed record StudyResult(string Name, string Description, string Measure, IReadOnlyList<StudyPoint> Points);
