using MbiSbm.Analysis;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

internal sealed class NetworkStudyCommand : Verb
{
    public NetworkStudyCommand(ConsoleHost host, string name, string description, string exampleLevels)
        : base(name, description, $"study {name} network --k 5 --levels {exampleLevels} --out {name}")
    {
        Func<GivenNetwork> input = this.Network(host);
        Func<string, StudySettings> size = this.Study(
            name == StudySpec.Noise
                ? "The average degrees to add. Default: 0 to 10."
                : "The shares to keep. Default: 0.1 to 0.95."
        );
        Func<Method[]?> methods = List(
            "--methods",
            "M,M",
            "Default: bp,published,bisc,kmeans.",
            Names.Parse<Method>,
            $"some of {Names.All<Method>()}"
        );
        Func<ModelSettings> model = this.Model(host);
        Func<Host> execution = this.Execution(host);
        Func<string> folder = Out("The folder of results.");
        Does(async () =>
        {
            ModelSettings settings = model();
            StudySettings study = size(name) with { Methods = methods() };
            ReportContent content = await StudyJob.OnNetworkAsync(input(), study, settings, folder(), execution());
            host.Terminal.Show(content, folder());
            return ExitStatus.Done;
        });
    }
}
