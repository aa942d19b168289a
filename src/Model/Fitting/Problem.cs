using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// A network and options that have been checked against each other, in the form that the methods read.
/// </summary>
internal sealed class Problem
{
    private readonly CancellationToken _cancellation;
    private readonly Adjacency[] _links;
    private readonly double[][] _degrees;
    private readonly Lazy<Incidence> _edges;
    private readonly Lazy<Fragments> _fragments;
    private readonly Lazy<WeightClasses?> _weights;

    public Problem(Network network, FitOptions options, int k, CancellationToken cancellation)
    {
        Network = network;
        Options = options;
        K = k;
        _cancellation = cancellation;
        Requirements.Check(network, options);
        _fragments = new(() => new(network));
        Work = new(options.Threads, cancellation);
        Covariates = Requirements.CovariatesOf(network, options);
        bool byClass = options.Method is Method.Bp or Method.Variational;
        _weights = new(() => options.Weighted && byClass ? WeightClasses.Of(network) : null);
        _links = Array.ConvertAll(
            Network.Sides,
            side =>
                options.Weighted && !byClass
                    ? network.Links(side)
                    : new Adjacency(network.Links(side).Offsets, network.Links(side).Neighbours, null)
        );
        _degrees = Array.ConvertAll(_links, links => links.Strengths());
        TotalWeight = _degrees[0].Sum();
        _edges = new(() => Incidence.Of(network, options.Weighted, timed: options.Method != Method.Modularity));
        Designs = Array.ConvertAll(
            Network.Sides,
            side => new CovariateDesign(side, Uses(side) ? network.Nodes(side) : null, Conventions.RawCovariates)
        );
        ILookup<bool, Discrete> discretes = Network
            .Sides.Where(Uses)
            .SelectMany(DiscretesOf)
            .ToLookup(discrete => discrete.Varies && !Conventions.RawCovariates);
        Discretes = [.. discretes[true]];
        IdleDiscretes = [.. discretes[false]];
        this.CheckSize();
        Pins = Requirements.PinsOf(network, options, k);
    }

    public Network Network { get; }

    public FitOptions Options { get; }

    public Conventions Conventions => Conventions.Of(Options.Method);

    public int K { get; private set; }

    public Workers Work { get; }

    public Covariates Covariates { get; }

    public CovariateDesign[] Designs { get; private set; }

    public IEnumerable<CovariateGroup> Groups => Designs.SelectMany(design => design.Groups);

    /// <summary>The categorical covariates and the counts.</summary>
    public Discrete[] Discretes { get; private set; }

    /// <summary>Those that do not vary, or that the method cannot take.</summary>
    public Discrete[] IdleDiscretes { get; }

    public IEnumerable<ICovariate> AllCovariates => Groups.Concat<ICovariate>(Discretes);

    /// <summary>Null without weights, and for the methods that take a weight as so many edges.</summary>
    public WeightClasses? Weights => _weights.Value;

    /// <summary>The edges with their tempered weights, as the search and the shares read them.</summary>
    public Incidence Edges => _edges.Value;

    /// <summary>Whether the edges began at different times, so that a shuffle can keep those.</summary>
    public bool HasPeriods => Network.Timing?.Periods.AsSpan().ContainsAnyInRange((ushort)2, ushort.MaxValue) == true;

    /// <summary>Whether the method or its options leave no choice but a table of K numbers for each node.</summary>
    public bool NeedsTables =>
        Options.Method is not (Method.Bp or Method.Modularity)
        || Options is { Method: Method.Bp, Shares: false } or { Method: Method.Bp, Connectivity: Connectivity.General };

    /// <summary>Starts, rates and propensities are choices within the paper's model, so each asks for it.</summary>
    public bool AsksForPapersModel =>
        Options.Shares == false
        || Starts.IsAsked(this)
        || Options is not { Connectivity: Connectivity.Auto, DegreeCorrection: true };

    /// <summary>By side: each node's pinned community or -1, or null if none is pinned.</summary>
    public int[]?[] Pins { get; }

    public int PinnedCommunities => Options.Pins.DistinctBy(pin => pin.Label).Count();

    public double TotalWeight { get; }

    public Fragments Fragments => _fragments.Value;

    public static Side Other(Side side) => side == Side.Page ? Side.User : Side.Page;

    public static Covariates Available(Network network) => Having(side => network.Nodes(side).HasCovariates);

    public static Covariates Having(Func<Side, bool> has) =>
        (has(Side.Page), has(Side.User)) switch
        {
            (true, true) => Covariates.Both,
            (true, false) => Covariates.Pages,
            (false, true) => Covariates.Users,
            _ => Covariates.None,
        };

    /// <summary>The same problem with some of its covariates.</summary>
    public Problem With(Func<ICovariate, bool> keeps)
    {
        Problem copy = (Problem)MemberwiseClone();
        copy.Designs = Array.ConvertAll(Designs, design => design.Only(keeps));
        copy.Discretes = [.. Discretes.Where<Discrete>(keeps)];
        return copy;
    }

    /// <summary>The same problem without the covariates that a fit set aside.</summary>
    public Problem Without(IReadOnlyList<(Side Side, string Name, string Reason)> aside) =>
        With(one => !aside.Any(other => (other.Side, other.Name) == (one.Side, one.Name)));

    /// <summary>The same problem with another K.</summary>
    public Problem At(int k)
    {
        Problem copy = (Problem)MemberwiseClone();
        copy.K = k;
        return copy;
    }

    /// <summary>Another problem with the same K, which stops when this one does.</summary>
    public Problem On(Network network, FitOptions options) => new(network, options, K, _cancellation);

    public int Count(Side side) => Network.Nodes(side).Count;

    public Adjacency Links(Side side) => _links[(int)side];

    public double[] Degrees(Side side) => _degrees[(int)side];

    public int Pin(Side side, int node) => Pins[(int)side]?[node] ?? -1;

    /// <summary>The Bayesian information criterion's.</summary>
    public double Penalty(int parameters) => parameters * Math.Log(Math.Max(8, Network.EdgeCount)) / 2;

    public void Report(string task, int done, int total) => Options.Progress?.Invoke(task, done, total);

    public Random RandomFor(string purpose) => new(Seeds.Derive(Options.Seed, purpose));

    private bool Uses(Side side) =>
        Covariates == Covariates.Both || Covariates == (side == Side.Page ? Covariates.Pages : Covariates.Users);

    private IEnumerable<Discrete> DiscretesOf(Side side)
    {
        NodeSet nodes = Network.Nodes(side);
        IEnumerable<Discrete> categories = Categorical
            .Of(side, nodes)
            .Where(one => !Conventions.RawCovariates || one.Name[0] == 'c');
        return nodes.Counts is null ? categories : categories.Append(new Counts(side, nodes.Counts));
    }
}
