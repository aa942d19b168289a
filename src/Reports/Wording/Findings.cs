using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>What a report found, in plain sentences.</summary>
public static class Findings
{
    public static List<string> Of(ReportContent content) =>
        [
            .. Found(content),
            .. content.Fit is { } fitted ? [How(fitted.Summary)] : Array.Empty<string>(),
            .. When(content),
            .. Trust(content),
            .. new[] { HoldoutSection.Finding(content.Holdout), FilterSection.Finding(content) }.OfType<string>(),
            .. content.Studies.Select(StudyWording.Finding),
        ];

    internal static IEnumerable<string> Found(ReportContent content) =>
        new[]
        {
            content.Fit is { } found ? Communities(found) : null,
            content.Fit is { K: > 1, Summary: { Explanations: not null, HasStructure: not false } } told
                ? Explained(told)
                : null,
        }.OfType<string>();

    internal static IEnumerable<string> When(ReportContent content) =>
        new[]
        {
            content.Dates is (string first, string last) ? $"The edits date from {first} to {last}." : null,
            content.Change is { Pages: { } pages } change
                ? $"Since the run of {change.History[^2].Run}, {ChangeSections.Tell(pages, change.Users)}"
                : null,
            content.Slices is { } slices ? PeriodSection.Finding(slices.Periods) : null,
        }.OfType<string>();

    internal static IEnumerable<string> Trust(ReportContent content) =>
        new[]
        {
            content.Fit is { } tested ? Chance(tested.Summary) : null,
            content.Fit is { Stability: not null, K: > 1 } stable ? Stability(stable) : null,
            content.Fit is { } sure ? Confidence(sure) : null,
            content.Fit is { } scored ? Accuracy(scored.Summary, content.Comparisons) : null,
        }.OfType<string>();

    private static string Communities(FittedNetwork fitted)
    {
        Network network = fitted.Network;
        FitSummary fit = fitted.Summary;
        string among = $"{network.Pages.Count.Of("page")} and {network.Users.Count.Of("user")}, joined by "
            + network.EdgeCount.Of("edge");
        int found = fitted.Communities.SelectMany(side => side).Distinct().Count();
        return fit is { K: 1, HasStructure: false }
            ? $"The network has {among}."
            : $"The {among}, fall into {found} matched {(found == 1 ? "community" : "communities")}"
                + (found < fit.K && !fit.KWasChosen ? $" of the {fit.K} that were asked for." : ".");
    }

    internal static string How(FitSummary fit) =>
        $"The method is {Methods.InFull(fit.Method.Name())}, with "
        + (fit.CovariatesUsed ?? fit.Covariates) switch
        {
            Covariates.None => "the edges alone.",
            Covariates.Both => "both sides' covariates.",
            Covariates side => $"the {side.Name()}' covariates.",
        }
        + (fit.KWasChosen ? " The number of communities was chosen from the data." : "")
        + (
            fit is { Holdout: null, Levels: [_, int next, ..] }
                ? Invariant($" A finer level has {next:N0} communities, which --k {next} makes the answer.")
                : ""
        );

    private static string Explained(FittedNetwork fitted)
    {
        Explanation[] leading = Explanation.Leading(fitted.Summary.Explanations!, fitted.Network);
        if (leading is not [Explanation best, ..])
        {
            return "No plain attribute of the pages or the users predicts them much better than guessing.";
        }

        string what = best.Attribute switch
        {
            Fact.Degree => "activity",
            Fact.FirstEdit => "age",
            Fact other => $"the {other.Name()}",
        };
        Explanation? next = leading.Skip(1).FirstOrDefault(one => one.Attribute is Fact.Degree or Fact.FirstEdit);
        return $"Of the plain attributes, {what} goes with them most: {Tell(best)}."
            + (next is null ? "" : $" Also, {Tell(next)}.");
    }

    private static string? Chance(FitSummary fit) =>
        fit.Structure switch
        {
            { ByModel: true } =>
                "The edges are too faint for the search, but the model's evidence for the communities is more than "
                    + "twice what degrees alone could give.",
            { Shuffled: [_, ..] shuffled } tested =>
                Invariant($"The search reached a modularity of {tested.Evidence:0.000}. It reached at most ")
                    + Invariant($"{shuffled.Max():0.000} in {shuffled.Count} shuffled ")
                    + $"{(shuffled.Count == 1 ? "network" : "networks")} of the same degrees"
                    + (
                        tested.ShuffledInTime is { } inTime
                            ? Invariant($", and {inTime.Max():0.000} in {inTime.Count} that also kept time.")
                            : "."
                    ),
            _ => null,
        };

    private static string? Accuracy(FitSummary fit, IReadOnlyList<FitSummary> others)
    {
        if (fit.MatchedNmi is not { } nmi)
        {
            return null;
        }

        static string Baseline(FitSummary other) => other.Method == Method.Bisc ? "spectral clustering" : "k-means";
        string[] baselines =
        [
            .. others
                .Where(other =>
                    other.Method != fit.Method
                    && other.MatchedNmi is not null
                    && (
                        other.Method == Method.Bisc
                        || (other.Method == Method.Kmeans && other.Covariates == fit.Covariates)
                    )
                )
                .Select(other => Invariant($"{Baseline(other)} gives {other.MatchedNmi:0.000}")),
        ];
        double misplaced = fit.Misclassification.GetValueOrDefault() * fit.ScoredNodes;
        return Invariant($"Against the labels, matched NMI is {nmi:0.000}, ")
            + Invariant($"with {misplaced:N0} of {fit.ScoredNodes.Of("node")} misplaced.")
            + (baselines.Length > 0 ? $" For comparison, {string.Join(" and ", baselines)}." : "")
            + (
                fit.PinnedNodes > 0
                    ? Invariant($" The {fit.PinnedNodes:N0} pinned nodes are left out of every score.")
                    : ""
            );
    }

    private static string? Confidence(FittedNetwork fitted)
    {
        FitSummary fit = fitted.Summary;
        double sure =
            (double)fitted.Confidence.Sum(side => side.Count(probability => probability >= 0.9))
            / fitted.Network.NodeCount;
        return fit.Parameters is null || fit.K == 1
            ? null
            : Invariant($"The model gives {sure:0%} of the nodes a probability of 0.9 or more for their community.");
    }

    private static string Stability(FittedNetwork fitted)
    {
        double stable =
            (double)fitted.Stability!.Sum(side => side.Count(share => share >= 0.9)) / fitted.Network.NodeCount;
        return Invariant($"In {fitted.Summary.Refits} refits on resampled edges, {stable:0%} of the nodes stayed with ")
            + "their community at least nine times in ten.";
    }

    /// <summary>An explanation's figures, as the end of a sentence.</summary>
    private static string Tell(Explanation one)
    {
        string what = (one.Side, one.Attribute) switch
        {
            (Side.Page, Fact.Degree) => "a page's number of editors",
            (Side.User, Fact.Degree) => "a user's number of pages",
            (_, Fact.FirstEdit) => $"the date of a {one.Side.Name()}'s first edit",
            _ => $"a {one.Side.Name()}'s {one.Attribute.Name()}",
        };
        return Invariant(
            $"{what} alone predicts its community {one.Accuracy:0%} of the time, against {one.Baseline:0%} by guessing"
        );
    }
}
