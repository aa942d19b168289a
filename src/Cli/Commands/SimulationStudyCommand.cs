using MbiSbm.Analysis;

namespace MbiSbm.Cli;

internal sealed class SimulationStudyCommand : Verb
{
    public SimulationStudyCommand(ConsoleHost host)
        : base(
            "simulation",
            "Run one of the paper's synthetic experiments.",
            "study simulation starts --replicates 10 --out starts"
        )
    {
        Func<string> name = Word("NAME", $"One of {string.Join(", ", Study.Simulations)}.");
        (Func<double[]?> levels, Func<int?> replicates) = this.Study(
            "The expected average degrees. Default: the experiment's own."
        );
        Func<int> seed = this.Seed();
        Func<Host> execution = this.Execution(host);
        Func<string> folder = Out("The folder of results.");
        Does(async () =>
        {
            (string, double[]?, int?) size = (name(), levels(), replicates());
            host.Terminal.Show(await StudyJob.SimulationAsync(size, seed(), folder(), execution()), folder());
        });
    }
}
