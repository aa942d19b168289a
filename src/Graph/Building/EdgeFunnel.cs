namespace MbiSbm.Graph;

/// <summary>How an <see cref="EdgeFunnel"/> filters, and whom it counts.</summary>
/// <param name="core">The least degree in the core.</param>
/// <param name="considered">Whether a user's country is under consideration.</param>
/// <param name="keepsLarge">Whether every component with a twentieth of the largest's nodes stays with it.</param>
/// <param name="labels">How many labels each step is counted by.</param>
/// <param name="labelOf">The position of a node's label among those, or -1.</param>
[Experimental(Plumbing.Id)]
public sealed class FunnelRules(
    int core,
    Func<int, bool> considered,
    bool keepsLarge = false,
    int labels = 0,
    Func<Side, int, int>? labelOf = null
)
{
    internal int Core => core;

    internal Func<int, bool> Considered => considered;

    internal bool KeepsLargeComponents => keepsLarge;

    internal int Labels => labels;

    internal int LabelOf(Side side, int node) => labelOf?.Invoke(side, node) ?? -1;
}

/// <summary>The paper's filters on a stream of edges between numbers. Only the nodes that pass need a name.</summary>
[Experimental(Plumbing.Id)]
public sealed class EdgeFunnel
{
    private const double LargeShare = 1.0 / 20;

    private readonly IEnumerable<ArraySegment<Edge>> _edges;
    private readonly FunnelRules _rules;
    private readonly int[] _counts;
    private readonly int[][] _kept;
    private readonly List<FunnelStep> _steps = [];
    private readonly List<FunnelStep[]> _byLabel = [];

    /// <summary>Runs the filters, as <see cref="Funnel"/> describes them.</summary>
    /// <param name="pages">The number above every page's.</param>
    /// <param name="users">The number above every user's.</param>
    /// <param name="edges">Each pair once, in any order and in blocks. It is read several times, and never held
    /// whole.</param>
    /// <param name="rules">How to filter.</param>
    /// <param name="narrowings">Filters that come before the paper's, each with the edges that it leaves.</param>
    public EdgeFunnel(
        int pages,
        int users,
        IEnumerable<ArraySegment<Edge>> edges,
        FunnelRules rules,
        params IEnumerable<(string Step, IEnumerable<ArraySegment<Edge>> Edges)> narrowings
    )
    {
        _edges = edges;
        _rules = rules;
        _counts = [pages, users];
        (string components, double? share) = rules.KeepsLargeComponents
            ? ("large components", LargeShare)
            : ("giant component", (double?)null);
        Survivors left = new(pages, users, edges);
        Record("all edits", left);
        foreach ((string step, IEnumerable<ArraySegment<Edge>> fewer) in narrowings)
        {
            _edges = fewer;
            left = new(pages, users, fewer);
            Record(step, left);
        }

        left.KeepCore(rules.Core, _edges);
        Record(FormattableString.Invariant($"{rules.Core}-core"), left);
        left.KeepLargest(share);
        Record(components, left);
        left.KeepUsers(rules.Considered);
        Record("countries", left);
        if (_steps[^1].Edges < _steps[^2].Edges)
        {
            left.KeepLargest(share);
        }

        Record(components, left);
        _kept = Array.ConvertAll(Network.Sides, left.Of);
    }

    /// <summary>The counts before any filter, and after each.</summary>
    public IReadOnlyList<FunnelStep> Steps => _steps;

    /// <summary>For each step, its counts for each label. An edge counts for its page's.</summary>
    public IReadOnlyList<IReadOnlyList<FunnelStep>> ByLabel => _byLabel;

    /// <summary>The numbers of the nodes that passed, rising.</summary>
    public int[] Kept(Side side) => _kept[(int)side];

    /// <summary>The network of what passed, given a node for each of <see cref="Kept"/>.</summary>
    public Network ToNetwork(NodeSet pages, NodeSet users)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(pages.Count, _kept[0].Length, nameof(pages));
        ArgumentOutOfRangeException.ThrowIfNotEqual(users.Count, _kept[1].Length, nameof(users));
        int[][] positions = [.. _kept.Zip(_counts, Network.Renumbering)];
        return new(pages, users, Adjacency.ByPage(_edges.Among(positions[0], positions[1]), pages.Count));
    }

    private void Record(string step, Survivors left)
    {
        // The first row is of all nodes.
        int[,] counts = new int[_rules.Labels + 1, 3];
        foreach (Side side in Network.Sides)
        {
            ReadOnlySpan<int> degrees = left.Degrees(side);
            for (int node = 0; node < degrees.Length; node++)
            {
                int present = Math.Sign(degrees[node]);
                int edges = side == Side.Page ? degrees[node] : 0;
                counts[0, (int)side] += present;
                counts[0, 2] += edges;
                if (_rules.Labels > 0 && _rules.LabelOf(side, node) + 1 is > 0 and int row)
                {
                    counts[row, (int)side] += present;
                    counts[row, 2] += edges;
                }
            }
        }

        FunnelStep Row(int row) => new(step, counts[row, 0], counts[row, 1], counts[row, 2]);
        _steps.Add(Row(0));
        _byLabel.Add([.. Enumerable.Range(1, _rules.Labels).Select(Row)]);
    }
}
