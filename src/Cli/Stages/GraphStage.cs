using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

/// <summary>The store's edits into a network.</summary>
internal sealed class GraphStage(RunState state) : Stage
{
    public const string StageName = "graph";
    public const string Folder = "network";

    /// <summary>
    /// Each user's row in the store, by which scheduled runs know a user again. It is never exported.
    /// </summary>
    public const string RowsFile = $"{Folder}/.store-rows";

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
        Dataset dataset = state.Dataset ?? Read();
        state.Dataset = null;
        EditNetwork built = new(dataset, state.Analysis.Graph);
        if (built.Network.EdgeCount == 0)
        {
            throw new InvalidDataException(WhyEmpty(built.Steps));
        }

        NetworkFile.Write(built.Network, Path.Combine(folder, Folder));
        FunnelFile.Write(built.Steps, Path.Combine(folder, Folder));
        string store = state.Manifest.Ingested!.StoreId;
        File.WriteAllLines(Path.Combine(folder, RowsFile), built.UserRows.Select(row => $"{store}:{row}"));
        state.Host.Terminal.Info(
            $"{Name}: {built.Steps[^1].Pages:N0} pages, {built.Steps[^1].Users:N0} users, {built.Steps[^1].Edges:N0} "
                + "edges"
        );
        return Task.CompletedTask;
    }

    private Dataset Read()
    {
        using Store store = new(state.StorePath);
        return DatasetReader.Read(store, state.Manifest.Ingested!.Scope, state.Host.Cancellation);
    }

    private string WhyEmpty(IReadOnlyList<FunnelStep> steps)
    {
        IngestSummary summary = JsonFile.Read<IngestSummary>(state.PathOf(IngestSummary.FileName));
        FunnelStep last = steps.LastOrDefault(step => step.Edges > 0) ?? steps[0];
        string left = $"{last.Pages:N0} pages, {last.Users:N0} users and {last.Edges:N0} edges";
        string cause = steps.Count(step => step.Edges > 0) switch
        {
            _ when !summary.Complete => throw new FetchException(
                $"The network is empty, and {summary.FailedPages.Count} pages failed. Run again."
            ),
            0 when summary.Revisions == 0 =>
                "the recipe selects no edit. Check [window] and `namespaces`; ingest.json says what was skipped.",
            0 when state.Analysis.Graph.Editors == Editors.Ip => $"there is no IP editor. {summary.AboutAccounts()}",
            0 => "every edit is by a bot or by an editor who cannot be told apart. ingest.json has the counts.",
            1 => $"{left} have no {steps[1].Step}. Add pages, widen [window], or set [graph] core = 1.",
            _ => $"among {left}, no user is in a country of [labels]. "
                + "Check it, and that [geolocation] knows the addresses.",
        };
        return $"The network is empty: {cause}";
    }
}
