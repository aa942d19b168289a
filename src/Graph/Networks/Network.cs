namespace MbiSbm.Graph;

/// <summary>
/// An immutable bipartite network, valid by construction. A pair of nodes has at most one edge. Nodes may be
/// isolated, and a network may be empty.
/// </summary>
public sealed class Network
{
    private readonly Adjacency _byPage;

    /// <summary>A network that is only written needs none.</summary>
    private readonly Lazy<(Adjacency Links, int[] Origins)> _byUser;

    /// <summary>Checks and indexes the edges. Repeated edges become one, with their weights added.</summary>
    /// <exception cref="ArgumentException">An edge names no node, or its weight is not positive.</exception>
    public Network(NodeSet pages, NodeSet users, IEnumerable<Edge> edges)
    {
        Pages = pages;
        Users = users;
        IReadOnlyList<Edge> all = edges as IReadOnlyList<Edge> ?? [.. edges];
        foreach (Edge edge in all)
        {
            if (
                (uint)edge.Page >= pages.Count
                || (uint)edge.User >= users.Count
                || edge.Weight is not (> 0 and < double.PositiveInfinity)
            )
            {
                throw new ArgumentException($"{edge} needs two nodes and a positive weight.", nameof(edges));
            }
        }

        _byPage = Adjacency.ByPage(all.InBlocks(), pages.Count);
        _byUser = new(Transposed);
    }

    internal Network(NodeSet pages, NodeSet users, Adjacency byPage)
    {
        Pages = pages;
        Users = users;
        _byPage = byPage;
        _byUser = new(Transposed);
    }

    /// <summary>The first side.</summary>
    public NodeSet Pages { get; }

    /// <summary>The second side.</summary>
    public NodeSet Users { get; }

    /// <summary>The number of distinct page–user pairs.</summary>
    public int EdgeCount => _byPage.Neighbours.Length;

    /// <summary>The edges, by page and then by user.</summary>
    public IEnumerable<Edge> Edges
    {
        get
        {
            for (int page = 0; page < Pages.Count; page++)
            {
                for (int position = _byPage.Offsets[page]; position < _byPage.Offsets[page + 1]; position++)
                {
                    yield return new(page, _byPage.Neighbours[position], _byPage.Weight(position));
                }
            }
        }
    }

    /// <summary>What the times of the edits say of the edges; null where that is not known.</summary>
    [Experimental(Plumbing.Id)]
    public Timing? Timing { get; private init; }

    /// <summary>Both sides, pages first.</summary>
    [Experimental(Plumbing.Id)]
    public static Side[] Sides { get; } = [Side.Page, Side.User];

    /// <summary>The nodes of both sides.</summary>
    [Experimental(Plumbing.Id)]
    public int NodeCount => Pages.Count + Users.Count;

    /// <summary>The mean number of neighbours, over both sides.</summary>
    [Experimental(Plumbing.Id)]
    public double AverageDegree => NodeCount == 0 ? 0 : 2.0 * EdgeCount / NodeCount;

    /// <summary>Whether any node has a true label.</summary>
    [Experimental(Plumbing.Id)]
    public bool HasLabels => Pages.HasLabels || Users.HasLabels;

    /// <summary>For each edge in the users' order, its position in the pages' order.</summary>
    [Experimental(Plumbing.Id)]
    public int[] UserEdgePositions => _byUser.Value.Origins;

    /// <summary>The new position of each old one, or -1 for those not kept.</summary>
    [Experimental(Plumbing.Id)]
    public static int[] Renumbering(IReadOnlyList<int> kept, int count)
    {
        int[] numbers = new int[count];
        Array.Fill(numbers, -1);
        for (int position = 0; position < kept.Count; position++)
        {
            if (kept[position] >= 0)
            {
                numbers[kept[position]] = position;
            }
        }

        return numbers;
    }

    /// <summary>The nodes of one side.</summary>
    public NodeSet Nodes(Side side) => side == Side.Page ? Pages : Users;

    /// <summary>The number of neighbours that a node has.</summary>
    public int Degree(Side side, int node) => Links(side).Degree(node);

    /// <summary>The edges as one side sees them.</summary>
    [Experimental(Plumbing.Id)]
    public Adjacency Links(Side side) => side == Side.Page ? _byPage : _byUser.Value.Links;

    /// <summary>The network among the given nodes, which take the order given.</summary>
    [Experimental(Plumbing.Id)]
    public Network Induced(IReadOnlyList<int> pages, IReadOnlyList<int> users)
    {
        IEnumerable<ArraySegment<Edge>> kept =
            Edges.InBlocks().Among(Renumbering(pages, Pages.Count), Renumbering(users, Users.Count));
        Network part = new(Pages.Subset(pages), Users.Subset(users), Adjacency.ByPage(kept, pages.Count));
        return part.TimedAs(this, edge => _byPage.Find(pages[edge.Page], users[edge.User]));
    }

    /// <summary>
    /// The same nodes with some of the edges. Each is asked about once, by its position in their order.
    /// </summary>
    [Experimental(Plumbing.Id)]
    public Network WithEdges(Func<int, bool> keeps)
    {
        System.Collections.BitArray kept = new(EdgeCount);
        for (int position = 0; position < EdgeCount; position++)
        {
            kept[position] = keeps(position);
        }

        Adjacency some = Adjacency.ByPage(Edges.Where((_, at) => kept[at]).InBlocks(), Pages.Count);
        return new Network(Pages, Users, some).TimedAs(this);
    }

    /// <summary>The same with the timing that its edges have in a network of the same nodes.</summary>
    [Experimental(Plumbing.Id)]
    public Network TimedAs(Network other) => TimedAs(other, edge => other._byPage.Find(edge.Page, edge.User));

    internal Network With(Timing timing) => new(Pages, Users, _byPage) { Timing = timing };

    private Network TimedAs(Network other, Func<Edge, int> position) =>
        other.Timing is { } timing ? With(timing.Among([.. Edges.Select(position)])) : this;

    private (Adjacency Links, int[] Origins) Transposed()
    {
        int[] origins = new int[EdgeCount];
        return (_byPage.Transpose(Users.Count, origins), origins);
    }
}
