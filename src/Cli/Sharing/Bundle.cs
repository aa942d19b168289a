using MbiSbm.Reports;

namespace MbiSbm.Cli;

/// <summary>A run's results for a reviewer: all but the store, so with no address and no user name.</summary>
internal static class Bundle
{
    public static void Write(RunState run, string target)
    {
        if (Path.Exists(target) && !(Directory.Exists(target) && Directory.GetFileSystemEntries(target).Length == 0))
        {
            throw new InvalidDataException($"{target} exists already. Give --out a new folder.");
        }

        if (!run.Manifest.Stages.ContainsKey(ReportStage.StageName))
        {
            throw new InvalidDataException($"{run.Folder} has no report yet. Run its recipe to the end first.");
        }

        string fresh = $"{Path.TrimEndingDirectorySeparator(target)}.{Environment.ProcessId}.part";
        try
        {
            CopyResults(run.Folder, run.Manifest, fresh);
            File.WriteAllText(Path.Combine(fresh, "recipe.toml"), run.Manifest.RecipeText);
            File.WriteAllText(Path.Combine(fresh, "DATA_CARD.md"), DataCard.Of(new ReportStage(run).Content()));
            OutputFolder.Delete(target);
            Directory.Move(fresh, target);
        }
        finally
        {
            OutputFolder.Delete(fresh);
        }
    }

    public static void CopyResults(string from, Manifest manifest, string to)
    {
        OutputFolder.Copy(
            from,
            to,
            Pipeline.Folders.Append(IngestSummary.FileName).SelectMany(name => OutputFolder.Files(from, name))
        );
        (manifest with { WithoutStore = true }).Write(to);
    }
}
