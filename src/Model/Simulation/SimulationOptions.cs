namespace MbiSbm.Model;

/// <summary>The design of a synthetic network. The defaults are the paper's.</summary>
public sealed record SimulationOptions
{
    /// <summary>N₁; 200 by default.</summary>
    public int Pages { get; init; } = 200;

    /// <summary>N₂; 800 by default.</summary>
    public int Users { get; init; } = 800;

    /// <summary>The number of communities, all equally likely; 10 by default.</summary>
    public int K { get; init; } = 10;

    /// <summary>λ, the expected degree over both sides; 10 by default.</summary>
    public double AverageDegree { get; init; } = 10;

    /// <summary>α = q/p; 1/7 by default. At 1 the edges have no structure.</summary>
    public double OutInRatio { get; init; } = 1.0 / 7;

    /// <summary>ν, the variance of the communities' means; 10 by default. At 0 the covariates say nothing.</summary>
    public double MeanVariance { get; init; } = 10;

    /// <summary>σ, the standard deviation of a covariate within a community; 0.5 by default.</summary>
    public double Noise { get; init; } = 0.5;

    /// <summary>d₁, the number of covariates of a page; 2 by default.</summary>
    public int PageDimension { get; init; } = 2;

    /// <summary>d₂, the number of covariates of a user; 2 by default.</summary>
    public int UserDimension { get; init; } = 2;

    /// <summary>How many words each page draws from its community's distribution; none by default.</summary>
    public int PageWords { get; init; }

    /// <summary>The same for each user.</summary>
    public int UserWords { get; init; }

    /// <summary>The number of different words on a side; 1000 by default.</summary>
    public int Vocabulary { get; init; } = 1000;

    /// <summary>The number of levels of a categorical covariate on each side; 0, the default, for none.</summary>
    public int Categories { get; init; }

    /// <summary>The shape of the Pareto law of θ, above 1. By default every θ is 1.</summary>
    public double? ParetoShape { get; init; }

    /// <summary>The seed of the draw; 1 by default.</summary>
    public int Seed { get; init; } = 1;
}
