using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

internal sealed class FitCommand : Verb
{
    public FitCommand(ConsoleHost host)
        : base("fit", "Find the matched communities of a network that you already have.", "fit network --k 5 --out fit")
    {
        Func<GivenNetwork> input = this.Network(host);
        Func<Method?> method = Choice<Method>("--method", "The algorithm. Default: bp.");
        Func<(FitOptions Options, string? Pin)> model = this.Model();
        Func<bool> noReport = Switch("--no-report", "Skip the report, the refits, and a given K's lower levels.");
        Func<bool> nodes = Switch("--nodes", "Write nodes.csv even with --no-report.");
        Func<int> threads = this.Threads();
        Func<string> folder = Out("The folder of results.");
        Does(async () =>
        {
            FitOptions options = model().Options with { Method = method() ?? default };
            Terminal nowhere = new(TextWriter.Null, TextWriter.Null, showsBars: false);
            Task warming =
                threads() > 1 ? Task.Run(() => nowhere.Show(FitJob.WarmUp(options), null)) : Task.CompletedTask;
            Host on = host.Using(threads());
            ReportContent content = await FitJob.RunAsync(input(), options, model().Pin, !noReport(), folder(), on);
            if (noReport() && nodes())
            {
                FitFolder.WriteNodes(content.Fit!, folder());
            }

            host.Terminal.Show(content, noReport() ? null : folder());
            await warming;
        });
    }
}
