using MbiSbm.Graph;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

internal sealed class FitCommand : Verb
{
    /// <summary>
    /// Above this many edges the baselines would take longer than the fit, so the report does without.
    /// </summary>
    private const int LargestCompared = 50_000;

    public FitCommand(Host host)
        : base("fit", "Find the matched communities of a network that you already have.", "fit network --k 5 --out fit")
    {
        Func<(Network Network, string Path)> input = this.Network(host);
        Func<Method?> method = Choice<Method>("--method", "The algorithm. Default: bp.");
        Func<ModelSettings> model = this.Model(host);
        Func<bool> noReport = Switch("--no-report", "Write only communities.csv and fit.json, and skip the refits.");
        (Func<int> threads, Func<string> folder) = (this.Threads(), Out("The folder of results."));
        Does(async () =>
        {
            ModelSettings settings = model() with { Method = method() ?? default };
            _ = threads() > 1 ? Task.Run(() => WarmUp(settings)) : null;
            (Network network, string path) = input();
            FitOptions options = settings.For(network, threads(), host.Terminal.Warn);
            ReportContent content = Results.Content(Results.NameOf(path), Name, path, settings.WithoutUserIds()) with
            {
                Network = network,
            };
            using OutputFolder output = new(folder(), noReport() ? [] : [ReportStage.Folder]) { Publisher = Name };
            await output.Publish(fresh =>
            {
                content = content with
                {
                    Fit = FittedNetwork.Make(network, options, !noReport(), fresh, host.Clock, host.Cancellation),
                };
                if (!noReport())
                {
                    content = content with { Comparisons = Baselines(content.Fit, options, host) };
                    Report.Write(content, Path.Combine(fresh, ReportStage.Folder));
                }
            });
            if (noReport())
            {
                output.Withdraw(ReportStage.Folder);
                FitDetail.Withdraw(output.Root);
            }

            Results.Show(content, noReport() ? null : folder(), host.Terminal);
            return Exit.Done;
        });
    }

    /// <summary>
    /// Compiling the fit takes longer than a small fit does, so a toy has it done while the network is read.
    /// </summary>
    private static void WarmUp(ModelSettings settings)
    {
        int k = Math.Min(settings.K ?? 2, 16);
        Network toy = Simulation.Draw(
            new()
            {
                Pages = 40,
                Users = 80,
                K = k,
                AverageDegree = 2,
            }
        );
        BlockModel.Fit(
            toy,
            new()
            {
                K = k,
                Method = settings.Method,
                Threads = 1,
            }
        );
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
                        BlockModel.Fit(fitted.Network, other, host.Cancellation),
                        TimeSpan.Zero
                    )
                ),
        ];
}
