using MbiSbm.Analysis;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>Computes a folder's results again, from its store or else its network, and names what differs.</summary>
internal sealed class Verifier(string folder, Manifest manifest, Host host)
{
    private readonly List<string> _differences = [];
    private bool _hasOtherFont;

    /// <summary>Whether bytes must agree. Another processor or version can round differently.</summary>
    public bool IsExact => manifest.Machine == Product.Machine && manifest.Version == Product.Build;

    /// <summary>How many files differ only as the change of method since the run explains.</summary>
    public int ByOlderMethod { get; private set; }

    /// <summary>Whether the store no longer gives the network because an editor was erased from it.</summary>
    public bool ByErasure { get; private set; }

    public string? StorePath { get; } =
        manifest.Ingested is null ? null
        : manifest.WithoutStore ? Series.StoreOf(folder, manifest.Ingested.StoreId)
        : Path.Combine(folder, RunState.StoreName);

    private bool HasOlderMethod =>
        Version.TryParse(manifest.Version.Split('+', '-')[0], out Version? made) && made < Product.MethodSince;

    public async Task<List<string>> DifferencesAsync()
    {
        _differences.AddRange(manifest.Changes(folder));
        if (StorePath is { } store && !File.Exists(store))
        {
            return [.. _differences, $"{RunState.StoreName}: missing"];
        }

        string scratch = Directory.CreateTempSubdirectory("mbisbm-verify").FullName;
        try
        {
            await RecomputeAsync(scratch);
        }
        catch (InvalidDataException error)
        {
            _differences.Add(
                "the results cannot be computed again: "
                    + $"{error.Message.Replace(scratch, folder, StringComparison.Ordinal)}"
            );
        }
        finally
        {
            OutputFolder.Delete(scratch);
        }

        return _differences;
    }

    /// <summary>Returns whether the store gave the network, or failed to for no known reason.</summary>
    private async Task<bool> RebuildNetworkAsync(RunState state)
    {
        int before = _differences.Count;
        bool erased = Store.ErasuresOf(state.StorePath) > manifest.Ingested!.Scope.Erasures;
        try
        {
            await RecomputeAsync(new GraphStage(state), state.Folder);
        }
        catch (InvalidDataException) when (erased)
        {
            ByErasure = true;
        }

        ByErasure |= erased && _differences.Count > before;
        if (ByErasure)
        {
            _differences.RemoveRange(before, _differences.Count - before);
            OutputFolder.Delete(state.PathOf(GraphStage.Folder));
        }

        return !ByErasure;
    }

    private async Task RecomputeAsync(Stage stage, string scratch)
    {
        host.Events.Info($"{stage.Name}: computing again");
        _hasOtherFont = stage is ReportStage
            && StageRunner.KeyOf(stage)[ReportStage.FontKey]
                != manifest.Stages[stage.Name].Key.GetValueOrDefault(ReportStage.FontKey);
        await stage.RunAsync(scratch);
        foreach (string file in stage.Outputs.SelectMany(name => OutputFolder.Files(scratch, name)))
        {
            Compare(file, scratch, stage is GraphStage);
        }
    }

    private async Task RecomputeAsync(string scratch)
    {
        RunState state = new(host, scratch, manifest with { }) { StorePath = StorePath ?? "" };
        OutputFolder.Copy(folder, scratch, OutputFolder.Files(folder, IngestSummary.FileName));
        bool rebuilt =
            StorePath is not null
            && manifest.Stages.ContainsKey(GraphStage.StageName)
            && await RebuildNetworkAsync(state);
        bool hasSlices = manifest.Stages.ContainsKey(SlicesStage.StageName);
        if (!rebuilt)
        {
            // Slices and other filters need the store, so without it only their hashes are checked.
            string[] kept = [GraphStage.Folder, StudiesStage.FiltersFolder, SlicesStage.Folder];
            OutputFolder.Copy(folder, scratch, kept.SelectMany(name => OutputFolder.Files(folder, name)));
        }

        int[]? order = ModelStage.ChangeIn(folder)?.Order;
        OutputFolder.Copy(folder, scratch, OutputFolder.Files(folder, ModelStage.ChangeFile));
        Stage?[] stages =
        [
            new ModelStage(state, null)
            {
                Order = order?.Order().SequenceEqual(Enumerable.Range(0, order.Length)) == true ? order : null,
                Earlier = manifest.Stages.ContainsKey(ModelStage.StageName)
                    ? EarlierLevels.Read(state.Network, Path.Combine(folder, ModelStage.Folder))
                    : [],
            },
            rebuilt && hasSlices ? new SlicesStage(state) : null,
            new StudiesStage(state),
            IsExact ? new ReportStage(state) { Recorded = RecordedActivity() } : null,
        ];
        foreach (Stage stage in stages.OfType<Stage>().TakeWhile(stage => manifest.Stages.ContainsKey(stage.Name)))
        {
            await RecomputeAsync(stage, scratch);
        }
    }

    /// <summary>One that was changed since the run has been named already, and is not relied on.</summary>
    private Activity[]? RecordedActivity() =>
        manifest.Files.Contains(ReportStage.ActivityFile)
        && !_differences.Exists(line => line.StartsWith(ReportStage.ActivityFile, StringComparison.Ordinal))
            ? JsonFile.Read<Activity[]>(Path.Combine(folder, ReportStage.ActivityFile))
            : null;

    /// <summary>Every fit of a run has the K of the main one.</summary>
    private bool ChoseAnotherK(string scratch)
    {
        static int K(string run) => FitFolder.Summary(Path.Combine(run, ModelStage.Folder)).K;
        return manifest.Analysis.Model.Options.K is null && K(folder) != K(scratch);
    }

    private void Compare(string file, string scratch, bool isNetwork)
    {
        string saved = Path.Combine(folder, file);
        string again = Path.Combine(scratch, file);
        bool isNewKind = manifest.Version != Product.Build && !manifest.Files.Contains(file);
        bool hasOtherFont = Path.GetExtension(file) == ".pdf" && _hasOtherFont;
        if (isNewKind || hasOtherFont || FileComparison.Of(saved, again, IsExact || isNetwork) is not { } difference)
        {
            return;
        }

        if (
            !isNetwork
            && HasOlderMethod
            && File.Exists(saved)
            && (ChoseAnotherK(scratch) || FileComparison.IsOfSearch(saved, again))
        )
        {
            ByOlderMethod++;
        }
        else
        {
            _differences.Add($"{file}: {difference}");
        }
    }
}
