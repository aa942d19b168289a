using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The nodes of a network among the communities of an earlier fit. Those that the fit had stay where they are, and the
/// others are placed from their edges and covariates.
/// </summary>
public sealed class Placement
{
    private readonly List<(IMemberships Beliefs, int[][] Communities)> _levels = [];
    private readonly IReadOnlyList<int[][]> _known;

    /// <summary>Each level is the last step of a fit, with the old nodes pinned.</summary>
    private Placement(Problem problem, IReadOnlyList<int[][]> known)
    {
        _known = known;
        if (known[0].All(side => !side.ContainsAnyExcept(-1)))
        {
            throw new InvalidDataException("The network has none of the fit's nodes, so nothing can be placed.");
        }

        foreach ((int level, int[][] old) in known.Index())
        {
            int count = old.Max(side => side.Max()) + 1;
            int[][] pins = Witnesses(problem, old);
            double Above(Side side, int node) => Probability(side, node, level - 1);
            Mixing mixing = new(problem.Edges, new(pins[0], count));
            SharesModel model = new(problem.At(count), pins, mixing.Concentration)
            {
                Pins = pins,
                Parents = level == 0 ? null : new(_levels[^1].Communities, Parts(old, known[level - 1]), Above),
            };
            IMemberships beliefs = model.Run().Memberships;
            int[] Placed(int[] best, int side) =>
                [.. old[side].Select((own, node) => own >= 0 || model.IsVague((Side)side, node) ? own : best[node])];
            _levels.Add((beliefs, [.. beliefs.Hardened().Select(Placed)]));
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
        return new(new Problem(network, options, 1, cancellation).With(Uses), known);
    }

    /// <summary>A node's community from 0, at a level from 0. It is null if nothing ties the node to the fit.</summary>
    public int? Community(Side side, int node, int level = 0) =>
        _levels[level].Communities[(int)side][node] is >= 0 and int community ? community : null;

    /// <summary>The probability of a node's community and of all those above it. A fitted node's is 1.</summary>
    public double Probability(Side side, int node, int level = 0) =>
        _known[level][(int)side][node] >= 0 ? 1
        : Community(side, node, level) is { } community ? _levels[level].Beliefs.Probability(side, node, community)
        : 0;

    /// <summary>A node's probability for any community of the first level.</summary>
    public double ProbabilityOf(int community, Side side, int node) =>
        community == Community(side, node) ? Probability(side, node)
        : _known[0][(int)side][node] >= 0 || Community(side, node) is null || community >= _levels[0].Beliefs.K ? 0
        : _levels[0].Beliefs.Probability(side, node, community);

    /// <summary>
    /// The old nodes whose communities say something. A page that shared no old user with another was only put in the
    /// largest community, and so was a user without an old page that did.
    /// </summary>
    private static int[][] Witnesses(Problem problem, int[][] old)
    {
        int[] Kept(Side side, Func<int, bool> tells) =>
            [.. old[(int)side].Select((own, node) => problem.Links(side).Of(node).ToArray().Any(tells) ? own : -1)];
        int OldPages(int user) => problem.Links(Side.User).Of(user).ToArray().Count(page => old[0][page] >= 0);
        bool[] ties = [.. old[1].Select((own, user) => own >= 0 && OldPages(user) > 1)];
        int[] pages = Kept(Side.Page, user => ties[user]);
        bool allTell = problem.AllCovariates.Any() || !pages.ContainsAnyExcept(-1);
        return allTell ? old : [pages, Kept(Side.User, page => pages[page] >= 0)];
    }

    /// <summary>The communities that fitted nodes have within each one of the level above.</summary>
    private static int[][] Parts(int[][] level, int[][] above)
    {
        Grouping parts = new([.. level[0], .. level[1]], level.Max(side => side.Max()) + 1);
        int[][] members = parts.Within(new([.. above[0], .. above[1]], above.Max(side => side.Max()) + 1)).Members();
        int[] sizes = parts.Sizes();
        return Array.ConvertAll(members, family => Array.FindAll(family, part => sizes[part] > 0));
    }
}
