using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Cli;

/// <summary>A recipe with its defaults filled in, its files found and its window fixed.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Text">Its text, without the operator's contact.</param>
/// <param name="Analysis">What is done with the data.</param>
internal sealed record Recipe(string Path, string Text, Analysis Analysis)
{
    /// <summary>Where edits come from; null if the recipe starts from a network.</summary>
    public IngestPlan? Ingest { get; init; }

    public NetworkInput? Network { get; init; }

    public WebOptions Web { get; init; } = new();

    /// <summary>How many snapshots of scheduled runs are kept.</summary>
    public int Keep { get; init; }

    /// <summary>A path as the manifest names it, so that moving the recipe with its files changes nothing.</summary>
    public string Relative(string file) =>
        System
            .IO.Path.GetRelativePath(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!, file)
            .Replace('\\', '/');
}

/// <summary>A network that exists already, in place of edits.</summary>
/// <param name="Path">A local copy, which is used if it is there.</param>
/// <param name="Url">Where to download it otherwise.</param>
/// <param name="Sha256">What the file's hash must be.</param>
/// <param name="Coordinates">What the covariates of a MATLAB file are.</param>
/// <param name="Encoding">The code page of its text.</param>
/// <param name="LabelNames">The names of the labels 1, 2, and so on.</param>
/// <param name="PageLabels">The pages' labels, as runs of rows.</param>
internal sealed record NetworkInput(
    string? Path,
    Uri? Url,
    string? Sha256,
    CoordinateOrder Coordinates,
    string? Encoding,
    IReadOnlyList<string> LabelNames,
    IReadOnlyList<LabelRun> PageLabels
);

internal sealed record LabelRun(string Label, int Count);
