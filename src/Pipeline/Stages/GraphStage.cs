using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Input;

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
        string work = IngestContext.DatasetIn(state.WorkPath(""));
        (EdgeFunnel funnel, string[] labels, Network network) = Filter(work, folder);
        NetworkFile.Write(network, Path.Combine(folder, Folder));
        FunnelFile.Write(funnel, labels, Path.Combine(folder, Folder));
        OutputFolder.Delete(work);
        FunnelStep last = funnel.Steps[^1];
        state.Host.Events.Info($"{Name}: {last.Pages.Of("page")}, {last.Users.Of("user")}, {last.Edges.Of("edge")}");
        state.Host.Events.Warn(FunnelWarnings.Of(funnel, labels, state.Analysis.Graph));
        return Task.CompletedTask;
    }

    /// <summary>The network that other settings give; null if it is empty. Nothing is written.</summary>
    public Network? Variant(Dataset dataset, Store store, GraphSettings settings)
    {
        PageCovariates covariates = new(dataset.Scope, store);
        DatasetFunnel filters = new(dataset, store, covariates, settings);
        EdgeFunnel funnel = filters.Run(dataset.Edits);
        if (funnel.Steps[^1].Edges == 0)
        {
            return null;
        }

        (NodeSet pages, _) = DatasetNodes.Pages(dataset, covariates, funnel.Kept(Side.Page));
        Network network = funnel.ToNetwork(pages, Users(funnel, dataset, store, settings));
        return EditTimes.Timed(network, filters.Timed(funnel, dataset.Edits));
    }

    private static int[] RowsOf(EdgeFunnel funnel, Dataset dataset)
    {
        int[] rows = [.. dataset.Editors.Select(editor => editor.Row)];
        return Array.ConvertAll(funnel.Kept(Side.User), user => rows[user]);
    }

    private NodeSet Users(EdgeFunnel funnel, Dataset dataset, Store store, GraphSettings settings)
    {
        NodeSet users = DatasetNodes.Users(dataset, store, funnel.Kept(Side.User), settings);
        return settings.Has(UserCovariate.Hours) ? WithHours(users, store, RowsOf(funnel, dataset)) : users;
    }

    /// <summary>
    /// Runs the funnel on the dataset that the ingest left, or else on the store, and names what passes.
    /// </summary>
    private (EdgeFunnel, string[] Labels, Network) Filter(string work, string folder)
    {
        Ingested ingested = state.Manifest.Ingested!;
        GraphSettings settings = state.Analysis.Graph;
        using Store store = new(state.StorePath);
        Dataset dataset =
            Dataset.Open(work, ingested.Scope, ingested.Digest)
            ?? DatasetReader.Read(store, ingested.Scope, work, state.Host.Cancellation);
        PageCovariates covariates = new(dataset.Scope, store);
        DatasetFunnel filters = new(dataset, store, covariates, settings);
        EdgeFunnel funnel = filters.Run(dataset.Edits);
        WarnOfUnknown("minor", settings.Minor, dataset.Summary.Unmarked, "minor");
        WarnOfUnknown("reverts", settings.Reverts, dataset.Summary.WithoutText, "reverts or undone");
        if (funnel.Steps[^1].Edges == 0)
        {
            throw new InvalidDataException(WhyEmpty(funnel.Steps));
        }

        state.Host.Cancellation.ThrowIfCancellationRequested();
        (NodeSet pages, List<int> pageRows) = DatasetNodes.Pages(dataset, covariates, funnel.Kept(Side.Page));
        StoreRows.Write(folder, ingested.StoreId, RowsOf(funnel, dataset), pages.Select(page => page.Id).Zip(pageRows));
        NodeSet users = Users(funnel, dataset, store, settings);
        NodeHistory.Write(Path.Combine(folder, Folder), DatasetNodes.Histories(dataset, funnel, pages));
        Network network = EditTimes.Timed(funnel.ToNetwork(pages, users), filters.Timed(funnel, dataset.Edits));
        return (funnel, filters.Labels, network);

        void WarnOfUnknown(string key, bool? counts, long unknown, string what)
        {
            if (counts == false && unknown > 0)
            {
                state.Host.Events.Warn(
                    $"`{key}` is false, but the sources do not say of {unknown:N0} of the "
                        + $"{dataset.Summary.Revisions.Sum().Of("edit")} whether they are {what}. Those were kept. "
                        + "If an earlier release stored them, a run into a new folder reads them again."
                );
            }
        }
    }

    private NodeSet WithHours(NodeSet users, Store store, int[] rows)
    {
        string[] names = [.. Enumerable.Range(0, 24).Select(CommunityMarks.Hour)];
        NodeSet active = users.WithCounts(
            EditingHours
                .Of(store, state.Manifest.Ingested!.Scope, rows, state.Host.Cancellation)
                .Select(one => new FeatureCount(one.Editor, names[one.Hour], one.Days))
        );
        if (active.Counts is not { Names.Count: > 1 })
        {
            state.Host.Events.Warn("`user_covariates` has \"hours\", but the edits have no time of day.");
        }

        return active;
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
