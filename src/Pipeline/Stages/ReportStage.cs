using MbiSbm.Analysis;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>The report, from the files that the other stages wrote.</summary>
internal sealed class ReportStage(RunState state) : Stage
{
    public const string StageName = "report";
    public const string Folder = "report";
    public const string ActivityFile = $"{Folder}/activity.json";
    public const string SyntheticNotice =
        "The data is synthetic. It shows how the method works, and says nothing about any real wiki.";

    private static readonly string[] Linked =
    [
        $"{ModelStage.Folder}/{NodeFile.Communities.Name}",
        $"{ModelStage.Folder}/{NodeFile.Levels.Name}",
        $"{ModelStage.Folder}/{NodeFile.Detail.Name}",
        $"{ModelStage.Folder}/{FitFolder.SummaryFile}",
        .. ((string[])["edges", "pages", "users"]).Select(table => $"{GraphStage.Folder}/{table}.csv"),
        Manifest.FileName,
    ];

    public override string Name => StageName;

    public override string[] Outputs => [Folder];

    /// <summary>For verifying a run without its store: the activity that it recorded.</summary>
    public Activity[]? Recorded { get; init; }

    private Manifest Manifest => state.Manifest;

    private IngestSummary? Summary =>
        Manifest.Ingested is null ? null : JsonFile.ReadIfThere<IngestSummary>(state.PathOf(IngestSummary.FileName));

    public override IEnumerable<(string, object?)> Dependencies() =>
        [
            ("the recipe", Manifest.RecipeText + state.Analysis.Name),
            (
                "the sources",
                new object?[]
                {
                    string.Concat(Sources()),
                    Summary is { } summary ? summary with { Warnings = [] } : null,
                }
            ),
            ("the warnings", Manifest.Warnings),
            ("the edits", Manifest.Ingested?.Digest),
            ("the fits", state.KeyOf(ModelStage.StageName)),
            ("the scheduled runs", state.OutputsOf(ModelStage.StageName)?.GetValueOrDefault(ModelStage.ChangeFile)),
            ("the studies", state.OutputsOf(StudiesStage.StageName)),
        ];

    public override Task RunAsync(string folder)
    {
        ReportContent content = Content();
        Activity[]? activity = CommunityActivity.Of(state, content.Fit!) ?? Recorded;
        Report.Write(content with { Activity = activity }, Path.Combine(folder, Folder));
        if (activity is not null)
        {
            JsonFile.Write(Path.Combine(folder, ActivityFile), activity);
        }

        return Task.CompletedTask;
    }

    public ReportContent Content()
    {
        Analysis analysis = state.Analysis;
        IngestSummary? summary = Summary;
        string fits = state.PathOf(ModelStage.Folder);
        return new(analysis.Name)
        {
            Network = state.Network,
            Fit = FitFolder.Read(state.Network, fits),
            Comparisons =
            [
                .. Directory
                    .GetDirectories(fits)
                    .Order(StringComparer.Ordinal)
                    .Select(folder => FitFolder.Summary(folder))
                    .OrderBy(fit => fit.Method),
            ],
            Warnings = Manifest.Warnings,
            Dates = summary is { FirstEdit: { } first, LastEdit: { } last } ? (first[..10], last[..10]) : null,
            Files = [.. Linked.Select(file => $"../{file}")],
            Paper = analysis.Paper,
            Funnel = summary is null ? [] : FunnelFile.Read(state.PathOf(GraphStage.Folder)),
            FunnelByLabel = FunnelFile.ReadByLabel(state.PathOf(GraphStage.Folder)),
            KIsOfLabels = analysis.KOfLabels is not null,
            Editors = summary?.ByKind() ?? [],
            Studies =
            [
                .. analysis.Studies.Select(study =>
                    StudyFiles.Read(state.PathOf($"{StudiesStage.Folder}/{study.Name}"))
                ),
            ],
            Change = JsonFile.ReadIfThere<RunChange>(state.PathOf(ModelStage.ChangeFile)),
            Notices =
            [
                .. new[]
                {
                    analysis.Synthetic ? SyntheticNotice : null,
                    summary is { Complete: false }
                        ? $"The dataset is incomplete: {summary.FailedPages.Count} pages could not be fetched."
                        : null,
                }.OfType<string>(),
            ],
            Provenance =
            [
                (
                    "Commands",
                    "mbisbm run RECIPE makes these results, and mbisbm verify DIR computes them again without a "
                        + "network."
                ),
                ("Version", $"mbisbm {Manifest.Version}"),
                ("Seed", $"{analysis.Model.Options.Seed}"),
                .. Sources(),
            ],
            Listing = Manifest.RecipeText,
            Credits = [.. analysis.Credits, .. Credits()],
        };
    }

    private IEnumerable<string> Credits() =>
        new[]
        {
            !state.Analysis.Synthetic
            && Manifest.Ingested?.Scope.Sources.Any(source =>
                source.PageAddress?.Contains(".wik", StringComparison.Ordinal) == true
            ) == true
                ? "Edit histories: Wikimedia's wikis and their contributors, under CC BY-SA 4.0."
                : null,
            Manifest.Ingested?.Geolocation?.Credit,
        }.OfType<string>();

    /// <summary>A file is named by its hash, so the same files give the same report whenever they are read.</summary>
    private List<(string Name, string Value)> Sources()
    {
        const int Listed = 8;
        static string Short(string hash) => $"{hash[..16]}…";
        List<(string, string)> facts = [];
        if (Manifest.Ingested is { Scope.Window: { } window } ingested)
        {
            static string End(long? time, string open) => time is { } seconds ? Window.Format(seconds) : open;
            facts.Add(("Window", $"from {End(window.From, "the first edit")} to {End(window.To, "the last edit")}"));
            facts.AddRange(
                ingested
                    .Sources.Where(source => source.Live)
                    .Select(source => ("Wiki", $"{source.Origin}, read {source.ReadAt}"))
            );
            facts.AddRange(
                Summary?.Dumps?.Select(dump => ("Dump", $"{dump.Wiki}, {dump.Kind.Name()}, {dump.Date}")) ?? []
            );
            facts.AddRange(
                ingested.Geolocation is { } places
                    ? [("Geolocation", string.Join(", SHA-256 ", places.Sha256.Select(Short).Prepend(places.Name)))]
                    : []
            );
        }

        facts.AddRange(
            Manifest
                .Inputs.Take(Listed)
                .Select(input => ("Input", $"{Path.GetFileName(input.Key)}, SHA-256 {Short(input.Value)}"))
        );
        facts.AddRange(
            Manifest.Inputs.Count > Listed
                ? [("More inputs", $"{Manifest.Inputs.Count - Listed}, in manifest.json")]
                : []
        );
        return facts;
    }
}
