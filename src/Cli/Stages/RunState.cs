using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Cli;

/// <summary>What the stages of one run share.</summary>
/// <param name="host">The world around the run.</param>
/// <param name="folder">The folder of results.</param>
/// <param name="manifest">The record of the run.</param>
internal sealed class RunState(Host host, string folder, Manifest manifest)
{
    public const string StoreName = "store.sqlite";

    private Network? _network;

    public Host Host => host;

    public string Folder => folder;

    public Manifest Manifest => manifest;

    public Analysis Analysis => manifest.Analysis;

    public required Execution Execution { get; init; }

    public string StorePath { get; init; } = Path.Combine(folder, StoreName);

    /// <summary>The dataset, if the ingest stage has just read it.</summary>
    public Dataset? Dataset { get; set; }

    /// <summary>The network as its folder holds it, so that a fit of that folder gives the same result.</summary>
    public Network Network => _network ??= NetworkFile.Read(PathOf(GraphStage.Folder));

    public string PathOf(string name) => Path.Combine(folder, name);

    public string WorkPath(string name) => Path.Combine(folder, OutputFolder.WorkName, name);

    /// <summary>What a stage wrote, for the key of a later one.</summary>
    public Dictionary<string, string>? OutputsOf(string stage) => manifest.Stages.GetValueOrDefault(stage)?.Outputs;

    /// <summary>The same for a stage whose files also hold how long it took.</summary>
    public Dictionary<string, string>? KeyOf(string stage) => manifest.Stages.GetValueOrDefault(stage)?.Key;
}

/// <summary>Where work is done, which changes no result.</summary>
/// <param name="Threads">The most threads to use here.</param>
/// <param name="Slurm">The cluster, if studies and dumps go to one.</param>
internal sealed record Execution(int Threads, Slurm? Slurm = null);
