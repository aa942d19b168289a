using System.Runtime.InteropServices;

namespace MbiSbm.Graph;

/// <summary>
/// An immutable bipartite network, valid by construction. A pair of nodes has at most one edge. Nodes may be
/// isolated, and a network may be empty.
/// </summary>
public sealed class Network
{
    private readonly Adjacency _byPage;
    private readonly Adjacency _byUser;

    /// <summary>Checks and indexes the edges. Repeated edges become one, with their weights added.</summary>
    /// <exception cref="ArgumentException">An edge names no node, or its weight is not positive.</exception>
    public Network(NodeSet pages, NodeSet users, IEnumerable<Edge> edges)
    {
        (Pages, Users) = (pages, users);
        ReadOnlySpan<Edge> all = edges is List<Edge> list
            ? CollectionsMarshal.AsSpan(list)
            : edges as Edge[] ?? [.. edges];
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

        _byPage = Adjacency.ByPage(all, pages.Count);
        _byUser = _byPage.Transpose(users.Count, out int[] origins);
        UserEdgePositions = origins;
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

    internal static Side[] Sides { get; } = [Side.Page, Side.User];

    internal int NodeCount => Pages.Count + Users.Count;

    internal double AverageDegree => NodeCount == 0 ? 0 : 2.0 * EdgeCount / NodeCount;

    internal bool HasLabels => Pages.HasLabels || Users.HasLabels;

    /// <summary>For each edge in the users' order, its position in the pages' order.</summary>
    internal int[] UserEdgePositions { get; }

    /// <summary>The nodes of one side.</summary>
    public NodeSet Nodes(Side side) => side == Side.Page ? Pages : Users;

    /// <summary>The number of neighbours that a node has.</summary>
    public int Degree(Side side, int node) => Links(side).Degree(node);

    internal Adjacency Links(Side side) => side == Side.Page ? _byPage : _byUser;

    /// <summary>The network among the given nodes, which take the order given.</summary>
    internal Network Induced(IReadOnlyList<int> pages, IReadOnlyList<int> users)
    {
        int[] pageNumbers = Renumbering(pages, Pages.Count);
        int[] userNumbers = Renumbering(users, Users.Count);
        return new(
            new(pages.Select(page => Pages[page]), Pages.FeatureNames),
            new(users.Select(user => Users[user]), Users.FeatureNames),
            Edges
                .Select(edge => edge with { Page = pageNumbers[edge.Page], User = userNumbers[edge.User] })
                .Where(edge => edge.Page >= 0 && edge.User >= 0)
        );
    }

    /// <summary>The new position of each old one, or -1 for those not kept.</summary>
    internal static int[] Renumbering(IReadOnlyList<int> kept, int count)
    {
        int[] numbers = new int[count];
        Array.Fill(numbers, -1);
        for (int position = 0; position < kept.Count; position++)
        {
            numbers[kept[position]] = position;
        }

        return numbers;
    }
}
