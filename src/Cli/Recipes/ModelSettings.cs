using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Cli;

/// <summary>How to fit, as a recipe or the flags say it.</summary>
internal sealed record ModelSettings
{
    /// <summary>Null to choose it from the data.</summary>
    public int? K { get; init; }

    public Method Method { get; init; }

    public Covariates? Covariates { get; init; }

    public Connectivity Connectivity { get; init; }

    public bool DegreeCorrection { get; init; } = true;

    public Likelihood Likelihood { get; init; }

    public Start Start { get; init; }

    public double Regularization { get; init; }

    public bool Weights { get; init; }

    public PinSettings? Pin { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>The settings as a report may show them: a user's id can be a name or an address.</summary>
    public ModelSettings WithoutUserIds() =>
        Pin is null ? this : this with { Pin = Pin with { Nodes = [.. Pin.Nodes.Select(node => node.Masked())] } };

    public FitOptions For(Network network, int threads, Action<string> warn) =>
        new()
        {
            K = K,
            Method = Method,
            Covariates = Covariates,
            Connectivity = Connectivity,
            DegreeCorrection = DegreeCorrection,
            Likelihood = Likelihood,
            Start = Start,
            Regularization = Regularization,
            Weighted = Weights,
            Pins = Pin?.In(network, warn) ?? [],
            Seed = Seed,
            Threads = threads,
        };
}
