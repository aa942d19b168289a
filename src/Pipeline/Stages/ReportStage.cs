using MbiSbm.Analysis;
using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>The report, from the files that the other stages wrote.</summary>
internal sealed class ReportStage(RunState state) : Stage
{
    public const string StageName = "report";
    public const string Folder = "report";
    public const string ActivityFile = $"{Folder}/activity.json";
    public const string FontKey = "the font";
    public const string SyntheticNotice =
        "The data is synthetic. It shows how the method works, and says nothing about any real wiki.";

    public const string NamesNotice =
        "This report holds the names of editors' accounts, as its recipe asks. Treat it as personal data.";

    private static readonly string[] Linked =
    [
        .. FitFolder.Files.Select(file => $"{ModelStage.Folder}/{file}"),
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
            (FontKey, state.Host.Set(Typeface.Variable) is { } font && File.Exists(font) ? Hashes.OfFile(font) : null),
            ("the warnings", Manifest.Warnings),
            ("the edits", Manifest.Ingested?.Digest),
            ("the fits", state.KeyOf(ModelStage.StageName)),
            ("the scheduled runs", state.OutputsOf(ModelStage.StageName)?.GetValueOrDefault(ModelStage.ChangeFile)),
            ("the slices", state.OutputsOf(SlicesStage.StageName)),
            ("the studies", state.OutputsOf(StudiesStage.StageName)),
        ];

    public override Task RunAsync(string folder)
    {
        ReportContent content = Content(state.Host.Events.Warn);
        Activity[]? activity =
            NetworkEdits.Of(state) is { } edits ? NetworkEdits.Activity(edits, content.Fit!) : Recorded;
        NodeFact[] history = NodeHistory.Read(state.PathOf(GraphStage.Folder), state.Network);
        content = content with { Activity = activity, Fit = content.Fit!.WithHistory(history) };
        content = state.Analysis.EditorNames == true ? WithNames(content) : content;
        Report.Write(content, Path.Combine(folder, Folder), state.Host.Typeface);
        if (activity is not null)
        {
            JsonFile.Write(Path.Combine(folder, ActivityFile), activity);
        }

        return Task.CompletedTask;
    }

    /// <param name="warn">Is told of the recipe's names that cannot be used.</param>
    public ReportContent Content(Action<string>? warn = null)
    {
        AnalysisSettings analysis = state.Analysis;
        IngestSummary? summary = Summary;
        string fits = state.PathOf(ModelStage.Folder);
        FittedNetwork fit = FitFolder.Read(state.Network, fits);
        return new(analysis.Name)
        {
            Network = state.Network,
            Fit = fit,
            GivenNames = GivenNames(fit, warn),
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
            Files = [.. Linked.Concat(analysis.Slices is null ? [] : SlicesStage.Files).Select(file => $"../{file}")],
            Slices = analysis.Slices is null ? null : SliceResults.Read(state.PathOf(SlicesStage.Folder)),
            Design = RunDesign.Of(Manifest, summary),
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
            Filters = FilterFiles.Read(state.PathOf(StudiesStage.FiltersFolder)),
            Change = ModelStage.ChangeIn(state.Folder),
            Notices =
            [
                .. new[]
                {
                    analysis.Synthetic ? SyntheticNotice : null,
                    summary is { Complete: false }
                        ? $"The dataset is incomplete: {summary.FailedPages.Count.Of("page")} could not be fetched."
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

    /// <summary>What the recipe calls communities, each of which it knows by a page.</summary>
    private Dictionary<int, string> GivenNames(FittedNetwork fit, Action<string>? warn)
    {
        Dictionary<int, string> names = [];
        foreach ((string title, string name) in state.Analysis.Names ?? [])
        {
            string wanted = Titles.Spaced(title);
            int page = Array.FindIndex(
                Partition.IdsOf(fit.Network)[0],
                id => id == title || id == wanted || id.Split(':', 2)[^1] == wanted
            );
            if (page < 0 || !names.TryAdd(fit.Communities[0][page], name))
            {
                string why = page < 0 ? "is not in the network" : "is in a community that has a name already";
                warn?.Invoke(
                    $"[report] `names`: the page {Table.Quote(title)} {why}, so {Table.Quote(name)} is not used."
                );
            }
        }

        return names;
    }

    /// <summary>The kind is the one that the network was built with, and the store knows it less well.</summary>
    private ReportContent WithNames(ReportContent content)
    {
        string?[]? kinds = content.Fit!.Facts.FirstOrDefault(fact => fact.Fact == Fact.Kind)?.Words;
        int[] rows = StoreRows.OfUsers(state.Folder, Partition.IdsOf(state.Network)[1]) ?? [];
        string?[] names = new StoreKeys(state.NeededStorePath).AccountNames(rows);
        string registered = EditorKind.Registered.Name();
        return content with
        {
            AccountNames =
                [
                    .. state.Network.Users.Select(
                        (_, user) => kinds?[user] == registered ? names.ElementAtOrDefault(user) : null
                    ),
                ],
            Notices = [.. content.Notices, NamesNotice],
        };
    }

    private IEnumerable<string> Credits() =>
        new[]
        {
            RunDesign.IsOfWikimedia(Manifest)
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
