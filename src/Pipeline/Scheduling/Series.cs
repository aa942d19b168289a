using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>A scheduled run's place among the dated snapshots of a folder.</summary>
/// <param name="root">The folder of results.</param>
/// <param name="name">This run's name, which is its time.</param>
internal sealed class Series(string root, string name)
{
    /// <summary>Matches the names of runs, so that what someone has renamed or added is kept.</summary>
    public const string NamePattern = "????-??-??T??????Z";

    public const string FolderName = "snapshots";
    private const string TimelineFolder = "timeline";

    private static readonly string[] Changes = [ChangeFiles.All, ChangeFiles.Moved];

    private static readonly Partition Nobody = new(
        [
            [],
            [],
        ],
        [
            [],
            [],
        ]
    );

    public string Name => name;

    private string Folder => Path.Combine(root, FolderName);

    private string? Before => ByRun().Values.LastOrDefault();

    /// <summary>
    /// The store that a snapshot's results came from, if the folder is a snapshot and that is still there.
    /// </summary>
    public static string? StoreOf(string snapshot, string storeId) =>
        new DirectoryInfo(snapshot).Parent is { Name: FolderName, Parent: { } run }
        && Path.Combine(run.FullName, RunState.StoreName) is { } store
        && File.Exists(store)
        && new StoreKeys(store).Id == storeId
            ? store
            : null;

    /// <summary>Takes away the changes of a scheduled run whose results a plain one replaces.</summary>
    public static void Withdraw(string root)
    {
        foreach (string file in Changes)
        {
            File.Delete(Path.Combine(root, file));
        }
    }

    /// <summary>What leads from the run before to this one, and at each level this one's pages as they were.</summary>
    public (KeptNumbers Numbers, int[][] Levels) Since(RunState state)
    {
        string[][] ids = Partition.IdsOf(state.Network);
        SavedRun? last = Last(state.Host);
        Network? earlier =
            last is { Fit.HasStructure: not false } ? NetworkFile.Read(Path.Combine(Before!, GraphStage.Folder)) : null;
        List<FollowedNode> followed = Followed(last, NodeKeys.Of(root, state.Manifest, ids), state);
        int[] Carried(int[][] level)
        {
            int[] pages = Array.ConvertAll(ids[0], _ => -1);
            foreach (FollowedNode page in followed.Where(one => one is { Side: Side.Page, IsInBoth: true }))
            {
                pages[page.After] = level[0][page.Before];
            }

            return pages;
        }

        // A run that was asked something else starts afresh.
        static string Asked(Manifest? run) => Hashes.Of(run?.Analysis.Graph, run?.Analysis.Model);
        bool goesOn = earlier is not null && Asked(last!.Manifest) == Asked(state.Manifest);
        KeptNumbers numbers = new(last?.Partition ?? Nobody, ids, followed, earlier);
        return (numbers, goesOn ? [.. last!.Saved.Levels.Select(Carried)] : []);
    }

    /// <summary>
    /// The recipe's window. Where that is open the edits close it, and without dates the run's time does.
    /// </summary>
    public (string From, string To) WindowOf(RunState state)
    {
        IngestSummary? edits = JsonFile.ReadIfThere<IngestSummary>(state.PathOf(IngestSummary.FileName));
        Window window = state.Manifest.Ingested?.Scope.Window ?? default;
        return (
            window.From is { } from ? Window.Format(from) : edits?.FirstEdit ?? name,
            window.To is { } to ? Window.Format(to) : edits?.LastEdit ?? name
        );
    }

    public IReadOnlyList<RunPoint> History() =>
        Before is not { } snapshot ? []
        : ModelStage.ChangeIn(snapshot)?.History
            ?? throw new InvalidDataException($"{Path.Combine(snapshot, ModelStage.ChangeFile)}: no such file.");

    /// <summary>
    /// Copies the results and the changes, without the store; drops the oldest snapshots; and draws the timeline.
    /// </summary>
    public void Snapshot(RunState state, int keep)
    {
        string fresh = state.WorkPath("snapshot");
        OutputFolder.Delete(fresh);
        Bundle.CopyResults(state, state.Manifest, fresh);
        SavedRun? last = Last(state.Host);
        SavedRun now = SavedRun.Read(root, state.Host);
        Partition before = last is null ? Nobody : last.Shown(now.Keys.Store).Partition;
        ChangeFiles.Write(new(before, now.Partition, Followed(last, now.Keys, state)), root);
        OutputFolder.Copy(root, fresh, StoreRows.Files(root).Concat(Changes));
        OutputFolder.Delete(Path.Combine(Directory.CreateDirectory(Folder).FullName, name));
        Directory.Move(fresh, Path.Combine(Folder, name));
        foreach (string folder in Snapshots().SkipLast(keep))
        {
            OutputFolder.Delete(folder);
        }

        SortedDictionary<string, string> kept = ByRun();
        ChangeSections.WriteTimeline(
            state.Analysis.Name,
            ModelStage.ChangeIn(root)!,
            now.Fit,
            state.Analysis.Synthetic ? [ReportStage.SyntheticNotice] : [],
            run =>
                kept.TryGetValue(run, out string? folder)
                    ? $"../{FolderName}/{Uri.EscapeDataString(Path.GetFileName(folder))}/"
                        + $"{ReportStage.Folder}/{Report.PageFile}"
                    : null,
            state.PathOf(TimelineFolder),
            state.Host.Typeface
        );
    }

    /// <summary>
    /// A recipe that imports its network each time has no store, and its users have ids of their own.
    /// </summary>
    private static List<FollowedNode> Followed(SavedRun? last, NodeKeys now, RunState state)
    {
        static NodeKeys Own(NodeKeys keys, Manifest? manifest) =>
            manifest?.Ingested is null ? keys with { Users = keys.Ids[1] } : keys;
        return Own(now, state.Manifest).Since(last is null ? new(Nobody.Ids, [], []) : Own(last.Keys, last.Manifest));
    }

    /// <summary>The snapshots by the names of their runs. One that was renamed still knows its own.</summary>
    private SortedDictionary<string, string> ByRun()
    {
        SortedDictionary<string, string> runs = new(StringComparer.Ordinal);
        foreach (
            string folder in (Directory.Exists(Folder) ? Directory.GetDirectories(Folder) : [])
                .Except(Snapshots())
                .Order(StringComparer.Ordinal)
        )
        {
            if (ModelStage.ChangeIn(folder) is { History: [.., RunPoint own] })
            {
                runs[own.Run] = folder;
            }
        }

        foreach (string folder in Snapshots())
        {
            runs[Path.GetFileName(folder)] = folder;
        }

        return runs;
    }

    private SavedRun? Last(Host host) => Before is { } snapshot ? SavedRun.Read(snapshot, host) : null;

    private IEnumerable<string> Snapshots() =>
        (Directory.Exists(Folder) ? Directory.GetDirectories(Folder, NamePattern) : []).Order(StringComparer.Ordinal);
}
