using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// In sparse edges with a few faint communities, any search for high modularity cuts the noise, and misses them. Belief
/// propagation sums over the labels in place of choosing them, and still finds them (Decelle and others 2011). So
/// there the paper's model is tried, with the covariates, and its answer stands if chance could not have given it.
/// </summary>
internal static class FaintEdges
{
    /// <summary>The numbers of communities that are tried beyond the best so far.</summary>
    private const int Patience = 3;

    /// <summary>Evidence must be this multiple of what the misfit at the hubs and the parameters could give.</summary>
    private const double Margin = 2;

    /// <summary>The paper's model from a cut. Null unless there is room for it, and the data bears it out.</summary>
    public static Estimate? Fit(Problem problem, Grouping cut)
    {
        problem = problem.At(cut.Count);
        if (!PapersModel.Suits(problem, isNeeded: true) || problem.Options.Shares == true)
        {
            return null;
        }

        Estimate fit = new LastStep(problem, cut.Of, hasShares: false) { IsFaint = true }.Run();
        Grouping pages = new(fit.Memberships.Hardened()[0], fit.K);

        // Users who edit every page set the others apart, and that divides no pages.
        bool dividesPages = pages.Sizes().Max() < MergeTree.Whole * pages.Of.Length;
        bool FitsUsers() => !new Mixing(problem.Edges, pages).FavoursShares();
        return dividesPages && AreBeyondChance(problem, fit) && FitsUsers() ? fit : null;
    }

    /// <summary>The fit with the most evidence among a tree's cuts, if any stands and leaves none empty.</summary>
    public static Estimate? Likeliest(Problem problem, Division division, int least, int most)
    {
        Estimate? best = null;
        for (int count = Math.Max(2, least); count <= Math.Min(most, (best?.K ?? least) + Patience); count++)
        {
            Estimate? next = Fit(problem, division.Cut(count));
            bool isFull = next?.Memberships.Hardened()[0].Distinct().Count() == count;
            best = isFull && next!.Evidence > (best?.Evidence ?? 0) ? next : best;
        }

        return best;
    }

    public static bool AreBeyondChance(Problem problem, Estimate fit) =>
        fit is { Concentration: null, Converged: true }
        && fit.Evidence > Margin * (Misfit(problem.Network) + problem.Penalty(3 * fit.K));

    /// <summary>
    /// The log-likelihood that degrees alone leave unexplained: Σ p log(p/x) − p + x over all pairs. The model expects
    /// x = d d′/E edges between two nodes, but a real edge is there only once, with a chance near p = 1 − e⁻ˣ. This
    /// misfit at the hubs is what passes for communities in a shuffled network.
    /// </summary>
    private static double Misfit(Network network)
    {
        static KeyValuePair<int, int>[] Degrees(Adjacency links) =>
            [.. Enumerable.Range(0, links.Count).CountBy(links.Degree).Where(one => one.Key > 0)];
        KeyValuePair<int, int>[] users = Degrees(network.Links(Side.User));
        return Degrees(network.Links(Side.Page)).Sum(pages => users.Sum(others =>
        {
            double expected = (double)pages.Key * others.Key / network.EdgeCount;
            double chance = 1 - Math.Exp(-expected);
            return ((chance * Math.Log(chance / expected)) - chance + expected) * pages.Value * others.Value;
        }));
    }
}
