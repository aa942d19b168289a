using System.Text.Json;
using System.Text.Json.Nodes;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Cli;

/// <summary>The stages that --until can name.</summary>
internal enum Until
{
    Ingest,
    Graph,
    Model,
    Report,
}

internal sealed record RunOptions(Execution Execution)
{
    public Until Until { get; init; } = Until.Report;

    public bool Offline { get; init; }

    public bool Force { get; init; }

    public bool Reselect { get; init; }

    /// <summary>For a scheduled run: its place in the series.</summary>
    public Series? Series { get; init; }
}

/// <summary>Runs a recipe's stages in order, skipping those that are current.</summary>
internal sealed class Pipeline
{
    private readonly RunOptions _options;
    private readonly FileHashes _hashes;
    private readonly Stage[] _stages;

    public Pipeline(Recipe recipe, string folder, RunOptions options, Host host)
    {
        _options = options;
        _hashes = new(Path.Combine(folder, OutputFolder.WorkName, "hashes.json"));
        recipe = recipe with { Web = recipe.Web with { Offline = options.Offline } };
        State = new(host, folder, NewManifest(recipe, Manifest.Read(folder))) { Execution = options.Execution };
        (Until Step, Stage? Stage)[] all =
        [
            (Until.Ingest, recipe.Ingest is null ? null : new IngestStage(State, recipe, options.Reselect, _hashes)),
            (Until.Graph, recipe.Network is null ? new GraphStage(State) : new ImportStage(State, recipe)),
            (Until.Model, new ModelStage(State, options.Series)),
            (Until.Report, new StudiesStage(State)),
            (Until.Report, new ReportStage(State)),
        ];
        _stages = [.. all.Where(one => one.Step <= options.Until).Select(one => one.Stage).OfType<Stage>()];
    }

    /// <summary>The folders that a run replaces.</summary>
    public static string[] Folders => [GraphStage.Folder, ModelStage.Folder, StudiesStage.Folder, ReportStage.Folder];

    public RunState State { get; }

    public static Dictionary<string, string> KeyOf(Stage stage, string version) =>
        stage
            .Dependencies()
            .Prepend(("the version of mbisbm", version))
            .ToDictionary(one => one.Item1, one => Hashes.Of(one.Item2)[..16]);

    /// <summary>True if every stage is now complete.</summary>
    public async Task<bool> RunAsync(OutputFolder output)
    {
        foreach (Stage stage in _stages)
        {
            State.Host.Cancellation.ThrowIfCancellationRequested();
            if (WhyRun(stage) is not { } reason)
            {
                State.Host.Terminal.Info($"{stage.Name}: up to date");
                continue;
            }

            State.Host.Terminal.Info($"{stage.Name}: running ({reason})");
            Dictionary<string, string> key = KeyOf(stage, Product.Build);
            await output.PublishAsync(stage.RunAsync);
            State.Manifest.Stages[stage.Name] = new(key, HashOutputs(stage), stage.IsComplete);
            State.Manifest.Write(State.Folder);
        }

        State.Manifest.Write(State.Folder);
        _hashes.Save();
        State.Host.Terminal.EndProgress();
        return _stages.All(stage => stage.IsComplete);
    }

    /// <summary>What would run and why. Nothing is written, and no request is made.</summary>
    public IEnumerable<string> Plan()
    {
        string? first = null;
        foreach (Stage stage in _stages)
        {
            string? reason = WhyRun(stage);
            yield return reason is not null
                ? $"{stage.Name}: would run ({reason}){(stage.Estimate() is { } cost ? $"; {cost}" : "")}"
            : first is not null && stage is not StudiesStage { IsEmpty: true }
                ? $"{stage.Name}: would run if {first} changes what it reads"
            : $"{stage.Name}: up to date";
            first ??= reason is null ? null : stage.Name;
        }
    }

    private string? WhyRun(Stage stage)
    {
        if (State.Manifest.Stages.GetValueOrDefault(stage.Name) is not { } last)
        {
            return "first run";
        }

        string[] changed = [.. KeyOf(stage, Product.Build).Except(last.Key).Select(one => one.Key)];
        return _options.Force ? "--force"
            : _options.Reselect && stage is IngestStage ? "--reselect"
            : changed.Length > 0 ? $"changed: {string.Join(", ", changed)}"
            : !last.Complete ? "it was incomplete"
            : last.Outputs.Except(HashOutputs(stage)).FirstOrDefault().Key is { } file
                ? $"{file} is missing or was changed"
            : null;
    }

    private Dictionary<string, string> HashOutputs(Stage stage) =>
        stage
            .Outputs.SelectMany(name => OutputFolder.Files(State.Folder, name))
            .ToDictionary(file => file, file => _hashes.Of(State.PathOf(file)));

    private Manifest NewManifest(Recipe recipe, Manifest? last)
    {
        string[] files = [.. InputFiles(recipe).OfType<string>().Where(File.Exists).Distinct()];
        string data = JsonSerializer.Serialize((object?)recipe.Ingest ?? recipe.Network, JsonFile.Options);
        foreach (string file in files.Append(recipe.Network?.Path).OfType<string>())
        {
            data = data.Replace(
                JsonSerializer.Serialize(file, JsonFile.Options),
                JsonSerializer.Serialize(recipe.Relative(file), JsonFile.Options),
                StringComparison.Ordinal
            );
        }

        return new(recipe.Analysis, recipe.Text)
        {
            Machine = last?.Machine ?? Product.Machine,
            Data = JsonNode.Parse(data),
            Inputs = new(files.ToDictionary(recipe.Relative, _hashes.Of), StringComparer.Ordinal),
            Ingested = recipe.Ingest is null ? null : last?.Ingested,
            Stages = last?.Stages.Where(stage => recipe.Ingest is not null || stage.Key != IngestStage.StageName)
                .Where(stage => stage.Key != Bundle.StageName)
                .ToDictionary()
                ?? [],
        };
    }

    private static IEnumerable<string?> InputFiles(Recipe recipe) =>
        recipe.Ingest is { } plan
            ? plan
                .Sources.SelectMany(source =>
                    (string?[])[.. source.Files, source.CoordinatesFile, (source.Choice as PageChoice.TitleFile)?.Path]
                )
                .Concat(plan.Geolocation?.Files ?? [])
        : Directory.Exists(recipe.Network!.Path) ? Directory.GetFiles(recipe.Network.Path)
        : new[] { recipe.Network.Path };
}
