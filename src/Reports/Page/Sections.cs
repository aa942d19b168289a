using MbiSbm.Analysis;
using MbiSbm.Graph;

namespace MbiSbm.Reports;

/// <summary>Decides what a report shows, and in what order.</summary>
public static class Sections
{
    private const string Flattery =
        "Where a user's label and location both come from the IP address, as in the paper, the scores flatter every "
        + "method that uses the users' locations. The row without covariates is the fair test of the edges.";

    /// <summary>What was found and whether to trust it come first, and the method's details last.</summary>
    internal static (Section Lead, List<Section> Others) Of(ReportContent content)
    {
        CommunitySections? found = content.Fit is null ? null : new(content.Fit, content);
        string? undated = content is { Fit: not null, Dates: null } ? "The data has no dates." : null;
        string? doubts = content.Warnings.Count switch
        {
            0 => null,
            1 => "Read the warning below.",
            int count => $"Read the {count} warnings below.",
        };
        Section lead = Section.Of(
            "",
            found is null
                ? [.. content.Studies.Select(StudyWording.Finding)]
                : [string.Join(' ', Findings.Found(content).Append(doubts))],
            [found?.Overview]
        );
        Section?[] others =
        [
            HoldoutSection.Of(content),
            content.Change is { } change ? ChangeSections.Of(change) : null,
            found?.Slices is { } slices ? PeriodSection.Of(slices, found.Names) : null,
            found?.Search(),
            found?.Members(),
            found?.Explained(),
            found?.Pictures(),
            content.Network is { } network ? Data(network, content) : null,
            .. content.Fit is { } fitted ? OfFit(fitted, content) : [],
            FilterSection.Of(content),
            .. content.Studies.Select(study =>
                Section.Of(
                    $"Study: {study.Name}",
                    [study.Description, found is null ? null : StudyWording.Finding(study)],
                    [StudyTables.Means(study)],
                    [.. StudyFigures.Of(study)]
                )
            ),
            content is { Fit: { } fit, Design: { } design } ? Methods.Of(content, fit, design) : null,
        ];
        return (
            lead with
            {
                Warnings = content.Notices,
                HasExplorer = found is not null,
                Verdict = content.Verdict,
                Notes = [.. Findings.When(content).Append(undated).OfType<string>()],
            },
            [.. Trust(content), .. others.OfType<Section>().Where(section => !section.IsEmpty)]
        );
    }

    /// <summary>The tables that the terminal shows too.</summary>
    public static IEnumerable<ResultTable> Headline(ReportContent content) =>
        new[]
        {
            content.Network is { } network ? DatasetTables.Dataset(network) : null,
            Accuracy(content),
            HoldoutSection.Table(content),
            FilterSection.Table(content),
        }.OfType<ResultTable>().Concat(content.Studies.Select(StudyTables.Means));

    private static ResultTable? Accuracy(ReportContent content) =>
        content.Fit?.Summary is { MatchedNmi: not null } fit
            ? FitTables.Accuracy([fit, .. content.Comparisons], content.Paper)
            : null;

    private static Section[] Trust(ReportContent content) =>
        content is { Fit: null, Warnings: [] }
            ? []
            :
            [
                Section.Of(
                    "How far to trust it",
                    [content.Warnings is [] ? "There are no warnings." : null, .. Findings.Trust(content)],
                    []
                ) with { Warnings = content.Warnings },
            ];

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
        Network network = fitted.Network;
        FitSummary fit = fitted.Summary;
        return
        [
            Section.Of(
                "Accuracy",
                [network.Users.HasLabels && network.Users.HasLocations ? Flattery : null],
                [Accuracy(content)],
                network.HasLabels ? MatrixFigures.Confusion(confusion, fit.K) : null
            ),
            Section.Of("Pages in doubt", [], [FitTables.LeastSure(fitted), FitTables.AgainstLabel(fitted, confusion)]),
            Section.Of(
                "The fit",
                [Findings.How(fit), fit.KWasChosen ? null : $"K = {fit.K} {origin}, so no other K was scored."],
                [CovariateTables.Contributions(fit)]
            ),
        ];
    }
}
