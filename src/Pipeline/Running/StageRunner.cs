using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>
/// Runs a recipe's stages in order, skipping those that are current. When it stops, the folder holds no stage that an
/// earlier one has outdated.
/// </summary>
internal sealed class StageRunner
{
    private const string FirstRun = "first run";

    private readonly Recipe _recipe;
    private readonly RunOptions _options;
    private readonly FileHashes _hashes;
    private readonly InputNames _inputs;
    private readonly UserPins? _pins;
    private readonly Stage[] _stages;

    /// <summary>How many of the stages are asked for.</summary>
    private readonly int _wanted;

    public StageRunner(Recipe recipe, string folder, RunOptions options, Host host, Series? series = null)
    {
        if (options.Recheck && (options.Offline || recipe.Ingest is null))
        {
            throw new InvalidDataException("--recheck asks the wikis, so it needs a [[source]] and no --offline.");
        }

        OutputFolder.Check(folder, FoldersOf(recipe.Analysis));
        _recipe = recipe;
        _options = options;
        _inputs = new(recipe);
        _hashes = new(Path.Combine(folder, OutputFolder.WorkName, "hashes.json"));
        recipe = recipe with { Web = recipe.Web with { Offline = options.Offline } };
        State = new(host, folder, NewManifest(Manifest.Read(folder)));
        _pins = recipe is { Ingest: not null, Analysis.Model.Pin: { } pins } ? new(State, pins, recipe.Copy) : null;
        Settle(recipe.Analysis.Model.Options.K, _pins?.WithoutNames);
        (Until Step, Stage? Stage)[] all =
        [
            (
                Until.Ingest,
                recipe.Ingest is null ? null : new IngestStage(State, recipe, options, HashOfInput)
            ),
            (Until.Graph, recipe.Network is null ? new GraphStage(State) : new ImportStage(State, recipe)),
            (Until.Model, new ModelStage(State, series)),
            (Until.Model, recipe.Analysis.Slices is null ? null : new SlicesStage(State)),
            (Until.Report, new StudiesStage(State)),
            (Until.Report, new ReportStage(State)),
        ];
        _stages = [.. all.Select(one => one.Stage).OfType<Stage>()];
        _wanted = all.Count(one => one.Stage is not null && one.Step <= options.Until);
    }

    /// <summary>The folders that a run replaces.</summary>
    public static string[] Folders => [GraphStage.Folder, ModelStage.Folder, StudiesStage.Folder, ReportStage.Folder];

    public RunState State { get; }

    private Manifest Manifest => State.Manifest;

    private Events Events => State.Host.Events;

    /// <summary>Those, and the folder of slices if it has any.</summary>
    public static string[] FoldersOf(AnalysisSettings analysis) =>
        analysis.Slices is null ? Folders : [.. Folders, SlicesStage.Folder];

    public static Dictionary<string, string> KeyOf(Stage stage) =>
        stage
            .Dependencies()
            .Prepend(("the version of mbisbm", Product.Build))
            .ToDictionary(one => one.Item1, one => Hashes.Of(one.Item2)[..16]);

    /// <summary>True if every stage is now complete.</summary>
    public async Task<bool> RunAsync(OutputFolder output)
    {
        int done = 0;
        bool ran = false;
        State.IsWritable = true;
        try
        {
            _pins?.Remember();
            for (; done < _wanted; done++)
            {
                ran |= await RunAsync(_stages[done], output);
            }
        }
        finally
        {
            // A run that fails before it changes anything leaves the last good results, and their manifest.
            Events.Stage = null;
            if (done > 1)
            {
                OutputFolder.Delete(State.DatasetFolder);
            }

            if (ran || done == _wanted)
            {
                WithdrawOutdated(done);
                Manifest.Write(State.Folder);
                _hashes.Save();
            }
        }

        return Manifest.Stages.Values.All(stage => stage.Complete);
    }

    /// <summary>What would run and why. Nothing is written, and only a dump's listing is asked for.</summary>
    public async IAsyncEnumerable<string> PlanAsync()
    {
        string? first = null;
        if (_stages[.._wanted].OfType<SlicesStage>().FirstOrDefault() is { } slices)
        {
            CheckSlices(slices);
        }

        foreach (Stage stage in _stages[.._wanted])
        {
            string? reason = WhyRun(stage);
            yield return reason is not null
                ? $"{stage.Name}: would run ({reason}){(await stage.EstimateAsync() is { } cost ? $"; {cost}" : "")}"
            : first is not null && stage is not StudiesStage { IsEmpty: true }
                ? $"{stage.Name}: would run if {first} changes what it reads"
            : $"{stage.Name}: up to date";
            first ??= reason is null ? null : stage.Name;
        }
    }

    /// <summary>Meets the limit on slices, as far as the store, the window or the local files can tell.</summary>
    private void CheckSlices(SlicesStage slices)
    {
        if (WhyOutdated(_stages[0]) is null)
        {
            slices.Windows();
        }
        else if (FileSurvey.Span(_recipe.Ingest!) is (long first, long last))
        {
            _recipe.Analysis.Slices!.Of(_recipe.Ingest!.Window, (first, last));
        }
    }

