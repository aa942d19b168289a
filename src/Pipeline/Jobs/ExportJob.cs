using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

[Experimental(Plumbing.Id)]
public enum ExportFormat
{
    Graphml,
    Gexf,
    Mtx,
    Bundle,
    Parquet,
}

/// <summary>Writes a network for other tools, or a run's bundle.</summary>
[Experimental(Plumbing.Id)]
public static class ExportJob
{
    public static void Run(string source, string? fit, ExportFormat format, string target, Host host)
    {
        if (format == ExportFormat.Bundle)
        {
            Bundle.Write(RunState.Open(source, host), Path.GetFullPath(target));
        }
        else
        {
            Write(Read(source, fit, host), format, Path.GetFullPath(target));
        }
    }

    private static GraphExport Read(string source, string? fit, Host host)
    {
        bool isRun = File.Exists(Path.Combine(source, Manifest.FileName));
        string folder = isRun ? Path.Combine(source, GraphStage.Folder) : source;
        Network network = NetworkFile.Read(folder, new() { Warn = host.Events.Warn });
        fit ??= isRun && Path.Combine(source, ModelStage.Folder) is { } fits && Directory.Exists(fits) ? fits : null;
        FittedNetwork? fitted = fit is null ? null : FitFolder.Read(network, fit);
        return new(network, fitted?.WithHistory(NodeHistory.Read(folder, network)));
    }

    private static void Write(GraphExport export, ExportFormat format, string path)
    {
        Directory.CreateDirectory(
            Directory.Exists(path)
                ? throw new InvalidDataException($"{path} is a folder. Give --out a file.")
                : Path.GetDirectoryName(path)!
        );
        Action<string> write =
            format == ExportFormat.Graphml ? export.GraphMl
            : format == ExportFormat.Gexf ? export.Gexf
            : format == ExportFormat.Parquet ? export.Parquet
            : export.MatrixMarket;
        write($"{path}.part");
        File.Move($"{path}.part", path, overwrite: true);
        if (format == ExportFormat.Parquet)
        {
            export.ParquetNodes($"{path}.part");
            File.Move($"{path}.part", Path.ChangeExtension(path, "nodes.parquet"), overwrite: true);
        }
    }
}
