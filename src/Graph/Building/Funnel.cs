using QuikGraph.Collections;

namespace MbiSbm.Graph;

/// <summary>The paper's filters, from all edits to the network that is fitted.</summary>
public sealed class Funnel
{
    private readonly Network _all;
    private readonly bool[][] _kept;
    private readonly List<FunnelStep> _steps = [];

    /// <summary>
    /// Takes the core, then the giant component, then drops users, then takes the giant component again. The core is
    /// not taken again, so pages of degree 1 can remain.
    /// </summary>
    /// <param name="all">An edge wherever a user edited a page.</param>
    /// <param name="core">The least degree in the core; 2 in the paper.</param>
    /// <param name="considered">Whether a user's country is under consideration.</param>
    public Funnel(Network all, int core, Func<Node, bool> considered)
    {
        _all = all;
        _kept =
        [
            [.. all.Pages.Select(_ => true)],
            [.. all.Users.Select(_ => true)],
        ];
        Record("all edits");
        Peel(core);
        Record(FormattableString.Invariant($"{core}-core"));
        KeepGiant();
        Record("giant component");
        for (int user = 0; user < all.Users.Count; user++)
        {
            Kept(Side.User)[user] &= considered(all.Users[user]);
        }

        Record("countries");
        KeepGiant();
        Record("giant component");
        Network = all.Induced(Survivors(Side.Page), Survivors(Side.User));
    }

    /// <summary>What passed every filter, in the order that it had. It may be empty.</summary>
    public Network Network { get; }

    /// <summary>The counts before any filter, and after each.</summary>
    public IReadOnlyList<FunnelStep> Steps => _steps;

    private static Side Other(Side side) => side == Side.Page ? Side.User : Side.Page;

    private bool[] Kept(Side side) => _kept[(int)side];

    private int[] Survivors(Side side) => [.. Enumerable.Range(0, Kept(side).Length).Where(node => Kept(side)[node])];

    private int[] Degrees(Side side)
    {
        int[] degrees = new int[Kept(side).Length];
        bool[] others = Kept(Other(side));
        foreach (int node in Survivors(side))
        {
            foreach (int neighbour in _all.Links(side).Of(node))
            {
                degrees[node] += others[neighbour] ? 1 : 0;
            }
        }

        return degrees;
    }

    private void Record(string step)
    {
        int[][] degrees = [Degrees(Side.Page), Degrees(Side.User)];
        foreach (Side side in Network.Sides)
        {
            _kept[(int)side] = Array.ConvertAll(degrees[(int)side], degree => degree > 0);
        }

        _steps.Add(new(step, Survivors(Side.Page).Length, Survivors(Side.User).Length, degrees[0].Sum()));
    }

    private void Peel(int core)
    {
        int[][] degrees = [Degrees(Side.Page), Degrees(Side.User)];
        Stack<(Side Side, int Node)> doomed = new(
            Network.Sides.SelectMany(side =>
                Survivors(side).Where(node => degrees[(int)side][node] < core).Select(node => (side, node))
            )
        );
        while (doomed.TryPop(out (Side Side, int Node) next))
        {
            Kept(next.Side)[next.Node] = false;
            foreach (int neighbour in _all.Links(next.Side).Of(next.Node))
            {
                if (degrees[(int)Other(next.Side)][neighbour]-- == core)
                {
                    doomed.Push((Other(next.Side), neighbour));
                }
            }
        }
    }

    /// <summary>Keeps the component with the most nodes; of equals, the one with the first page.</summary>
    private void KeepGiant()
    {
        // Components are joined over pages alone: each user ties its pages to its first one.
        int[] pages = Survivors(Side.Page);
        ForestDisjointSet<int> components = new(pages.Length);
        Array.ForEach(pages, components.MakeSet);
        int[] anchors = new int[_all.Users.Count];
        Array.Fill(anchors, -1);
        int[] users = Survivors(Side.User);
        foreach (int user in users)
        {
            foreach (int page in _all.Links(Side.User).Of(user))
            {
                if (Kept(Side.Page)[page])
                {
                    anchors[user] = anchors[user] < 0 ? page : anchors[user];
                    components.Union(anchors[user], page);
                }
            }
        }

        int[] roots = new int[_all.Pages.Count];
        int[] sizes = new int[_all.Pages.Count];
        Array.ForEach(pages, page => sizes[roots[page] = components.FindSet(page)]++);
        Array.ForEach(users, user => sizes[roots[anchors[user]]]++);
        int giant = pages.Length == 0 ? -1 : roots[pages.MaxBy(page => sizes[roots[page]])];
        Array.ForEach(pages, page => Kept(Side.Page)[page] = roots[page] == giant);
        Array.ForEach(users, user => Kept(Side.User)[user] = roots[anchors[user]] == giant);
    }
}
