using MbiSbm.Graph;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

internal sealed class NetworkStudyCommand : Verb
{
    public NetworkStudyCommand(Host host, string name, string description, string exampleLevels)
        : base(name, description, $"study {name} network --k 5 --levels {exampleLevels} --out {name}")
    {
        Func<(Network Network, string Path)> input = this.Network(host);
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
        (Func<Execution> execution, Func<string> folder) = (this.Execution(host), Out("The folder of results."));
        Does(async () =>
        {
            (ModelSettings settings, StudySettings study) = (model(), size(name) with { Methods = methods() });
            (Network network, string path) = input();
            FitOptions options = settings.For(network, execution().Threads, host.Terminal.Warn);
            options = options with { K = options.K ?? BlockModel.Fit(network, options, host.Cancellation).K };
            ReportContent content = Results.Content(
                Results.NameOf(path),
                $"study {name}",
                path,
                new { study, model = settings.WithoutUserIds() with { K = options.K } }
            );
            return await RunAsync(study.Spec(options), content with { Network = network }, folder(), execution(), host);
        });
    }

    /// <summary>Runs a study of the content's network, or a simulation if it has none, and reports on it.</summary>
    public static async Task<Exit> RunAsync(
        StudySpec spec,
        ReportContent content,
        string folder,
        Execution execution,
        Host host
    )
    {
        using OutputFolder output = new(folder, ReportStage.Folder);
        StudyRunner runner = new(host, execution, Path.Combine(output.Work, StudiesStage.Folder));
        await output.PublishAsync(async fresh =>
        {
            Study study = await runner.RunAsync(spec, content.Network, fresh);
            FittedNetwork? example =
                spec.Name == SimulationStudy.Typical ? ((SimulationStudy)study).Example(host.Cancellation) : null;
            content = content with
            {
                Studies = [StudyFiles.Read(fresh)],
                Fit = example,
                Network = example?.Network ?? content.Network,
            };
            Report.Write(content, Path.Combine(fresh, ReportStage.Folder));
        });
        runner.Forget();
        Results.Show(content, folder, host.Terminal);
        return Exit.Done;
    }
}
