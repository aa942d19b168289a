using MbiSbm.Analysis;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>A run's results for a reviewer: all but the store, so with no address and no user name.</summary>
internal static class Bundle
{
    /// <summary>The manifest's entry for the files that only a bundle has.</summary>
    public const string StageName = "bundle";

    internal static void Write(RunState run, string target)
    {
        bool isEmpty = Directory.Exists(target) && Directory.GetFileSystemEntries(target).Length == 0;
        if (Path.Exists(target) && (!isEmpty || Path.GetRelativePath(".", target) == "."))
        {
            throw new InvalidDataException($"{target} exists already. Give --out a new folder.");
        }

        if (
            !(
                (Stage[])[new GraphStage(run), new ModelStage(run, null), new StudiesStage(run), new ReportStage(run)]
            ).All(run.HasDone)
        )
        {
            throw new InvalidDataException(
                $"{run.Folder} has no report of its present recipe. Run that to the end first."
            );
        }

        if (run.Manifest.Changes(run.Folder).FirstOrDefault() is { } change)
        {
            throw new InvalidDataException($"{Path.Combine(run.Folder, change)}. Run the recipe again first.");
        }

        if (run.Manifest.Ingested is null)
        {
            run.Host.Events.Warn("The bundle keeps the network's own ids. Check that they name nobody.");
        }

        if (run.Analysis.Slices?.Every is [.., 'd' or 'w'])
        {
            run.Host.Events.Warn(
                "The bundle says in which days or weeks each user was active. With a page's public history, that can "
                    + "name them."
            );
        }

        string fresh = $"{Path.TrimEndingDirectorySeparator(target)}.{Environment.ProcessId}.part";
        try
        {
            Directory.CreateDirectory(fresh);
            File.WriteAllText(Path.Combine(fresh, "recipe.toml"), run.Manifest.RecipeText);
            File.WriteAllText(Path.Combine(fresh, "DATA_CARD.md"), DataCard.Of(new ReportStage(run).Content()));
            Dictionary<string, string> hashes = OutputFolder
                .Files(fresh, "")
                .ToDictionary(file => file, file => Hashes.OfFile(Path.Combine(fresh, file)));
            Dictionary<string, StageRecord> stages = new(run.Manifest.Stages) { [StageName] = new([], hashes, true) };
            CopyResults(run, run.Manifest with { Stages = stages }, fresh);
            OutputFolder.Delete(target);
            Directory.Move(fresh, target);
        }
        finally
        {
            OutputFolder.Delete(fresh);
        }
    }

    /// <summary>A copy's report is made again without editors' names, since no erasure could reach it later.</summary>
    public static void CopyResults(RunState run, Manifest manifest, string to)
    {
        string from = run.Folder;
        OutputFolder.Copy(
            from,
            to,
            StageRunner.FoldersOf(manifest.Analysis)
                .Append(IngestSummary.FileName)
                .SelectMany(name => OutputFolder.Files(from, name))
        );
        manifest = manifest with { WithoutStore = true, Stages = new(manifest.Stages) };
        if (manifest.Analysis.EditorNames == true)
        {
            manifest.Analysis = manifest.Analysis with { EditorNames = null };
            ReportStage report = new(new(run.Host, to, manifest))
            {
                Recorded = JsonFile.ReadIfThere<Activity[]>(run.PathOf(ReportStage.ActivityFile)),
            };
            report.RunAsync(to).GetAwaiter().GetResult();
            manifest.Stages[report.Name] = manifest.Stages[report.Name] with
            {
                Outputs = OutputFolder.Files(to, ReportStage.Folder).ToDictionary(
                    file => file,
                    file => Hashes.OfFile(Path.Combine(to, file))
                ),
            };
        }

        manifest.Write(to);
    }
}
