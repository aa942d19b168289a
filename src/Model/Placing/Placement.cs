using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The nodes of a network among the communities of an earlier fit. Those that the fit had stay where they are, and the
/// others are placed from their edges and covariates.
/// </summary>
public sealed class Placement
{
    private readonly List<Placer> _levels = [];
    private readonly int[] _top;

    private Placement(Problem problem, IReadOnlyList<int[][]> known, CancellationToken cancellation)
    {
        _top = Parts(known[0], null).GetValueOrDefault(0, []);
        if (_top.Length == 0)
        {
            throw new InvalidDataException("The network has none of the fit's nodes, so nothing can be placed.");
        }

        _levels.Add(new(problem, known[0], (_, _) => _top));
        _levels[0].Run(cancellation);
        for (int level = 1; level < known.Count; level++)
        {
            int[][] above = _levels[^1].Communities;
            Dictionary<int, int[]> parts = Parts(known[level], known[level - 1]);
            _levels.Add(new(problem, known[level], (side, node) => parts[above[(int)side][node]]));
            _levels[^1].Run(cancellation);
        }
    }

    /// <summary>The number of levels.</summary>
    public int Levels => _levels.Count;

    /// <summary>Places the nodes that a fit lacks. The two networks' nodes are matched by their ids.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="fitted">The network that it is of.</param>
    /// <param name="network">The network with the new nodes, which should hold the old edges too.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidDataException">The networks have no node in common.</exception>
    public static Placement Of(Fit fit, Network fitted, Network network, CancellationToken cancellation = default)
    {
        int[] Known(Side side)
        {
            Dictionary<string, int> old =
                fitted.Nodes(side).Zip(fit.Labels[(int)side]).ToDictionary(one => one.First.Id, one => one.Second);
            return [.. network.Nodes(side).Select(node => old.GetValueOrDefault(node.Id, -1))];
        }

        return Among(network, [Array.ConvertAll(Network.Sides, Known)], fit.CovariatesUsed, cancellation);
    }

    /// <summary>Places the nodes whose communities are not known, at every level.</summary>
    /// <param name="network">The network.</param>
    /// <param name="known">For each level and side, each node's community from 0, or -1 for a new node.</param>
    /// <param name="covariates">The sides whose covariates take part, where the network has them.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidDataException">No node's community is known.</exception>
    public static Placement Among(
        Network network,
        IReadOnlyList<int[][]> known,
        Covariates covariates,
        CancellationToken cancellation
    )
    {
        bool Uses(ICovariate one) =>
            covariates == Covariates.Both
            || covariates == (one.Side == Side.Page ? Covariates.Pages : Covariates.Users);
        FitOptions options = new() { Covariates = covariates == Covariates.None ? covariates : null };
        return new(new Problem(network, options, 1, cancellation).With(Uses), known, cancellation);
    }

    /// <summary>A node's community from 0, at a level from 0. It is null if nothing ties the node to the fit.</summary>
    public int? Community(Side side, int node, int level = 0) =>
        _levels[level].Communities[(int)side][node] is >= 0 and int community ? community : null;

    /// <summary>The probability of a node's community and of all those above it. A fitted node's is 1.</summary>
    public double Probability(Side side, int node, int level = 0) =>
        Community(side, node) is null
            ? 0
            : (1 - _levels[level].Doubts[(int)side][node]) * (level == 0 ? 1 : Probability(side, node, level - 1));

    /// <summary>A node's probability for any community of the first level.</summary>
    public double ProbabilityOf(int community, Side side, int node) =>
        _levels[0].Beliefs[(int)side][node] is not { } belief ? (
            Community(side, node) == community ? 1 : 0
        )
        : _top.BinarySearch(community) is >= 0 and int at ? belief[at]
        : 0;

    /// <summary>The communities that fitted nodes have within each one of the level above, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Dictionary<int, int[]> Parts(int[][] level, int[][]? above)
    {
        Dictionary<int, int> parents = [];
        for (int side = 0; side < level.Length; side++)
        {
            for (int node = 0; node < level[side].Length; node++)
            {
                parents[level[side][node]] = above?[side][node] ?? 0;
            }
        }

        return parents.Keys.Where(part => part >= 0)
            .Order()
            .GroupBy(part => parents[part])
            .ToDictionary(family => family.Key, family => family.ToArray());
    }
}
