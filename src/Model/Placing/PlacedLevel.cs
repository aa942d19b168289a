using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// What the fitted nodes tell of the communities of one level: their sizes, and the rates between them.
/// </summary>
internal sealed class PlacedLevel
{
    /// <summary>A rate between two communities leans on the pooled one as much as on this many edges.</summary>
    private const double PriorEdges = 5;

    /// <summary>For each community of pages, its edges to each community of users.</summary>
    private readonly Dictionary<int, int>[] _edges;
    private readonly double[][] _degrees;
    private readonly double _total;
    private readonly double _within;
    private readonly double _between;

    /// <param name="network">The network.</param>
    /// <param name="known">By side, each node's community, or -1 for a new node.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PlacedLevel(Network network, int[][] known)
    {
        K = Math.Max(known[0].Max(), known[1].Max()) + 1;
        _edges = [.. Enumerable.Range(0, K).Select(_ => new Dictionary<int, int>())];
        Sizes = [new int[K], new int[K]];
        _degrees = [new double[K], new double[K]];
        for (int side = 0; side < known.Length; side++)
        {
            foreach (int community in known[side])
            {
                Sizes[side][Math.Max(0, community)] += community < 0 ? 0 : 1;
            }
        }

        double inner = 0;
        Adjacency links = network.Links(Side.Page);
        for (int page = 0; page < links.Count; page++)
        {
            int own = known[0][page];
            foreach (int user in own < 0 ? [] : links.Of(page))
            {
                if (known[1][user] is >= 0 and int other)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(_edges[own], other, out _)++;
                    _degrees[0][own]++;
                    _degrees[1][other]++;
                    _total++;
                    inner += own == other ? 1 : 0;
                }
            }
        }

        double byChance = Enumerable.Range(0, K).Sum(community => Expected(community, community));

        // Without edges among the fitted nodes, the model's own premise stands in: most edges lie within communities.
        _within = _total == 0 ? K : (inner + 1) / (byChance + 1);
        _between = _total == 0 ? 1.0 / K : (_total - inner + 1) / (_total - byChance + 1);
    }

    public int K { get; }

    /// <summary>By side, each community's fitted nodes.</summary>
    public int[][] Sizes { get; }

    /// <summary>
    /// The edges from a community on one side to one on the other, over those that degrees alone give.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rate(Side side, int own, int other)
    {
        (int Page, int User) pair = side == Side.Page ? (own, other) : (other, own);
        double pooled = own == other ? _within : _between;
        return (
            (_edges[pair.Page].TryGetValue(pair.User, out int edges) ? edges : 0) + PriorEdges
        ) / (Expected(pair.Page, pair.User) + (PriorEdges / pooled));
    }

    private double Expected(int page, int user) => _degrees[0][page] * _degrees[1][user] / Math.Max(1, _total);
}
