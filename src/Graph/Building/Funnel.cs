namespace MbiSbm.Graph;

/// <summary>The paper's filters, from all edits to the network that is fitted.</summary>
public sealed class Funnel
{
    /// <summary>
    /// Takes the core, then the giant component, then drops users, then takes the giant component again. The core is
    /// not taken again, so pages of degree 1 can remain.
    /// </summary>
    /// <param name="all">An edge wherever a user edited a page.</param>
    /// <param name="core">The least degree in the core; 2 in the paper.</param>
    /// <param name="considered">Whether a user's country is under consideration.</param>
    public Funnel(Network all, int core, Func<Node, bool> considered)
    {
        EdgeFunnel funnel = new(
            all.Pages.Count,
            all.Users.Count,
            all.Edges.InBlocks(),
            new(core, user => considered(all.Users[user]))
        );
        Network = all.Induced(funnel.Kept(Side.Page), funnel.Kept(Side.User));
        Steps = funnel.Steps;
    }

    /// <summary>What passed every filter, in the order that it had. It may be empty.</summary>
    public Network Network { get; }

    /// <summary>The counts before any filter, and after each.</summary>
    public IReadOnlyList<FunnelStep> Steps { get; }
}
