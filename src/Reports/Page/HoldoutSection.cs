using MbiSbm.Analysis;
using MbiSbm.Input;
using MbiSbm.Model;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>Which level predicts hidden edges best, and whether Leiden does better.</summary>
internal static class HoldoutSection
{
    private const string Gain =
        "Gain is how well a fit without a fifth of the edges predicts them, in nats for each edge over degrees alone. "
        + "Spread is its standard deviation over the draws.";

    public static Section Of(ReportContent content) =>
        Section.Of(content.Fit is null ? "Hidden edges" : "Which level", [Finding(content.Holdout)], [Table(content)]);

    public static ResultTable? Table(ReportContent content) =>
        content switch
        {
            { Holdout: [] } => null,
            { Fit.Summary: { Levels: { } sizes, LevelsStability: { } stable } } => new ResultTable(
                "levels",
                $"The levels. {Gain} Stability is that of the pages alone: how often one stays in its community.",
                ["Level", "Communities", "Gain", "Spread", "Leiden's gain", "Stability", "Selected by"],
                [
                    .. sizes.Zip(content.Holdout, stable).Select((level, at) => (Cell[])
                    [
                        at + 1,
                        level.First,
                        Cell.Of(level.Second.Gain),
                        Cell.Of(level.Second.Spread),
                        Cell.Of(Leiden(content.Holdout)?.Gain),
                        Cell.Of(level.Third, "0.00"),
                        Invariant($"k = {level.First}"),
                    ]),
                ]
            ).WithoutEmptyColumns(),
            _ => new(
                "holdout",
                Gain,
                ["Method", "Level", "Communities", "Gain", "Spread"],
                [
                    .. content.Holdout.Select(row =>
                        (Cell[])[row.Method, row.Level, row.K, Cell.Of(row.Gain), Cell.Of(row.Spread)]
                    ),
                ]
            ),
        };

    public static string? Finding(IReadOnlyList<Holdout> rows)
    {
        if (rows is not [Holdout first, ..])
        {
            return null;
        }

        Holdout best = rows.TakeWhile((row, at) => row.Level == at + 1).MaxBy(row => row.Gain)!;
        if (rows.All(row => row.Gain <= Math.Max(0.001, row.Spread ?? 0)))
        {
            return "No division of the pages predicts hidden edges better than degrees alone.";
        }

        return Invariant($"Level {best.Level} predicts hidden edges best, with a gain of {best.Gain:0.000}.")
            + (
                Leiden(rows) is not { } leiden ? ""
                : Invariant($" Leiden, by plain modularity, gains {leiden.Gain:0.000}")
                    + (
                        leiden.Gain > best.Gain ? ", so it predicts better than any level."
                        : leiden.Gain > first.Gain ? ", so it predicts better than level 1."
                        : "."
                    )
            );
    }

    private static Holdout? Leiden(IReadOnlyList<Holdout> rows) =>
        rows.Skip(1).FirstOrDefault(row => row.Level == 1 && row.Method == Method.Modularity.Name());
}
