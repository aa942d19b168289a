using MbiSbm.Ingest;
using MbiSbm.Input;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Wikis, dumps and geolocation into the store.</summary>
internal sealed class IngestStage(RunState state, Recipe recipe, RunOptions options, Func<string, string> hashOf)
    : Stage
{
    public const string StageName = "ingest";

    /// <summary>What dumps.wikimedia.org gives one connection.</summary>
    private const double DumpBytesAMinute = 5e6 * 60;

    public override string Name => StageName;

    public override string[] Outputs => [IngestSummary.FileName, RunState.StoreName];

    private IngestPlan Plan => recipe.Ingest!;

    private Host Host => state.Host;

    public override IEnumerable<(string, object?)> Dependencies()
    {
        // A live window that has not ended gains edits as time passes. One minute is for late replicas.
        long now = Host.Clock.GetUtcNow().ToUnixTimeSeconds();
        bool isOpen = Plan.Sources.Any(source => source.IsLive) && !(Plan.Window.To < now - 60);
        string erasures = IngestContext.ErasureRecordIn(state.WorkPath(""));
        return
        [
            ("sources or window", state.Manifest.Data),
            ("`editors`", recipe.AsksForAddresses),
            ("input files", state.Manifest.Inputs),
            ("the exclusions", ExclusionsKey()),
            ("the erasures", File.Exists(erasures) ? Hashes.OfFile(erasures) : null),
            ("the time", isOpen || Plan.Sources.Any(source => source.MayChange) ? Host.Clock.GetUtcNow() : null),
        ];
    }

    public override async Task RunAsync(string folder)
    {
        using Store store = new(state.StorePath);
        using Web web = Host.Connect(recipe);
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
            $"{Name}: {summary.Pages.Of("page")}, {summary.Revisions.Of("revision")}, "
                + summary.IpEditors.Of("IP editor")
        );
        Host.Events.Warn(
            summary.Doubts(state.Analysis.Graph.Editors, recipe.AsksForAddresses, Plan.Geolocation is not null)
        );
        if (store.HasErasures)
        {
            Host.Events.Warn(
                "`mbisbm forget` or `run --recheck` has erased editors or edits, which are not in these results."
            );
        }
    }

    /// <summary>
    /// ingest.json also tells the warnings about the data up to the network, which are known only once that stage has
    /// run. Returns whether they changed the file.
    /// </summary>
    public bool TellWarningsUpTo(Stage last)
    {
        string path = state.PathOf(IngestSummary.FileName);
        IngestSummary summary = JsonFile.Read<IngestSummary>(path);
        string[] warnings = [.. state.Manifest.WarningsUpTo(last.Name)];
        if (summary.Warnings.SequenceEqual(warnings))
        {
            return false;
        }

        JsonFile.Write(path, summary with { Warnings = warnings });
        state.OutputsOf(Name)![IngestSummary.FileName] = Hashes.OfFile(path);
        return true;
    }

    public override async Task<string?> EstimateAsync()
    {
        using Store store = new(File.Exists(state.StorePath) ? state.StorePath : Store.InMemory);
        using Web web = Host.Connect(recipe);
        try
        {
            return Worded(await Ingestion(store, web).EstimateAsync());
        }
        catch (FetchException error)
        {
            return $"no estimate: {error.Message}";
        }
    }

    private static string Worded(IngestEstimate estimate)
    {
        (int files, int requests, IReadOnlyList<(string Name, long? Size)> downloads) = estimate;
        static string Size(long? bytes) => bytes is null ? "size unknown" : Disk.Size(bytes.Value);
        long all = downloads.Sum(file => file.Size ?? 0);
        return $"{files.Of("file")} to read, about {requests.Of("request")}"
            + (
                downloads.Count > 0
                    ? $"; {Size(all)} to download, about {Math.Ceiling(all / DumpBytesAMinute):N0} min at 5 MB/s"
                        + string.Concat(downloads.Select(file => $"\n  {file.Name}, {Size(file.Size)}"))
                : requests > 0 ? $" ({Math.Ceiling(requests / 200.0)} min at Wikimedia's rate, more for long histories)"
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
            using FileStream file = OwnFiles.Create(path);
            file.Write(Host.NewSecret());
        }

        // The manifest's record of the sources lacks the titles that are excluded.
        IEnumerable<PageChoice.TitleList> lists = Plan
            .Sources.Select(source => source.Choice)
            .OfType<PageChoice.TitleList>();
        return Hashes.Of(File.Exists(path) ? File.ReadAllBytes(path) : null, Plan.Exclusions, lists);
    }

    private Ingestion Ingestion(Store store, Web web) =>
        new(
            Plan,
            new(store, web, Host.Clock, Host.Cache, state.WorkPath(""))
            {
                Warn = Host.Events.Warn,
                Tell = found => Host.Events.Info($"{Name}: {found}"),
                Progress = Host.Events.Progress,
                Reselect = options.Reselect,
                Recheck = options.Recheck,
                EraseMany = options.EraseMany,
                UndoRechecks = options.UndoRechecks,
                ReadElsewhere = Host.Slurm is { } slurm
                    ? jobs => ClusterTask.ReadAsync(slurm, jobs, state.WorkPath("parts"))
                    : null,
                Cancellation = Host.Cancellation,
            },
            hashOf
        );
}
