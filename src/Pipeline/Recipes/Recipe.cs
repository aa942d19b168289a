using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>A recipe with its defaults filled in, its files found and its window fixed.</summary>
[Experimental(Plumbing.Id)]
public sealed record Recipe
{
    internal Recipe(string path, PublicCopy copy, AnalysisSettings analysis)
    {
        Path = path;
        Copy = copy;
        Analysis = analysis;
    }

    internal string Path { get; }

    public string Name => Analysis.Name;

    internal PublicCopy Copy { get; }

    /// <summary>What reading it warned of.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether a file was named by its full path, here or with --network.</summary>
    internal bool HasFullPaths { get => field || Copy.HasFullPaths; private init; }

    /// <summary>Whether a scheduled run prunes the store.</summary>
    internal bool Prunes { get; init; }

    /// <summary>Whether it says outright that only addresses are users.</summary>
    internal bool AsksForAddresses { get; init; }

    /// <summary>What is done with the data.</summary>
    internal AnalysisSettings Analysis { get; }

    /// <summary>Where edits come from; null if the recipe starts from a network.</summary>
    internal IngestPlan? Ingest { get; init; }

    internal NetworkInput? Network { get; init; }

    internal WebOptions Web { get; init; } = new();

    /// <summary>How many snapshots of scheduled runs are kept.</summary>
    internal int Keep { get; init; }

    public static Recipe Read(string path, Host host) => RecipeReader.Read(path, host);

    /// <summary>A recipe's name, as far as it can be told even when the recipe is wrong.</summary>
    public static string NameOf(string path) => RecipeReader.NameOf(path);

    /// <summary>The recipe with a local copy in place of its [network].</summary>
    public Recipe WithNetwork(string path) =>
        Network is { } network
            ? this with
            {
                Network = network with { Path = System.IO.Path.GetFullPath(path), Url = null },
                HasFullPaths = System.IO.Path.IsPathRooted(path),
            }
            : throw new InvalidDataException(
                "--network needs a recipe with a [network]. To fit a network alone, use `mbisbm fit`."
            );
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
