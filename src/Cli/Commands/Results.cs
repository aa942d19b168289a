using System.Text.Json;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

/// <summary>What the commands that write a report have in common.</summary>
internal static class Results
{
    /// <summary>Prints the tables and findings, and where the report is.</summary>
    public static void Show(ReportContent content, string? folder, Terminal terminal)
    {
        terminal.EndProgress();
        Sections.Headline(content).ToList().ForEach(terminal.Show);
        content.Notices.Concat(Findings.Of(content)).ToList().ForEach(terminal.Result);
        foreach (string warning in content.Warnings)
        {
            terminal.Warn(warning);
        }

        if (folder is not null)
        {
            terminal.Result($"\nReport: {Path.Combine(folder, ReportStage.Folder, Report.PageFile)}");
        }
    }

    /// <summary>The start of a report that has no recipe behind it.</summary>
    /// <param name="title">The report's title.</param>
    /// <param name="command">The command's name.</param>
    /// <param name="network">The path of the network that it read, if any.</param>
    /// <param name="settings">Its settings.</param>
    public static ReportContent Content(string title, string command, string? network, object settings)
    {
        string[] files =
            network is null ? []
            : Directory.Exists(network) ? Directory.GetFiles(network, "*.?sv*")
            : [network];
        return new(title)
        {
            Notices =
                network is null || File.Exists(Path.Combine(network, SimulateCommand.DesignFile))
                    ? [ReportStage.SyntheticNotice]
                    : [],
            Provenance =
            [
                ("Command", $"mbisbm {command}, with the settings below"),
                ("Version", $"mbisbm {Product.Build}"),
                .. files
                    .Order(StringComparer.Ordinal)
                    .Select(file => ("Input", $"{Path.GetFileName(file)}, SHA-256 {Hashes.OfFile(file)}")),
            ],
            Listing = JsonSerializer.Serialize(settings, JsonFile.Options),
        };
    }

    public static string NameOf(string network) =>
        Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(Path.GetFullPath(network)));
}
