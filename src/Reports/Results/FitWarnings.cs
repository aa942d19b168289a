using MbiSbm.Graph;
using MbiSbm.Model;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The reasons not to take a fit at its word, as sentences.</summary>
internal static class FitWarnings
{
    /// <summary>
    /// A community is unstable if its nodes stay with it in a smaller share of the refits, on average.
    /// </summary>
    private const double LeastStability = 0.8;

    /// <summary>Covariates that move this share of the nodes have an answer of their own.</summary>
    private const double MostRedrawn = 1.0 / 3;

    /// <summary>So many editors are few in any community.</summary>
    private const int Few = 3;

    /// <summary>So many are few if they are also at most a fiftieth of its editors.</summary>
    private const int FewAmongMany = 10;

    /// <summary>Those that the fit itself knows of.</summary>
    public static IEnumerable<string> Of(Fit fit)
    {
        foreach (
            IGrouping<(Side, string), UnusedCovariate> alike in fit.SetAside.GroupBy(one => (one.Side, one.Reason))
        )
        {
            (Side side, string reason) = alike.Key;
            yield return $"Of the {side.Name()}s' covariates, {Listed(alike.Select(one => one.Name))} took no part: "
                + $"{(alike.Count() > 1 ? "each" : "it")} {reason}.";
        }

        if (fit.Redrawn >= MostRedrawn)
        {
            yield return Invariant(
                $"The covariates redraw the communities: {fit.Redrawn:0%} of the nodes are elsewhere than "
            ) + "the edges alone put them. Compare a fit without covariates.";
        }

        if (fit.Rival is { } rival)
        {
            double moved = Contingency.Between(fit.Labels, rival).Misclassification();
            yield return Invariant($"A different answer came close, with {moved:0%} of the nodes elsewhere. ")
                + "Another seed or a little more data may give that one.";
        }
    }

    /// <summary>Those that its refits and sub-communities add.</summary>
    public static IEnumerable<string> Of(FittedNetwork fitted, Stability stability, Subcommunities parts)
    {
        int[] communities = [.. fitted.Communities.SelectMany(side => side).Distinct().Order()];
        foreach (int community in communities.Where(community => fitted.MeanStability(community) < LeastStability))
        {
            yield return $"Community {community + 1} is unstable: when the edges are resampled, its nodes stay with it "
                + Invariant($"in {fitted.MeanStability(community):0%} of the refits.");
        }

        foreach (string warning in Concentrated(fitted))
        {
            yield return warning;
        }

        if (stability.Refits < Stability.MostRefits)
        {
            yield return $"The network is large, so stability rests on {stability.Refits} refits in place of "
                + $"{Stability.MostRefits}, and a community has at most {parts.Most} sub-communities.";
        }

        if (parts.Unsearched.Count > 0)
        {
            yield return Invariant($"No sub-communities were sought in a community of over ")
                + Invariant($"{Subcommunities.LargestSearched:N0} edges: ")
                + $"{Listed(parts.Unsearched.Select(community => $"{community + 1}"))}.";
        }
    }

    private static IEnumerable<string> Concentrated(FittedNetwork fitted)
    {
        Adjacency links = fitted.Network.Links(Side.User);
        foreach (IGrouping<int, int> users in fitted.Members(Side.User).OrderBy(users => users.Key))
        {
            int[] edges =
            [
                .. users
                    .Select(user => links.Of(user).ToArray().Count(page => fitted.Communities[0][page] == users.Key))
                    .OrderDescending(),
            ];
            (long all, long held, int count) = (edges.Sum(), 0, 0);
            while (count < edges.Length && 2 * held <= all)
            {
                held += edges[count++];
            }

            if (all > 0 && count <= Math.Clamp(edges.Length / 50, Few, FewAmongMany))
            {
                yield return Invariant($"Community {users.Key + 1} rests on few editors: {count} of its ")
                    + Invariant($"{edges.Length:N0} {(count == 1 ? "holds" : "hold")} {(double)held / all:0%} of its ")
                    + "edges, so it may show their habits more than a community's.";
            }
        }
    }

    private static string Listed(IEnumerable<string> names) => string.Join(", ", names);
}
