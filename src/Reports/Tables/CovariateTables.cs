using MbiSbm.Analysis;
using MbiSbm.Input;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The tables that say what the covariates show, and what they did.</summary>
internal static class CovariateTables
{
    public static ResultTable Marks(FitSummary fit) =>
        new ResultTable(
            "marks",
            "What marks the community: its most distinctive features, with the share of its nodes that have each, and "
                + "when in the day its users edit.",
            ["Community", "Features", "Busiest hours, UTC"],
            [
                .. (fit.Marks ?? [])
                    .Where(marks => marks.Features.Count > 0 || marks.Rhythm is not null)
                    .Select(marks =>
                        (Cell[])
                            [
                                Cell.OfCommunity(marks.Community - 1),
                                string.Join(
                                    "; ",
                                    marks.Features.Select(mark => Invariant($"{mark.Feature} ({mark.Share:0%})"))
                                ),
                                marks.Rhythm is { } rhythm ? BusiestHours(rhythm) : "",
                            ]
                    ),
            ]
        ).WithoutEmptyColumns();

    public static ResultTable Contributions(FitSummary fit) =>
        new(
            "contributions",
            "What each covariate adds to the edges, as the only one: the change in the edges' evidence, and the nodes "
                + "that change community.",
            ["Covariate", "Side", "Evidence", "Nodes moved"],
            [
                .. (fit.Contributions ?? []).Select(one =>
                    (Cell[])
                        [
                            one.Name,
                            $"{one.Side.Name()}s",
                            Cell.Of(one.EvidenceGain, "+0.0%;−0.0%;0%"),
                            Cell.Of(one.Moved, "0.0%"),
                        ]
                ),
            ]
        );

    /// <summary>The eight hours in a row with the most activity, and their share of it.</summary>
    public static string BusiestHours(IReadOnlyList<double> rhythm)
    {
        double From(int first) => Enumerable.Range(first, 8).Sum(hour => rhythm[hour % 24]);
        int start = Enumerable.Range(0, 24).MaxBy(From);
        return Invariant($"{start:00}:00–{(start + 8) % 24:00}:00 ({From(start):0%})");
    }
}
