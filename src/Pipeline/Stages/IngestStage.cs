using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Wikis, dumps and geolocation into the store.</summary>
internal sealed class IngestStage(RunState state, Recipe recipe, bool reselect, Func<string, string> hashOf) : Stage
{
    public const string StageName = "ingest";

    public override string Name => StageName;

    public override string[] Outputs => [IngestSummary.FileName, RunState.StoreName];

    private IngestPlan Plan => recipe.Ingest!;

    private Host Host => state.Host;

    public override IEnumerable<(string, object?)> Dependencies()
    {
        // A live window that has not ended gains edits as time passes. One minute is for late replicas.
        long now = Host.Clock.GetUtcNow().ToUnixTimeSeconds();
        bool isOpen = Plan.Sources.Any(source => source.Files.Count == 0) && !(Plan.Window.To < now - 60);
        return
        [
            ("sources or window", state.Manifest.Data),
            ("input files", state.Manifest.Inputs),
            ("the exclusions", ExclusionsKey()),
            ("the time", isOpen ? Host.Clock.GetUtcNow() : null),
        ];
    }

    public override async Task RunAsync(string folder)
    {
        using Store store = new(state.StorePath);
        using Web web = Connect();
        IngestResult result = await Ingestion(store, web).RunAsync();
        IngestSummary summary = IngestSummary.Of(result);
        JsonFile.Write(Path.Combine(folder, IngestSummary.FileName), summary);
        OutputFolder.Delete(state.WorkPath("parts"));
        state.Manifest.Ingested = new(
            result.StoreId,
            result.Dataset.Scope,
            result.Digest,
            [.. result.Feeds.Select(feed => new SourceRead(feed.Origin, Window.Format(feed.ReadAt), feed.IsLive))],
            result.Locations
        );
        IsComplete = summary.Complete;
        Host.Events.Info(
            $"{Name}: {summary.Pages:N0} pages, {summary.Revisions:N0} revisions, {summary.IpEditors:N0} IP editors"
        );
        Host.Events.Warn(summary.Doubts(state.Analysis.Graph.Editors, Plan.Geolocation is not null));
    }

    public override string Estimate()
    {
        using Store store = new(File.Exists(state.StorePath) ? state.StorePath : ":memory:");
        using Web web = Connect();
        (int files, int requests) = Ingestion(store, web).Estimate();
        return $"{files} files to read, about {requests} requests"
            + (
                requests > 0
                    ? $" ({Math.Ceiling(requests / 200.0)} min at Wikimedia's rate, more for long histories)"
                    : ""
            );
    }

    /// <summary>
    /// A plain hash of an address is soon guessed, so it is keyed by a secret that stays in the work folder.
    /// </summary>
    private string? ExclusionsKey()
    {
        string path = state.WorkPath("secret");
        if (Plan.Exclusions is { Editors: [], Pages: [] })
        {
            return null;
        }

        if (!File.Exists(path) && state.IsWritable)
        {
            File.WriteAllBytes(path, Host.NewSecret());
        }

        return Hashes.Of(File.Exists(path) ? File.ReadAllBytes(path) : null, Plan.Exclusions);
    }

    private Web Connect() =>
        new(recipe.Web, Host.Clock, new(state.Analysis.Model.Options.Seed)) { Warn = Host.Events.WarnInPassing };

    private Ingestion Ingestion(Store store, Web web) =>
        new(
            Plan,
            new(store, web, Host.Clock, Host.Cache, state.WorkPath(""))
            {
                Warn = Host.Events.Warn,
                Progress = Host.Events.Progress,
                Reselect = reselect,
                ReadElsewhere = Host.Slurm is { } slurm
                    ? jobs => ClusterTask.ReadAsync(slurm, jobs, state.WorkPath("parts"))
                    : null,
                Cancellation = Host.Cancellation,
            },
            hashOf
        );
}
