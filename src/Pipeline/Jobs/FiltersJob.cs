using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Studies a recipe's filters outside its run.</summary>
[Experimental(Plumbing.Id)]
public static class FiltersJob
{
    /// <summary>Returns the results, and the folder that holds their report's.</summary>
    /// <param name="recipe">The recipe.</param>
    /// <param name="usual">Where its run is by default.</param>
    /// <param name="folder">Where the results go, which may be its run.</param>
    /// <param name="host">The world around it.</param>
    public static async Task<(ReportContent, string)> RunAsync(Recipe recipe, string usual, string folder, Host host)
    {
        bool IsOwn(string run) =>
            File.Exists(Path.Combine(run, RunState.StoreName))
            && Manifest.Read(run) is { } manifest
            && manifest.RecipeText == recipe.Copy.Text
            && manifest.Stages.ContainsKey(ModelStage.StageName);
        string? found = Array.Find([folder, usual], IsOwn);
        bool isRun = OutputFolder.IsRun(folder);
        if (recipe.Ingest is null || (isRun && found != folder))
        {
            throw new InvalidDataException(
                recipe.Ingest is null
                    ? "The study builds the network again from its edits, so the recipe needs a [[source]]."
                    : $"{folder} is not a finished run of this recipe. Run it first, or choose another --out."
            );
        }

        if (found is null)
        {
            found = Path.Combine(folder, "run");
            await RunJob.RunAsync(recipe, found, new() { Until = Until.Model }, host);
        }

        host.Events.Info($"{FilterStudy.Name}: from the store in {found}");
        string reports = isRun ? FilterStudy.Name : "";
        using OutputFolder output = isRun ? new(folder, reports) : OutputFolder.ForReport(folder, "study");
        RunState run = new(host, found, Manifest.Read(found)!) { DatasetFolder = IngestContext.DatasetIn(output.Work) };
        ReportContent own = new ReportStage(run).Content();
        ReportContent content = new(own.Title)
        {
            Filters = FilterStudy.Run(run),
            Names = own.Names,
            Notices = own.Notices,
            Provenance = own.Provenance,
            Listing = own.Listing,
            Credits = own.Credits,
        };
        OutputFolder.Delete(run.DatasetFolder);
        await output.Publish(fresh =>
        {
            FilterFiles.Write(content.Filters, fresh);
            Report.Write(content, Path.Combine(fresh, reports, ReportStage.Folder), host.Typeface);
        });
        return (content, Path.Combine(folder, reports));
    }
}
