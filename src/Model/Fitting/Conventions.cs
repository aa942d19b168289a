namespace MbiSbm.Model;

/// <summary>All that sets the paper's published figures apart from the same algorithm as we would run it.</summary>
internal sealed record Conventions
{
    private static readonly Conventions Ours = new();

    private static readonly Conventions Published = new()
    {
        Start = Start.Bisc,
        SoftensStarts = false,
        RawCovariates = true,
        FirstVariance = 10,
        Guard = 1e-3,
        MisprintedPrior = true,
        DualSteps = 3,
        Tolerance = 0.5,
    };

    /// <summary>The start, unless another is asked for.</summary>
    public Start Start { get; private init; } = Start.Auto;

    /// <summary>Whether a node keeps some doubt of its starting label.</summary>
    public bool SoftensStarts { get; private init; } = true;

    /// <summary>Whether a side's covariates are one group in their own units.</summary>
    public bool RawCovariates { get; private init; }

    /// <summary>The variance that the covariate model starts from.</summary>
    public double FirstVariance { get; private init; } = 1;

    /// <summary>What is added to p and q before taking logarithms.</summary>
    public double Guard { get; private init; }

    /// <summary>Whether log π is multiplied by φ₀, as in the paper's matrix form.</summary>
    public bool MisprintedPrior { get; private init; }

    /// <summary>
    /// The steps of dual ascent in the τ step; null to solve it. The published figures come out only if the ascent
    /// stops far short of its optimum.
    /// </summary>
    public int? DualSteps { get; private init; }

    /// <summary>The mean field has converged when no row of τ moves further than this over K.</summary>
    public double Tolerance { get; private init; } = 0.05;

    public static Conventions Of(Method method) => method == Method.Published ? Published : Ours;
}
