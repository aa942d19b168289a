using System.Text.Json;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>The start of a report that has no recipe behind it.</summary>
internal static class Provenance
{
    /// <param name="title">The report's title.</param>
    /// <param name="command">The command's name.</param>
    /// <param name="given">The network that it read, if any.</param>
    /// <param name="settings">Its settings.</param>
    /// <param name="hashes">Whether the input files are hashed, which only a written report shows.</param>
    public static ReportContent Of(
        string title,
        string command,
        GivenNetwork? given,
        object settings,
        bool hashes = true
    )
    {
        bool isFolder = Directory.Exists(given?.Path);
        string[] files =
            given is null || !hashes ? []
            : isFolder ? Directory.GetFiles(given.Path, "*.?sv*")
            : [given.Path];
        string WithoutFolders(string warning) =>
            warning.Replace(
                isFolder ? Path.Combine(given!.Path, " ")[..^1] : given!.Path,
                isFolder ? "" : Path.GetFileName(given.Path),
                StringComparison.Ordinal
            );

        return new(title)
        {
            Network = given?.Network,
            Notices =
                given is null || File.Exists(Path.Combine(given.Path, SimulateJob.DesignFile))
                    ? [ReportStage.SyntheticNotice]
                    : [],
            Warnings = [.. given?.Warnings.Select(WithoutFolders) ?? []],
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
}
