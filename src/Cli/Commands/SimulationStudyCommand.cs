using MbiSbm.Reports;

namespace MbiSbm.Cli;

internal sealed class SimulationStudyCommand : Verb
{
    public SimulationStudyCommand(Host host)
        : base(
            "simulation",
            "Run one of the paper's synthetic experiments.",
            "study simulation starts --replicates 10 --out starts"
        )
    {
        Func<string> name = Word("NAME", $"One of {string.Join(", ", SimulationStudy.Names)}.");
        Func<string, StudySettings> size = this.Study("The expected average degrees. Default: the experiment's own.");
        (Func<int> seed, Func<Execution> execution, Func<string> folder) = (
            this.Seed(),
            this.Execution(host),
            Out("The folder of results.")
        );
        Does(() =>
            NetworkStudyCommand.RunAsync(
                size(name()).Spec(new() { Seed = seed() }),
                Results.Content(
                    $"Simulation: {name()}",
                    "study simulation",
                    null,
                    new { study = size(name()), seed = seed() }
                ),
                folder(),
                execution(),
                host
            )
        );
    }
}
