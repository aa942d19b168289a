using MbiSbm.Input;

namespace MbiSbm.Cli;

internal sealed class ExportCommand : Verb
{
    public ExportCommand(ConsoleHost host)
        : base(
            "export",
            "Write a network for other tools, or a run's bundle for a reviewer.",
            "export out/cities --out cities.graphml"
        )
    {
        Func<string> source = Word("SOURCE", "A run's folder, or a NETWORK.");
        Func<ExportFormat?> format = Choice<ExportFormat>("--format", "Default: by the ending of --out.");
        Func<string?> fit = Text("--fit", "DIR", "The fit whose communities to write. Default: the run's main fit.");
        Func<string?> target = Text("--out", "PATH", "The file to write, or the bundle's folder.", required: true);
        Does(() =>
        {
            ExportFormat wanted = format()
                ?? EnumNames.Parse<ExportFormat>(Path.GetExtension(target()!))
                ?? throw new InvalidDataException($"Give --format, one of {EnumNames.All<ExportFormat>()}.");
            ExportJob.Run(source(), fit(), wanted, target()!, host);
            host.Terminal.Result($"Wrote {target()}");
        });
    }
}
