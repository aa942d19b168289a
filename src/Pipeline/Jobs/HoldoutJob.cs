using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Scores partitions by how well they predict hidden edges.</summary>
/// <param name="given">The network.</param>
/// <param name="draws">The number of draws.</param>
/// <param name="folder">Where the results go.</param>
[Experimental(Plumbing.Id)]
public sealed class HoldoutJob(GivenNetwork given, int draws, string folder)
{
    /// <summary>Writes the kept edges of each draw, for another method to divide.</summary>
    public async Task WriteDrawsAsync(int seed)
    {
        using OutputFolder output = new(folder, "draws");
        await output.Publish(fresh =>
        {
            string into = Directory.CreateDirectory(Path.Combine(fresh, "draws")).FullName;
            for (int draw = 0; draw < draws; draw++)
            {
                Network kept = new Draw(given.Network, seed, draw).Kept;
                using CsvFile csv = new(Path.Combine(into, $"{draw + 1}.csv"), ["page", "user", "weight"]);
                foreach (Edge edge in kept.Edges)
                {
                    csv.Text(kept.Pages.Utf8Id(edge.Page)).Text(kept.Users.Utf8Id(edge.User)).Row(edge.Weight);
                }
            }
        });
    }

    public async Task<ReportContent> RunAsync((FitOptions Options, string? Pin) model, string? partitions, Host host)
    {
        ModelSettings settings = ModelSettings.OfFlags(model.Options, model.Pin, host);
        FitOptions options = settings.For(given.Network, host.Threads, host.Events.Warn);
        object listed = new { replicates = draws, model = settings.WithoutUserIds() };
        ReportContent content = Provenance.Of(given.Name, "study holdout", given, listed);
        using OutputFolder output = OutputFolder.ForReport(folder, "study");
        Holdout[] others =
        [
            .. from method in partitions is null ? [] : HoldoutFiles.Partitions(partitions, given.Network, draws)
            select Holdout.Of(method.Key, method.Value, given.Network, options.Seed),
        ];
        await output.Publish(fresh =>
        {
            options = options with { Progress = host.Events.ProgressOnceSlow(host.Clock) };
            List<Holdout> rows = [.. Holdout.Study(given.Network, options, draws, host.Cancellation), .. others];
            HoldoutFiles.Write(rows, fresh);
            content = content with { Holdout = rows };
            Report.Write(content, Path.Combine(fresh, ReportStage.Folder), host.Typeface);
        });
        return content;
    }
}
