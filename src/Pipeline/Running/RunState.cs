using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>What the stages of one run share.</summary>
/// <param name="host">The world around the run.</param>
/// <param name="folder">The folder of results.</param>
/// <param name="manifest">The record of the run.</param>
internal sealed class RunState(Host host, string folder, Manifest manifest)
{
    public const string StoreName = "store.sqlite";

    public Host Host => host;

    public string Folder => folder;

    public Manifest Manifest => manifest;

    public AnalysisSettings Analysis => manifest.Analysis;

    /// <summary>Whether this process holds the folder's lock.</summary>
    public bool IsWritable { get; set; }

    public string StorePath { get; init; } = Path.Combine(folder, StoreName);

    public string NeededStorePath =>
        File.Exists(StorePath)
            ? StorePath
            : throw new InvalidDataException(
                $"{folder} has no {StoreName}. Give the folder that `mbisbm run` wrote to."
            );

    /// <summary>The network as its folder holds it, so that a fit of that folder gives the same result.</summary>
    public Network Network => field ??= NetworkFile.Read(PathOf(GraphStage.Folder));

    /// <summary>The edits that the recipe selects: as the ingest left them, or else read from the store.</summary>
    public Dataset Dataset => field ??= Dataset.Open(DatasetFolder, Ingested.Scope, Ingested.Digest) ?? Read();

    public string DatasetFolder { get; init; } = IngestContext.DatasetIn(Path.Combine(folder, OutputFolder.WorkName));

    private Ingested Ingested => manifest.Ingested!;

    public static RunState Open(string folder, Host host) =>
        new(
            host,
            Path.GetFullPath(folder),
            Manifest.Read(folder)
                ?? throw new InvalidDataException(
                    $"{folder} has no {Manifest.FileName}. Give the folder of an `mbisbm run`."
                )
        );

    public string PathOf(string name) => Path.Combine(folder, name);

    public string WorkPath(string name) => Path.Combine(folder, OutputFolder.WorkName, name);

    /// <summary>A run that stopped early leaves an older run's later stages. Keys tell, within one version.</summary>
    public bool HasDone(Stage stage) =>
        (stage is GraphStage && manifest.Ingested is null)
        || (
            KeyOf(stage.Name) is { } key
            && (manifest.Version != Product.Build || !StageRunner.KeyOf(stage).Except(key).Any())
        );

    /// <summary>What a stage wrote, for the key of a later one.</summary>
    public Dictionary<string, string>? OutputsOf(string stage) => manifest.Stages.GetValueOrDefault(stage)?.Outputs;

    /// <summary>The same for a stage whose files also hold how long it took.</summary>
    public Dictionary<string, string>? KeyOf(string stage) => manifest.Stages.GetValueOrDefault(stage)?.Key;

    private Dataset Read()
    {
        using Store store = new(NeededStorePath);
        return DatasetReader.Read(store, Ingested.Scope, DatasetFolder, host.Cancellation);
    }
}
