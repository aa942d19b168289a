using MbiSbm.Analysis;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Runs one study outside a recipe, and reports on it.</summary>
[Experimental(Plumbing.Id)]
public static class StudyJob
{
    public static Task<ReportContent> OnNetworkAsync(
        GivenNetwork given,
        (string Name, double[]? Levels, int? Replicates, Method[]? Methods) size,
        (FitOptions Options, string? Pin) model,
        string folder,
        Host host
    )
    {
        StudySettings study = new(size.Name, size.Levels, size.Replicates, size.Methods);
        ModelSettings settings = ModelSettings.OfFlags(model.Options, model.Pin, host);
        FitOptions options = settings.For(given.Network, host.Threads, host.Events.Warn);
        options = options with { K = options.K ?? BlockModel.Fit(given.Network, options, host.Cancellation).K };
        object listed = new { study, model = settings.WithoutUserIds().WithK(options.K) };
        return RunAsync(
            study.Spec(options),
            Provenance.Of(given.Name, $"study {study.Name}", given, listed),
            folder,
            host
        );
    }

    public static Task<ReportContent> SimulationAsync(
        (string Name, double[]? Levels, int? Replicates) size,
        int seed,
        string folder,
        Host host
    )
    {
        StudySettings study = new(size.Name, size.Levels, size.Replicates, null);
        ReportContent start = Provenance.Of($"Simulation: {size.Name}", "study simulation", null, new { study, seed });
        return RunAsync(study.Spec(new() { Seed = seed }), start, folder, host);
    }

    private static async Task<ReportContent> RunAsync(StudySpec spec, ReportContent content, string folder, Host host)
    {
        using OutputFolder output = OutputFolder.ForReport(folder, "study");
        StudyRunner runner = new(host, Path.Combine(output.Work, StudiesStage.Folder));
        await output.PublishAsync(async fresh =>
        {
            FittedNetwork? example = null;
            List<string> warnings = await host.Events.WarningsOf(async () =>
                example = (await runner.RunAsync(spec, content.Network, fresh)).Example(host.Cancellation)
            );
            content = content with
            {
                Studies = [StudyFiles.Read(fresh)],
                Warnings = [.. content.Warnings, .. warnings],
                Fit = example,
                Network = example?.Network ?? content.Network,
            };
            Report.Write(content, Path.Combine(fresh, ReportStage.Folder), host.Typeface);
        });
        runner.Forget();
        return content;
    }
}
