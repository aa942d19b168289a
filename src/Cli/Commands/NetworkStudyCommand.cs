using MbiSbm.Analysis;
using MbiSbm.Input;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

internal sealed class NetworkStudyCommand : Verb
{
    public NetworkStudyCommand(ConsoleHost host, string name, string description, string exampleLevels)
        : base(name, description, $"study {name} network --k 5 --levels {exampleLevels} --out {name}")
    {
        Func<GivenNetwork> input = this.Network(host);
        (Func<double[]?> levels, Func<int?> replicates) = this.Study(
            name == StudySpec.Noise
                ? "The average degrees to add. Default: 0 to 10."
                : "The shares to keep. Default: 0.1 to 0.95."
        );
        Func<Method[]?> methods = List(
            "--methods",
            "M,M",
            "Default: bp,published,bisc,kmeans.",
            EnumNames.Parse<Method>,
            $"some of {EnumNames.All<Method>()}"
        );
        Func<(FitOptions, string?)> model = this.Model();
        Func<Host> execution = this.Execution(host);
        Func<string> folder = Out("The folder of results.");
        Does(async () =>
        {
            (string, double[]?, int?, Method[]?) size = (name, levels(), replicates(), methods());
            ReportContent content = await StudyJob.OnNetworkAsync(input(), size, model(), folder(), execution());
            host.Terminal.Show(content, folder());
        });
    }
}
