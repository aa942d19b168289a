using MbiSbm.Analysis;

namespace MbiSbm.Reports;

/// <summary>What changed, in a scheduled run's report and on the page of the whole schedule.</summary>
public static class ChangeSections
{
    /// <summary>Writes the page of a schedule, with links to the snapshots that are kept.</summary>
    public static void WriteTimeline(
        string title,
        RunChange change,
        FitSummary fit,
        IReadOnlyList<string> notices,
        Func<string, string?> reportOf,
        string folder,
        Typeface typeface
    )
    {
        IReadOnlyList<RunPoint> history = change.History;
        static Cell Count(int? count) => Cell.Of(count, "N0");
        static Cell[] Side(SideChange? side) => [Count(side?.Came), Count(side?.Went), Count(side?.Moved)];
        ResultTable runs = new ResultTable(
            "runs",
            "The runs, newest first. Those that are kept link to their reports. Agreement is the matched NMI with "
                + "the run before.",
            [
                "Run",
                "Communities",
                "Pages came",
                "Pages went",
                "Pages moved",
                "Users came",
                "Users went",
                "Users moved",
                "Agreement",
            ],
            [
                .. history
                    .Reverse()
                    .Select(run =>
                        (Cell[])
                            [
                                new(run.Run) { Links = [new(run.Run, reportOf(run.Run))] },
                                Count(run.Sizes?[0].Length),
                                .. Side(run.Pages),
                                .. Side(run.Users),
                                Cell.Of(run.Agreement),
                            ]
                    ),
            ]
        ).WithoutEmptyColumns();
        ResultTable names = new(
            "names",
            "The communities, as the last run names them. Each keeps its number and colour from run to run.",
            ["Community", "Name"],
            [.. (fit.Names ?? []).Select((name, number) => (Cell[])[Cell.OfCommunity(number), name])]
        );
        Section lead = Section.Of(
            "",
            [
                history.Count == 1
                    ? $"There has been one run, {history[0].Run}."
                    : $"There have been {history.Count} runs, from {history[0].Run} to {history[^1].Run}.",
            ],
            [names]
        );
        Section[] sections =
        [
            PeriodSection.Of(
                [.. history.Select(run => run.Period).OfType<Period>()],
                "A period is the window of a run. A community keeps its number here while it lasts."
            ),
            Section.Of("The runs", [], [runs], CurveFigures.OverTime(history)),
        ];
        new HtmlPage(
            "Communities over time",
            title,
            lead with { Warnings = notices },
            Array.FindAll(sections, section => !section.IsEmpty)
        ).Write(folder, typeface);
    }

    internal static Section Of(RunChange change) =>
        Section.Of(
            "What changed",
            [change.MovedPages.Count > 0 ? $"Pages that moved include {string.Join("; ", change.MovedPages)}." : null],
            [
                Counts(
                    "Nodes since the run before. Communities keep their numbers and colours.",
                    change.Pages,
                    change.Users
                ),
            ],
            CurveFigures.OverTime(change.History)
        );

    internal static ResultTable Counts(string caption, SideChange? pages, SideChange? users)
    {
        static Cell[][] Row(string side, SideChange? counts) =>
            counts is null
                ? []
                : [[side, counts.Came, counts.Went, counts.Moved, counts.Stayed]];
        return new(
            "changes",
            caption,
            ["Side", "Came", "Went", "Moved", "Stayed"],
            [.. Row("pages", pages), .. Row("users", users)]
        );
    }

    /// <summary>The end of a sentence. The users are null if they could not be followed.</summary>
    internal static string Tell(SideChange? pages, SideChange? users)
    {
        static string Counts(SideChange? side) =>
            side is null
                ? "not followed"
                : FormattableString.Invariant($"{side.Came:N0} came, {side.Went:N0} went and {side.Moved:N0} moved");
        return $"pages: {Counts(pages)}; users: {Counts(users)}.";
    }
}
