using MbiSbm.Graph;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

internal sealed class ExportCommand : Verb
{
    public ExportCommand(Host host)
        : base(
            "export",
            "Write a network for other tools, or a run's bundle for a reviewer.",
            "export out/cities --out cities.graphml"
        )
    {
        Func<string> source = Word("SOURCE", "A run's folder, or a NETWORK.");
        Func<Format?> format = Choice<Format>("--format", "Default: by the ending of --out.");
        Func<string?> fit = Text("--fit", "DIR", "The fit whose communities to write. Default: the run's main fit.");
        Func<string?> target = Text("--out", "PATH", "The file to write, or the bundle's folder.", required: true);
        Does(() =>
        {
            Format wanted = format()
                ?? Names.Parse<Format>(Path.GetExtension(target()!))
                ?? throw new InvalidDataException($"Give --format, one of {Names.All<Format>()}.");
            if (wanted == Format.Bundle)
            {
                Bundle.Write(
                    new(host, source(), VerifyCommand.ManifestOf(source())) { Execution = new(1) },
                    Path.GetFullPath(target()!)
                );
            }
            else
            {
                Write(Read(source(), fit(), host), wanted, Path.GetFullPath(target()!));
            }

            host.Terminal.Result($"Wrote {target()}");
            return Exit.Done;
        });
    }

    private enum Format
    {
        Graphml,
        Gexf,
        Mtx,
        Bundle,
    }

    private static GraphExport Read(string source, string? fit, Host host)
    {
        bool isRun = File.Exists(Path.Combine(source, Manifest.FileName));
        Network network = NetworkFile.Read(
            isRun ? Path.Combine(source, GraphStage.Folder) : source,
            new() { Warn = host.Terminal.Warn }
        );
        fit ??= isRun && Path.Combine(source, ModelStage.Folder) is { } fits && Directory.Exists(fits) ? fits : null;
        return new(network, fit is null ? null : FittedNetwork.Read(network, fit));
    }

    private static void Write(GraphExport export, Format format, string path)
    {
        Directory.CreateDirectory(
            Directory.Exists(path)
                ? throw new InvalidDataException($"{path} is a folder. Give --out a file.")
                : Path.GetDirectoryName(path)!
        );
        Action<string> write =
            format == Format.Graphml ? export.GraphMl
            : format == Format.Gexf ? export.Gexf
            : export.MatrixMarket;
        write($"{path}.part");
        File.Move($"{path}.part", path, overwrite: true);
    }
}
