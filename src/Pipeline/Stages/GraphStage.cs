using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>The store's edits into a network.</summary>
internal sealed class GraphStage(RunState state) : Stage
{
    public const string StageName = "graph";
    public const string Folder = "network";

    public override string Name => StageName;

    public override string[] Outputs => [Folder];

    public override IEnumerable<(string, object?)> Dependencies() =>
        [
            ("the edits", state.Manifest.Ingested?.Digest),
            ("the store", state.Manifest.Ingested?.StoreId),
            ("[graph] or [labels]", state.Analysis.Graph),
        ];

    public override Task RunAsync(string folder)
    {
        GraphSettings settings = state.Analysis.Graph;
        Dataset dataset = state.Dataset;
        (EdgeFunnel funnel, string[] labels, Network? built, List<int> pageRows) =
            Build(dataset, state.StorePath, settings, state.Host.Cancellation);
        WarnOfUnknown("minor", settings.Minor, dataset.Summary.Unmarked, "minor");
        WarnOfUnknown("reverts", settings.Reverts, dataset.Summary.WithoutText, "reverts or undone");
        Network network = built ?? throw new InvalidDataException(WhyEmpty(funnel.Steps));
        if (settings.Has(UserCovariate.Hours) && network.Users.Counts is not { Names.Count: > 1 })
        {
            state.Host.Events.Warn("`user_covariates` has \"hours\", but the edits have no time of day.");
        }

        int[] editors = [.. dataset.Editors.Select(editor => editor.Row)];
        StoreRows.Write(
            folder,
            state.Manifest.Ingested!.StoreId,
            funnel.Kept(Side.User).Select(user => editors[user]),
            network.Pages.Select(page => page.Id).Zip(pageRows)
        );
        NodeHistory.Write(Path.Combine(folder, Folder), DatasetNodes.Histories(dataset, funnel, network.Pages));
        NetworkFile.Write(network, Path.Combine(folder, Folder));
        FunnelFile.Write(funnel, labels, Path.Combine(folder, Folder));
        FunnelStep last = funnel.Steps[^1];
        state.Host.Events.Info($"{Name}: {last.Pages.Of("page")}, {last.Users.Of("user")}, {last.Edges.Of("edge")}");
        state.Host.Events.Warn(FunnelWarnings.Of(funnel, labels, settings));
        return Task.CompletedTask;
    }

    /// <summary>Runs the funnel and names what passes. The network is null if nothing does.</summary>
    public static (EdgeFunnel Funnel, string[] Labels, Network? Network, List<int> PageRows) Build(
        Dataset dataset,
        string storePath,
        GraphSettings settings,
        CancellationToken cancellation
    )
    {
        using Store store = new(storePath);
        PageCovariates covariates = new(dataset.Scope, store);
        DatasetFunnel filters = new(dataset, store, covariates, settings);
        EdgeFunnel funnel = filters.Run(dataset.Edits);
        if (funnel.Steps[^1].Edges == 0)
        {
            return (funnel, filters.Labels, null, []);
        }

        cancellation.ThrowIfCancellationRequested();
        (NodeSet pages, List<int> rows) = DatasetNodes.Pages(dataset, covariates, funnel.Kept(Side.Page));
        NodeSet users = DatasetNodes.Users(dataset, store, funnel.Kept(Side.User), settings);
        NetworkEdits edits = new(dataset, funnel.Kept(Side.Page), funnel.Kept(Side.User));
        users = settings.Has(UserCovariate.Hours) ? users.WithCounts(edits.Hours()) : users;
        Network network = EditTimes.Timed(funnel.ToNetwork(pages, users), edits.Blocks(settings.LeftOut));
        return (funnel, filters.Labels, network, rows);
    }

    private void WarnOfUnknown(string key, bool? counts, long unknown, string what)
    {
        if (counts == false && unknown > 0)
        {
            state.Host.Events.Warn(
                $"`{key}` is false, but the sources do not say of {unknown:N0} of the "
                    + $"{state.Dataset.Summary.Revisions.Sum().Of("edit")} whether they are {what}. Those were kept. "
                    + "If an earlier release stored them, a run into a new folder reads them again."
            );
        }
    }

    private string WhyEmpty(IReadOnlyList<FunnelStep> steps)
    {
        IngestSummary summary = JsonFile.Read<IngestSummary>(state.PathOf(IngestSummary.FileName));
        FunnelStep last = steps.LastOrDefault(step => step.Edges > 0) ?? steps[0];
        string left = $"{last.Pages.Of("page")}, {last.Users.Of("user")} and {last.Edges.Of("edge")}";
        int core = steps.Count - FunnelWarnings.CoreStep;
        string cause = steps.Count(step => step.Edges > 0) switch
        {
            _ when !summary.Complete => throw new FetchException(
                $"The network is empty, and {summary.FailedPages.Count.Of("page")} failed. Run again."
            ),
            0 when summary.Revisions == 0 =>
                "the recipe selects no edit. Check [window] and `namespaces`; ingest.json says what was skipped.",
            0 when state.Analysis.Graph.Editors == Editors.Ip => $"there is no IP editor. {summary.AboutAccounts()}",
            0 => "every edit is by a bot or by an editor who cannot be told apart. ingest.json has the counts.",
            int passed when passed < core => $"{left} have no edge that passes \"{steps[passed].Step}\". Ease that.",
            int passed when passed == core =>
                $"{left} have no {steps[core].Step}. Add pages, widen [window], or set [graph] core = 1.",
            _ => $"among {left}, no user is in a country of [labels]. "
                + "Check it, and that [geolocation] knows the addresses.",
        };
        return $"The network is empty: {cause}";
    }
}
