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

    public string Name => name;

    private string Folder => Path.Combine(root, FolderName);

    private string? Before => Snapshots().LastOrDefault();

    /// <summary>
    /// The store that a snapshot's results came from, if the folder is a snapshot and that is still there.
    /// </summary>
    public static string? StoreOf(string snapshot, string storeId) =>
        new DirectoryInfo(snapshot).Parent is { Name: FolderName, Parent: { } run }
        && Path.Combine(run.FullName, RunState.StoreName) is { } store
        && File.Exists(store)
        && Store.IdOf(store) == storeId
            ? store
            : null;

    public Continuity ContinuityOf(RunState state)
    {
        Dictionary<string, int>[]? before = null;
        if (Before is { } snapshot)
        {
            Network network = NetworkFile.Read(Path.Combine(snapshot, GraphStage.Folder));
            int[][] communities = FittedNetwork.Read(network, Path.Combine(snapshot, ModelStage.Folder)).Communities;
            before =
            [
                .. StoreRows
                    .Keys(network, snapshot)
                    .Zip(communities, (keys, numbers) => keys.Zip(numbers).ToDictionary()),
            ];
        }

        return new(StoreRows.Keys(state.Network, state.Folder), before);
    }

    public IReadOnlyList<RunPoint> History() =>
        Before is { } snapshot ? JsonFile.Read<RunChange>(Path.Combine(snapshot, ModelStage.ChangeFile)).History : [];

    /// <summary>Copies the results, without the store, and drops the oldest snapshots.</summary>
    public void Snapshot(RunState state, int keep)
    {
        string fresh = state.WorkPath("snapshot");
        OutputFolder.Delete(fresh);
        Bundle.CopyResults(state.Folder, state.Manifest, fresh);
        OutputFolder.Copy(root, fresh, StoreRows.Files(root));
        OutputFolder.Delete(Path.Combine(Directory.CreateDirectory(Folder).FullName, name));
        Directory.Move(fresh, Path.Combine(Folder, name));
        foreach (string folder in Snapshots().SkipLast(keep))
        {
            OutputFolder.Delete(folder);
        }
    }

    private IEnumerable<string> Snapshots() =>
        (Directory.Exists(Folder) ? Directory.GetDirectories(Folder, NamePattern) : []).Order(StringComparer.Ordinal);
}
