using System.Text.Json;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Fits a network that exists already.</summary>
[Experimental(Plumbing.Id)]
public static class FitJob
{
    private const string Name = "fit";

    /// <summary>
    /// Above this many edges the baselines would take longer than the fit, so the report does without.
    /// </summary>
    private const int LargestCompared = 50_000;

    public static async Task<ReportContent> RunAsync(
        GivenNetwork given,
        FitOptions asked,
        string? pin,
        bool reports,
        string folder,
        Host host
    )
    {
        ModelSettings settings = ModelSettings.OfFlags(asked, pin, host);
        FitOptions options = settings.For(given.Network, host.Threads, host.Events.Warn);
        ReportContent content = Provenance.Of(given.Name, Name, given, settings.WithoutUserIds(), hashes: reports);
        using OutputFolder output = reports ? OutputFolder.ForReport(folder, Name) : new(folder) { Publisher = Name };
        await output.Publish(fresh =>
        {
            FitOptions watched = options with { Progress = host.Events.ProgressOnceSlow(host.Clock) };
            TimedFit timed = TimedFit.Of(given.Network, watched, host.Clock, host.Cancellation);
            NodeFact[] history = reports ? NodeHistory.Read(given.Path, given.Network) : [];
            FittedNetwork fit = FittedNetwork.Of(timed, refits: reports, history, host.Cancellation).Worded(timed.Fit);
            host.Events.Warn(fit.Summary.Warnings);
            content = content with { Fit = fit, Warnings = [.. content.Warnings, .. fit.Summary.Warnings] };
            FitFolder.Write(fit with { Summary = fit.Summary with { Warnings = content.Warnings } }, timed.Fit, fresh);
            if (reports)
            {
                content = content with
                {
                    Comparisons = Baselines(fit, options, host),
                    Files = [.. FitFolder.Files.Select(file => $"../{file}")],
                    Design = new(options, Product.Version, $"the network {given.Name}"),
                };
                Report.Write(content, Path.Combine(fresh, ReportStage.Folder), host.Typeface);
            }
        });
        if (!reports)
        {
            output.Withdraw(ReportStage.Folder);
            FitFolder.WithdrawDetail(output.Root);
        }

        if (content.Fit?.Summary.Levels is null)
        {
            NodeFile.Levels.Withdraw(output.Root);
        }

        return content;
    }

    /// <summary>
    /// Compiling the fit takes longer than a small fit does, so a toy has it done while the network is read.
    /// </summary>
    public static ReportContent WarmUp(FitOptions options)
    {
        int k = Math.Min(options.K ?? 2, 16);
        Network toy = Simulation.Draw(new() { Pages = 40, Users = 80, K = k, AverageDegree = 2 });
        Fit fit = BlockModel.Fit(
            toy,
            new() { K = options.K is null ? null : k, Method = options.Method, Brief = true, Threads = 1 }
        );
        FittedNetwork fitted = FittedNetwork.Of(toy, fit, TimeSpan.Zero).Worded(fit);
        JsonSerializer.Serialize(Stream.Null, fitted.Summary, JsonFile.Options);
        return new("") { Network = toy, Fit = fitted };
    }

    private static FitSummary[] Baselines(FittedNetwork fitted, FitOptions options, Host host) =>
        [
            .. MethodGrid
                .Beside(fitted, options, [Method.Bisc, Method.Kmeans])
                .Where(other =>
                    fitted.Network.EdgeCount <= LargestCompared
                    && other.Method != options.Method
                    && (other.Method == Method.Bisc || other.Covariates == fitted.Summary.Covariates)
                )
                .Select(other =>
                    FitSummary.Of(
                        fitted.Network,
                        BlockModel.Fit(fitted.Network, other with { Brief = true }, host.Cancellation),
                        TimeSpan.Zero
                    )
                ),
        ];
}
