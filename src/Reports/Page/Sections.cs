using MbiSbm.Graph;

namespace MbiSbm.Reports;

/// <summary>Decides what a report shows, and in what order.</summary>
public static class Sections
{
    private const string Flattery =
        "Where a user's label and location both come from the IP address, as in the paper, the scores flatter every "
        + "method that uses the users' locations. The row without covariates is the fair test of the edges.";

    internal static List<Section> Of(ReportContent content) =>
        [
            .. (
                (IEnumerable<Section>)
                    [
                        .. content.Change is { } change ? [Changes(change)] : Array.Empty<Section>(),
                        .. content.Network is { } network ? [Data(network, content)] : Array.Empty<Section>(),
                        .. content.Fit is { } fitted ? OfFit(fitted, content) : [],
                        .. content.Studies.Select(study =>
                            Section.Of(
                                $"Study: {study.Name}",
                                [study.Description],
                                [StudyTables.Means(study)],
                                [.. StudyFigures.Of(study)]
                            )
                        ),
                    ]
            ).Where(section => section.Tables.Count + section.Figures.Count > 0),
        ];

    /// <summary>The tables that the terminal shows too.</summary>
    public static IEnumerable<ResultTable> Headline(ReportContent content) =>
        new[] { content.Network is { } network ? DatasetTables.Dataset(network) : null, Accuracy(content) }
            .OfType<ResultTable>()
            .Concat(content.Studies.Select(StudyTables.Means));

    private static ResultTable? Accuracy(ReportContent content) =>
        content.Fit?.Summary is { MatchedNmi: not null } fit
            ? FitTables.Accuracy([fit, .. content.Comparisons], content.Paper)
            : null;

    private static Section Data(Network network, ReportContent content) =>
        Section.Of(
            "The data",
            [],
            [
                DatasetTables.Dataset(network),
                DatasetTables.Funnel(content.Funnel),
                DatasetTables.FunnelByLabel(content.FunnelByLabel),
                DatasetTables.Editors(content.Editors),
            ]
        );

    private static Section[] OfFit(FittedNetwork fitted, ReportContent content)
    {
        Confusion confusion = new(fitted);
        string origin = content.KIsOfLabels ? "is the number of labels in the network" : "was given";
        (Network network, FitSummary fit) = (fitted.Network, fitted.Summary);
        return
        [
            Section.Of(
                "Accuracy",
                [network.Users.HasLabels && network.Users.HasLocations ? Flattery : null],
                [Accuracy(content)],
                network.HasLabels ? MatrixFigures.Confusion(confusion, fit.K) : null
            ),
            Section.Of(
                "The communities",
                [fit.K > Palette.Count ? $"Communities after the first {Palette.Count} share one grey." : null],
                [FitTables.Communities(fitted), CovariateTables.Marks(fit), FitTables.Subcommunities(fitted)],
                CurveFigures.Rhythms(fit),
                MapFigure.Of(fitted),
                NetworkFigure.Of(fitted),
                MatrixFigures.Adjacency(fitted)
            ),
            Section.Of("Pages in doubt", [], [FitTables.LeastSure(fitted), FitTables.AgainstLabel(fitted, confusion)]),
            Section.Of(
                "The fit",
                [fit.KScores.Count == 0 ? $"K = {fit.K} {origin}, so no other K was scored." : null],
                [CovariateTables.Contributions(fit), FitTables.Starts(fit)],
                CurveFigures.Convergence(fit),
                CurveFigures.ChoiceOfK(fit)
            ),
        ];
    }

    private static Section Changes(RunChange change)
    {
        Cell[][] Row(string side, SideChange? counts) =>
            counts is null
                ? []
                :
                [
                    [side, counts.Came, counts.Went, counts.Moved, counts.Stayed],
                ];
        return Section.Of(
            "What changed",
            [change.MovedPages.Count > 0 ? $"Pages that moved include {string.Join("; ", change.MovedPages)}." : null],
            [
                new(
                    "changes",
                    "Nodes since the run before. Communities keep their numbers and colours.",
                    ["Side", "Came", "Went", "Moved", "Stayed"],
                    [.. Row("pages", change.Pages), .. Row("users", change.Users)]
                ),
            ],
            CurveFigures.OverTime(change.History)
        );
    }
}
