using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The reasons not to take a fit at its word, as sentences.</summary>
public static class FitWarnings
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

    /// <summary>A warning is given for at most so many communities, and the others are counted.</summary>
    private const int MostNamed = 5;

    /// <summary>The same fit with its warnings, and if it has refits, with its communities' names.</summary>
    public static FittedNetwork Worded(this FittedNetwork fitted, Fit fit)
    {
        FitSummary summary = fitted.Summary with { Warnings = [.. Of(fit)] };
        if (summary.Refits is { } refits)
        {
            CommunityWording wording = new(fitted.Network, fitted.Facts);
            Branch[] top = new CommunityTree(fitted.Network, [fitted.Communities], fitted.K, wording.Describe).Top;
            summary = summary with
            {
                Warnings = [.. summary.Warnings, .. Of(fitted, refits, top)],
                Names = Array.ConvertAll(top, community => community.Name),
                Descriptions = Array.ConvertAll(top, community => community.Description),
            };
        }

        return fitted with { Summary = summary };
    }

    /// <summary>Those that the fit itself knows of.</summary>
    private static IEnumerable<string> Of(Fit fit)
    {
        if (fit.Structure is { Found: false } test)
        {
            yield return (fit.K > 1 ? "These communities are no better than chance" : "No communities were found")
                + Invariant($": the search reached a modularity of {test.Evidence:0.000}, against ")
                + Invariant($"{test.Shuffled.Average():0.000} in shuffled networks, ")
                + Invariant($"and {test.Threshold:0.000} was needed.")
                + (fit.K > 1 ? " Do not interpret them." : "");
        }

        if (fit.Structure is { Found: true, BeyondTime: false, ShuffledInTime: { } inTime } eras)
        {
            yield return "These communities are eras and not topics: the search reached a modularity of "
                + Invariant($"{eras.Evidence:0.000}, against {inTime.Average():0.000} in shuffles that keep each ")
                + "period's pages and editors.";
        }

        if (!fit.Converged)
        {
            yield return $"The fit did not converge in {fit.Iterations} iterations. Nodes near the borders between "
                + "communities were still moving, so treat their probabilities with care.";
        }

        foreach (
            IGrouping<(Side, string), string> alike in fit.SetAside.GroupBy(
                one => (one.Side, one.Reason),
                one => one.Name
            )
        )
        {
            (Side side, string reason) = alike.Key;
            yield return $"Of the {side.Name()}s' covariates, {string.Join(", ", alike)} took no part: "
                + $"{(alike.Count() > 1 ? "each" : "it")} {reason}.";
        }

        if (fit.Redrawn >= MostRedrawn)
        {
            yield return Invariant(
                $"The covariates redraw the communities: {fit.Redrawn:0%} of the nodes are elsewhere than "
            ) + "the edges alone put them. Compare a fit without covariates.";
        }
    }

    /// <summary>Those that its refits add.</summary>
    private static List<string> Of(FittedNetwork fitted, int refits, Branch[] communities)
    {
        IEnumerable<string> unstable =
            from mean in fitted.MeanStabilities().Index()
            where mean.Item < LeastStability
            select $"Community {mean.Index + 1} is unstable: when the edges are resampled, its nodes stay with it "
                + Invariant($"in {mean.Item:0%} of the refits.");
        List<string> warnings =
            [
                .. FirstFew([.. unstable], "are unstable"),
                .. FirstFew([.. Concentrated(communities)], "rest on few editors"),
            ];
        if (refits < Stability.MostRefits)
        {
            warnings.Add(
                $"The network is large, so stability rests on {refits} refits in place of {Stability.MostRefits}."
            );
        }

        return warnings;
    }

    private static string[] FirstFew(string[] warnings, string fault) =>
        warnings.Length <= MostNamed + 1
            ? warnings
            : [.. warnings[..MostNamed], Invariant($"{warnings.Length - MostNamed:N0} more communities {fault}.")];

    private static IEnumerable<string> Concentrated(Branch[] communities) =>
        from community in communities
        let core = community.Core()
        where core.Users > 0 && core.Users <= Math.Clamp(community.Users.Length / 50, Few, FewAmongMany)
        select Invariant($"Community {community.Number + 1} rests on few editors: {core.Users} of its ")
            + Invariant($"{community.Users.Length:N0} {(core.Users == 1 ? "holds" : "hold")} {core.Share:0%} of its ")
            + "edges, so it may show their habits more than a community's.";
}
