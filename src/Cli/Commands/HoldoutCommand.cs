using MbiSbm.Analysis;
using MbiSbm.Model;

namespace MbiSbm.Cli;

internal sealed class HoldoutCommand : Verb
{
    public HoldoutCommand(ConsoleHost host)
        : base("holdout", "Predict hidden edges, beside plain modularity.", "study holdout network --out holdout")
    {
        Func<GivenNetwork> input = this.Network(host);
        Func<int?> replicates = Whole("--replicates", "The draws of hidden edges. Default: 10.", most: 1000);
        Func<bool> onlyDraws = Switch("--draws", "Only write each draw's kept edges, for a method of your own.");
        Func<string?> partitions = Text("--score", "FILE", "Also score a table of method, draw, id and community.");
        Func<(FitOptions Options, string?)> model = this.Model();
        Func<int> threads = this.Threads();
        Func<string> folder = Out("The folder of results.");
        Does(async () =>
        {
            HoldoutJob job = new(input(), replicates() ?? Holdout.Replicates, folder());
            if (onlyDraws())
            {
                await job.WriteDrawsAsync(model().Options.Seed);
            }
            else
            {
                host.Terminal.Show(await job.RunAsync(model(), partitions(), host.Using(threads())), folder());
            }
        });
    }
}
