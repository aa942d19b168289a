using System.Text.Json.Serialization;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>How to fit a network. The same network and options give the same fit at any number of threads.</summary>
public sealed record FitOptions
{
    /// <summary>The most communities that a fit can have.</summary>
    [Experimental(Plumbing.Id)]
    public const int MostCommunities = ushort.MaxValue;

    /// <summary>The most for which anything is kept or written as a table with a column for each.</summary>
    [Experimental(Plumbing.Id)]
    public const int MostTabulated = 256;

    /// <summary>The most levels of communities within communities.</summary>
    [Experimental(Plumbing.Id)]
    public const int MostLevels = 5;

    /// <summary>The largest <see cref="Regularization"/>.</summary>
    [Experimental(Plumbing.Id)]
    public const double MostRegularization = 1e9;

    /// <summary>The number of matched communities. By default it is chosen from the network.</summary>
    public int? K { get; init; }

    /// <summary>The algorithm; belief propagation by default.</summary>
    public Method Method { get; init; }

    /// <summary>The sides whose covariates are used. By default, all that the network has.</summary>
    public Covariates? Covariates { get; init; }

    /// <summary>The form of the rates between communities. By default a penalised score chooses.</summary>
    public Connectivity Connectivity { get; init; }

    /// <summary>Whether each node has a propensity of its own, θ. True by default.</summary>
    public bool DegreeCorrection { get; init; } = true;

    /// <summary>The law of an edge; Poisson by default. Bernoulli is for the variational methods.</summary>
    public Likelihood Likelihood { get; init; }

    /// <summary>Where the iteration starts. By default from several places, of which the best is kept.</summary>
    public Start Start { get; init; }

    /// <summary>A community from 0 to K − 1 for each node to start from, in place of <see cref="Start"/>.</summary>
    public Func<Side, int, int>? StartingCommunity { get; init; }

    /// <summary>Nodes whose community is known, and held fixed.</summary>
    public IReadOnlyList<Pin> Pins { get; init; } = [];

    /// <summary>
    /// For <see cref="Method.Bisc"/>: the multiple of the mean degree added to each degree; 0 by default.
    /// </summary>
    public double Regularization { get; init; }

    /// <summary>
    /// Whether the edges' weights take part. By default they do for <see cref="Method.Bp"/> and
    /// <see cref="Method.Modularity"/>, and not for the paper's methods.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public bool Weighted
    {
        get => Weights ?? Method is Method.Bp or Method.Modularity;
        init => Weights = value;
    }

    /// <summary>What was asked of <see cref="Weighted"/>; null leaves it to the method.</summary>
    [Experimental(Plumbing.Id)]
    public bool? Weights { get; init; }

    /// <summary>
    /// Whether a user may work in several communities. By default the data decides. False asks for the paper's model,
    /// in which each user has one.
    /// </summary>
    public bool? Shares { get; init; }

    /// <summary>The seed of every random choice; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; all processors by default.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// For simulations: <see cref="StartingCommunity"/> keeps this weight, and Dirichlet noise takes the rest.
    /// </summary>
    [Experimental(Plumbing.Id)]
    public double? StartingWeight { get; init; }

    /// <summary>For the many fits that serve one answer: makes no test against chance.</summary>
    [Experimental(Plumbing.Id)]
    [JsonIgnore]
    public bool Brief { get; init; }

    /// <summary>
    /// For each level, each page's community in an earlier run, or -1. The fit keeps to those, and the lower levels to
    /// their numbers, unless the edges clearly say otherwise.
    /// </summary>
    [Experimental(Plumbing.Id)]
    [JsonIgnore]
    public IReadOnlyList<int[]> Earlier { get; init; } = [];

    /// <summary>Is told a task, its steps that are done, and all its steps. It is called from any thread.</summary>
    [Experimental(Plumbing.Id)]
    [JsonIgnore]
    public Action<string, long, long>? Progress { get; init; }

    /// <summary>The bytes of memory that a fit may take.</summary>
    internal long Memory { get; init; } = MemoryNeed.Available;

    /// <summary>For simulations: the paper's fixed starting (p, q, π), whatever the start.</summary>
    [Experimental(Plumbing.Id)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool FixedStartingParameters { get; init; }
}

/// <summary>A node whose community is known.</summary>
/// <param name="Side">The node's side.</param>
/// <param name="Node">The node's position on its side.</param>
/// <param name="Label">A name for the community. Nodes pinned to one name share a community.</param>
public sealed record Pin(Side Side, int Node, string Label);
