namespace MbiSbm.Model;

/// <summary>
/// What the search makes of some pages. A first round, at resolution 1, is what shuffles are compared with. It also
/// shows what resolution the data asks for, and the tree of communities is searched at that.
/// </summary>
internal sealed class Division
{
    /// <summary>Above this resolution the search cuts wikis into their offices, which are for a lower level.</summary>
    private const double MostResolution = 1.3;

    /// <summary>Two searches of noise agree at a lower NMI than this, and those of real networks above it.</summary>
    private const double LeastAgreement = 0.35;

    /// <summary>The least factor by which the resolution rises when more communities are wanted.</summary>
    private const double Step = 1.4;

    private const int MostSteps = 8;

    private readonly Problem _problem;
    private readonly Incidence _edges;
    private readonly string _name;
    private readonly Ties _ties;
    private readonly (Grouping Communities, Cohesion Cohesion) _first;
    private int _searches;
    private double? _agreement;

    /// <param name="problem">The whole network's problem, which sets the objective and the effort.</param>
    /// <param name="edges">The edges of the pages.</param>
    /// <param name="name">What sets their random choices apart from those of other pages.</param>
    public Division(Problem problem, Incidence edges, string name)
    {
        _problem = problem;
        _edges = edges;
        _name = name;
        _ties = TiesOf(edges);
        _first = Search(_ties, 1, 1, "search");
    }

    /// <summary>The rounds of the search for the tree.</summary>
    public int Rounds { get; init; } = 2;

    public MergeTree Tree => field ??= TreeAt(Resolution);

    /// <summary>The number of communities that are shown. Plain modularity shows all that it finds.</summary>
    public int Shown => IsPlain ? Tree.Finest : Tree.Shown;

    /// <summary>Whether the two searches hardly agree, so that what they found is mostly noise.</summary>
    public bool IsFaint =>
        (_agreement ??= Contingency.Between([_first.Communities.Of], [Tree.Leaves.Of]).Nmi()) < LeastAgreement;

    private bool IsPlain => _problem.Options.Method == Method.Modularity;

    private double Resolution => IsPlain ? 1 : Math.Clamp(_first.Cohesion.Resolution, 1, MostResolution);

    /// <summary>Runs the same round of the search, at the same effort, on shuffles.</summary>
    public Significance Test(Shuffle shuffle) =>
        Significance.Of(_first.Cohesion.Modularity(1), _ties.Total, shuffle.KeepsTime, draw =>
        {
            Random random = _problem.RandomFor($"{_name}, {shuffle.Name} {draw}");
            Incidence shuffled = shuffle.Draw(_edges, _problem.Network.EdgeCount, random);
            return Search(TiesOf(shuffled), 1, 1, $"search of {shuffle.Name} {draw}").Cohesion.Modularity(1);
        });

    /// <summary>
    /// The cut of the tree with so many communities. If it has too few leaves, the search is made again at a higher
    /// resolution, which favours smaller communities.
    /// </summary>
    public Grouping Cut(int count)
    {
        if (count == 1)
        {
            return new(new int[_ties.Count], 1);
        }

        MergeTree tree = Tree;
        double resolution = Resolution;
        for (int step = 0; step < MostSteps && tree.Finest < count && _ties.Total > 1; step++)
        {
            resolution *= Math.Max(Step, Math.Sqrt((double)count / Math.Max(1, tree.Finest)));
            tree = TreeAt(resolution);
        }

        // The tree's own level is cut as the tree saw it. Other cuts set aside what is small beside their few parts.
        tree = tree == Tree && count == Shown ? tree : new(_ties, tree.Leaves, count);
        return tree.Cut(count) with { Count = count };
    }

    /// <summary>An earlier run's communities of these pages, with whatever a fresh cut has that is better.</summary>
    public Grouping Inherited(Grouping earlier, Grouping fresh) => Inheritance.Updated(_ties, earlier, fresh);

    /// <summary>That of some communities. The pages that are in none count as one more.</summary>
    public double ModularityOf(Grouping communities) =>
        _ties.CohesionOf(new([.. communities.Of.Select(own => own + 1)], communities.Count + 1)).Modularity(1);

    private Ties TiesOf(Incidence edges)
    {
        edges = edges.WithSittings;
        int all = _problem.Edges.WithSittings.EdgeCount;
        Workers work = _problem.Work.Suiting(edges.EdgeCount);
        return IsPlain
            ? TieGraph.OfEdges(edges, work)
            : new CoEditing(edges, CoEditing.ReachFor(edges.EdgeCount, all), work);
    }

    private MergeTree TreeAt(double resolution) => new(_ties, Search(_ties, resolution, Rounds, "tree").Communities);

    private (Grouping Communities, Cohesion Cohesion) Search(Ties ties, double resolution, int rounds, string purpose)
    {
        // A hierarchy reports its communities in place of their searches. A plain case takes three.
        if (_edges == _problem.Edges)
        {
            _problem.Report("Searches of the network and its shuffles", _searches, Math.Max(3, ++_searches));
        }

        return Leiden.Search(ties, resolution, rounds, _problem.RandomFor($"{_name}, {purpose}"));
    }
}
