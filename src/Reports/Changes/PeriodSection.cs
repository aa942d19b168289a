using MbiSbm.Analysis;
using MbiSbm.Input;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The communities through time: over the slices of a run, or the windows of a schedule.</summary>
internal static class PeriodSection
{
    private const int EventsTold = 5;

    private const string Numbers =
        "The slices follow the communities above, with their numbers, names and colours. A part that stands alone for "
        + "a time has a further number. The search below gives a page's path through them.";

    /// <summary>How the communities grew and shrank comes first.</summary>
    public static Section Of(SliceResults slices, IReadOnlyList<string> names)
    {
        Section section = Of(slices.Periods, Numbers);
        return slices.Activity.Count == 0
            ? section
            : section with { Figures = [ActivityFigures.Growth(slices, names), .. section.Figures] };
    }

    public static Section Of(IReadOnlyList<Period> periods, string note) =>
        Section.Of("Through time", [Finding(periods), note], []) with
        {
            Figures = FlowFigure.Of(periods) is { } flow ? [flow] : [],
            FiguresFirst = true,
            Tables =
                [.. new[] { Events(periods), Sizes(periods), Editors(periods) }.Where(table => table.Rows.Count > 0)],
        };

    public static string Finding(IReadOnlyList<Period> periods)
    {
        string[] labels = FlowFigure.Labels(periods);
        string[] events =
            [.. periods.SelectMany((period, at) => period.Events.Select(one => $"{Tell(one)} ({labels[at]})"))];
        int found = periods.Count(period => period.State == PeriodState.Found);
        int thin = periods.Count(period => period.State == PeriodState.Thin);
        return $"Of {periods.Count.Of("period")}, {(found == 0 ? "none" : found)} "
            + $"{(found < 2 ? "has" : "have")} communities. "
            + (thin > 0 ? $"{thin} {(thin == 1 ? "is" : "are")} too thin to show them, or a split or merge. " : "")
            + events.Length switch
            {
                0 => "The data supports no birth, end, split or merge.",
                <= EventsTold => $"Community {string.Join("; ", events)}.",
                _ => Invariant($"The data supports {events.Length} births, ends, splits and merges."),
            };
    }

    private static string Tell(CommunityEvent one) =>
        $"{one.Community + 1} "
        + one.Kind switch
        {
            EventKind.Born => "was born",
            EventKind.Ended => "ended",
            EventKind.Split => $"split from {one.Other + 1}",
            _ => $"merged into {one.Other + 1}",
        };

    private static Cell Named(string[] names, int? community) =>
        community is { } number
            ? Cell.OfCommunity(number) with { Text = $"{number + 1} {names.ElementAtOrDefault(number)}" }
            : "";

    private static ResultTable Events(IReadOnlyList<Period> periods)
    {
        string[] names = Period.Names(periods);
        return new ResultTable(
            "events",
            "The changes in who edits what that are beyond chance.",
            ["From", "Event", "Community", "Other"],
            [
                .. from period in periods
                from one in period.Events
                select (Cell[])[
                    period.From[..10],
                    one.Kind.Name(),
                    Named(names, one.Community),
                    Named(names, one.Other),
                ],
            ]
        ).WithoutEmptyColumns();
    }

    private static ResultTable Sizes(IReadOnlyList<Period> periods) =>
        new(
            "periods",
            "The pages, users and edges that have an edit in each period.",
            ["From", "To", "Pages", "Users", "Edges", "Communities"],
            [
                .. periods.Select(period =>
                    (Cell[])
                        [
                            period.From[..10],
                            period.To[..10],
                            period.Size.Pages,
                            period.Size.Users,
                            period.Size.Edges,
                            period.State switch
                            {
                                PeriodState.Found => (Cell)period.Communities.Count,
                                PeriodState.Thin => "too thin to tell",
                                PeriodState state => state.Name().Replace('_', ' '),
                            },
                        ]
                ),
            ]
        );

    private static ResultTable Editors(IReadOnlyList<Period> periods)
    {
        string[] names = Period.Names(periods);
        Period[] found = [.. periods.Where(period => period.HasCommunities)];
        static int Users(Period period, int number) =>
            period.Communities.Sum(one => one.Number == number ? one.Users : 0);
        return new(
            "turnover",
            "Each community's editors who joined, stayed and left, since the last period that had communities.",
            ["Community", "From", "Editors", "Joined", "Stayed", "Left"],
            [
                .. from pair in found.Zip(found.Skip(1), (before, now) => (before, now))
                from number in pair.before.Communities.Concat(pair.now.Communities).Select(one => one.Number).Distinct()
                let stayed = pair.now.Flows.Sum(flow => flow.Before == number && flow.After == number ? flow.Users : 0)
                orderby number
                select (Cell[])
                    [
                        Named(names, number),
                        pair.now.From[..10],
                        Users(pair.now, number),
                        Users(pair.now, number) - stayed,
                        stayed,
                        Users(pair.before, number) - stayed,
                    ],
            ]
        )
        {
            MostShown = 120,
        };
    }
}
