using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>Drops from a folder's store what neither its last run nor a kept snapshot uses.</summary>
[Experimental(Plumbing.Id)]
public static class PruneJob
{
    /// <summary>Returns what was done, in a sentence.</summary>
    public static string Run(string folder, Host host)
    {
        RunState run = RunState.Open(folder, host);
        using OutputFolder locked = new(run.Folder);
        return Prune(RunState.Open(folder, host));
    }

    /// <summary>The same, for a caller that holds the folder's lock.</summary>
    internal static string Prune(RunState run)
    {
        long before = new FileInfo(run.NeededStorePath).Length;
        string snapshots = run.PathOf(Series.FolderName);
        using (Store store = new(run.StorePath))
        {
            string id = store.Id(run.Host.Clock);
            Scope[] scopes =
            [
                .. (Directory.Exists(snapshots) ? Directory.GetDirectories(snapshots) : [])
                    .Select(Manifest.Read)
                    .Append(run.Manifest)
                    .Select(manifest => manifest?.Ingested)
                    .Where(ingested => ingested?.StoreId == id)
                    .Select(ingested => ingested!.Scope),
            ];
            if (run.Manifest.Ingested is { } last && last.StoreId != id)
            {
                throw new InvalidDataException(
                    $"{run.StorePath} is not the store that the last run used. Run the recipe first."
                );
            }

            Pruner.Prune(store, scopes);
        }

        if (
            run.OutputsOf(IngestStage.StageName) is { } outputs
            && run.Manifest.Ingested!.Scope.Erasures == Store.ErasuresOf(run.StorePath)
        )
        {
            // The ingest stays current, since the store has lost nothing that it selects.
            outputs[RunState.StoreName] = Hashes.OfFile(run.StorePath);
            run.Manifest.Write(run.Folder);
        }

        return $"Pruned {RunState.StoreName} from {before / 1e6:N1} to {new FileInfo(run.StorePath).Length / 1e6:N1} "
            + "MB.";
    }
}