    /// <summary>Returns whether the stage had to run.</summary>
    private async Task<bool> RunAsync(Stage stage, OutputFolder output)
    {
        Events.Stage = stage.Name;
        State.Host.Cancellation.ThrowIfCancellationRequested();
        if (stage is ModelStage)
        {
            _pins?.Check();
            _stages.OfType<SlicesStage>().FirstOrDefault()?.Windows();
        }

        string? reason = WhyRun(stage);
        Events.Info($"{stage.Name}: {(reason is null ? "up to date" : $"running ({reason})")}");
        if (reason is null)
        {
            Events.Warn(Manifest.Stages[stage.Name].Warnings);
        }
        else
        {
            Dictionary<string, string> key = KeyOf(stage);
            List<string> warnings = await Events.WarningsOf(() => output.PublishAsync(stage.RunAsync));
            Manifest.Stages[stage.Name] = new(key, HashOutputs(stage), stage.IsComplete)
            {
                Warnings = [.. warnings.Select(_inputs.In).Distinct()],
            };
        }

        bool retold =
            (stage is GraphStage || (stage is IngestStage && (_wanted == 1 || reason is not null)))
            && _stages[0] is IngestStage ingest
            && ingest.TellWarningsUpTo(stage);
        if (reason is not null || retold)
        {
            Manifest.Write(State.Folder);
        }

        return reason is not null || retold;
    }

    /// <summary>Deletes the stages from one on, starting with the first that is not current.</summary>
    private void WithdrawOutdated(int first)
    {
        foreach (Stage stage in _stages.Skip(first).SkipWhile(stage => WhyOutdated(stage) is null).ToArray())
        {
            Manifest.Stages.Remove(stage.Name);
            OutputFolder.Delete(State.PathOf(stage.Outputs[0]));
        }

        if (_recipe.Analysis.Slices is null && Manifest.Stages.Remove(SlicesStage.StageName))
        {
            OutputFolder.Delete(State.PathOf(SlicesStage.Folder));
        }

        if (_recipe.Ingest is null && File.Exists(State.StorePath))
        {
            File.Delete(State.PathOf(IngestSummary.FileName));
        }
    }

    private string? WhyRun(Stage stage)
    {
        string? reason = WhyOutdated(stage);
        return reason == FirstRun ? reason
            : _options.Force ? "--force"
            : _options.Reselect && stage is IngestStage ? "--reselect"
            : _options.Recheck && stage is IngestStage ? "--recheck"
            : _options.UndoRechecks && stage is IngestStage ? "--undo-rechecks"
            : reason;
    }

    private string? WhyOutdated(Stage stage)
    {
        if (stage is ModelStage)
        {
            SettleOnNetwork();
        }

        if (Manifest.Stages.GetValueOrDefault(stage.Name) is not { } last)
        {
            return FirstRun;
        }

        Dictionary<string, string> key = KeyOf(stage);
        string[] changed = [.. key.Except(last.Key).Concat(last.Key.Except(key)).Select(one => one.Key).Distinct()];
        return changed.Length > 0 ? $"changed: {string.Join(", ", changed)}"
            : !last.Complete ? "it was incomplete"
            : last.Outputs.Except(HashOutputs(stage)).FirstOrDefault().Key is { } file
                ? $"{file} is missing or was changed"
            : null;
    }

    /// <summary>
    /// Fills in what a recipe leaves to the network: the default K, and the numbers of pinned editors.
    /// </summary>
    private void SettleOnNetwork()
    {
        int? k = _recipe.Analysis.Model.Options.K;
        if (
            _recipe.Analysis.KOfLabels is { } labels
            && FunnelFile.ReadByLabel(State.PathOf(GraphStage.Folder)) is { Count: > 0 } funnel
        )
        {
            int left = funnel.Count(label =>
                label.Last().Pages > 0 || (label.Last().Users > 0 && labels.Contains(label.Key))
            );
            k = left > 1 ? left : null;
        }

        Settle(k, _pins?.Resolved());
    }

    private void Settle(int? k, PinSettings? pins)
    {
        ModelSettings model = _recipe.Analysis.Model.WithK(k);
        Manifest.Analysis = _recipe.Analysis with { Model = model with { Pin = pins ?? model.Pin } };
    }

    private string HashOfInput(string file) =>
        _inputs.Files.Contains(file) ? Manifest.Inputs[_inputs[file]] : _hashes.Of(file);

    private Dictionary<string, string> HashOutputs(Stage stage) =>
        stage
            .Outputs.SelectMany(name => OutputFolder.Files(State.Folder, name))
            .ToDictionary(file => file, file => _hashes.Of(State.PathOf(file)));

    private Manifest NewManifest(Manifest? last) =>
        new(_recipe.Analysis, _recipe.Copy.Text)
        {
            Machine = last?.Machine ?? Product.Machine,
            Data = _inputs.Data(),
            Inputs = new(_inputs.Files.ToDictionary(file => _inputs[file], _hashes.Of), StringComparer.Ordinal),
            Ingested = _recipe.Ingest is null ? null : last?.Ingested,
            RecipeWarnings = [.. _recipe.Warnings.Select(_inputs.In)],
            Stages = last?.Stages.Where(stage => _recipe.Ingest is not null || stage.Key != IngestStage.StageName)
                .Where(stage => stage.Key != Bundle.StageName)
                .ToDictionary()
                ?? [],
        };
}
