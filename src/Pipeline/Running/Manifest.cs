using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>
/// manifest.json: what a run was asked, what it read and what it wrote. Later versions must read it too.
/// </summary>
/// <param name="Analysis">The resolved recipe after ingesting, with the seed that all others derive from.</param>
/// <param name="RecipeText">The recipe as it may be shown.</param>
internal sealed record Manifest(AnalysisSettings Analysis, string RecipeText)
{
    public const string FileName = "manifest.json";
    private const int CurrentFormat = 1;

    private static readonly string[] WarningStages =
        [IngestStage.StageName, GraphStage.StageName, ModelStage.StageName, StudiesStage.StageName];

    [JsonPropertyOrder(-1)]
    public AnalysisSettings Analysis { get; set; } = Analysis;

    public int Format { get; init; } = CurrentFormat;

    public string Version { get; init; } = Product.Build;

    /// <summary>The kind of machine that computed the fits.</summary>
    public string Machine { get; set; } = Product.Machine;

    /// <summary>The resolved recipe up to ingesting, as a record for people.</summary>
    public JsonNode? Data { get; init; }

    /// <summary>The SHA-256 of each input file, in the same order when it is read back.</summary>
    public SortedDictionary<string, string> Inputs
    {
        get;
        init => field = new(value, StringComparer.Ordinal);
    } = [];

    /// <summary>What reading the recipe warned of.</summary>
    public IReadOnlyList<string> RecipeWarnings { get; init; } = [];

    public Ingested? Ingested { get; set; }

    public Dictionary<string, StageRecord> Stages { get; init; } = [];

    /// <summary>Whether the folder is a copy that was made without the store.</summary>
    public bool WithoutStore { get; init; }

    /// <summary>What the stages wrote.</summary>
    internal IEnumerable<string> Files => Stages.Values.SelectMany(stage => stage.Outputs.Keys);

    internal IReadOnlyList<string> Warnings => [.. WarningsUpTo(StudiesStage.StageName)];

    public IEnumerable<string> WarningsUpTo(string stage) =>
        RecipeWarnings
            .Concat(
                WarningStages[..(Array.IndexOf(WarningStages, stage) + 1)]
                    .SelectMany(name => Stages.GetValueOrDefault(name)?.Warnings ?? [])
            )
            .Distinct();

    public static Manifest? Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        return JsonFile.ReadIfThere<JsonObject>(path) switch
        {
            null => null,
            { } json
                when json["format"]?.ToJsonString() == $"{CurrentFormat}"
                    && JsonFile.Read<Manifest>(path) is { Analysis.Model: not null } manifest => manifest,
            { } json when json.ContainsKey("analysis") => throw new InvalidDataException(
                $"{path}: a newer mbisbm wrote this. Upgrade to read it."
            ),
            _ => throw new InvalidDataException($"{path}: this is not a manifest of mbisbm. Move it away."),
        };
    }

    /// <summary>Whether a stage wrote into a folder.</summary>
    public bool Lists(string folder) => Files.Any(file => file.Split('/')[0] == folder);

    /// <summary>The outputs that are not as they were written. The store is left out: later runs add to it.</summary>
    public IEnumerable<string> Changes(string folder) =>
        from output in Stages.Values.SelectMany(stage => stage.Outputs)
        let path = Path.Combine(folder, output.Key)
        where output.Key != RunState.StoreName && !(File.Exists(path) && Hashes.OfFile(path) == output.Value)
        select $"{output.Key}: {(File.Exists(path) ? "changed since the run" : "missing")}";

    public void Write(string folder) => JsonFile.Write(Path.Combine(folder, FileName), this);
}

/// <summary>What the ingest stage found.</summary>
/// <param name="StoreId">What tells the store from one that is made in its place.</param>
/// <param name="Scope">The part of the store that the recipe selects.</param>
/// <param name="Digest">A hash of that part's content.</param>
/// <param name="Sources">When each file and wiki was read.</param>
/// <param name="Geolocation">The database or service that gave the locations.</param>
internal sealed record Ingested(
    string StoreId,
    Scope Scope,
    string Digest,
    IReadOnlyList<SourceRead> Sources,
    LocationSource? Geolocation
);

internal sealed record SourceRead(string Origin, string ReadAt, bool Live);

/// <summary>A stage as it last ran.</summary>
/// <param name="Key">A hash of each thing that it depends on.</param>
/// <param name="Outputs">The SHA-256 of each file that it wrote.</param>
/// <param name="Complete">False if it could do only part of its work.</param>
internal sealed record StageRecord(Dictionary<string, string> Key, Dictionary<string, string> Outputs, bool Complete)
{
    /// <summary>What it warned of, which a run that skips it says again.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
