using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>The recipe's studies, at the K of the main fit.</summary>
internal sealed class StudiesStage(RunState state) : Stage
{
    public const string StageName = "studies";
    public const string Folder = "studies";
    public const string FiltersFolder = $"{Folder}/{FilterStudy.Name}";

    public override string Name => StageName;

    public override string[] Outputs => [Folder];

    public bool IsEmpty => state.Analysis.Studies.Count == 0 && state.Analysis.StudiesFilters is null;

    public override IEnumerable<(string, object?)> Dependencies() =>
        [
            ("[studies]", state.Analysis.Studies),
            ("the network", IsEmpty ? null : state.OutputsOf(GraphStage.StageName)),
            ("[model] or seed", IsEmpty ? null : state.Analysis.Model),
            .. state.Analysis.StudiesFilters is null
                ? []
                : ((string, object?)[])
                    [("the edits", state.Manifest.Ingested?.Digest), ("the fits", state.KeyOf(ModelStage.StageName))],
        ];

    public override async Task RunAsync(string folder)
    {
        Directory.CreateDirectory(Path.Combine(folder, Folder));
        StudyRunner runner = new(state.Host, state.WorkPath(Folder));
        foreach (StudySettings study in state.Analysis.Studies)
        {
            int k = FitFolder.Summary(state.PathOf(ModelStage.Folder)).K;
            FitOptions options = state.Analysis.Model.For(state.Network, 1, _ => { }) with { K = k };
            await runner.RunAsync(study.Spec(options), state.Network, Path.Combine(folder, Folder, study.Name));
        }

        runner.Forget();

        // Without the store, as when a bundle is verified, the recorded results stand.
        if (state.Analysis.StudiesFilters == true && !Directory.Exists(Path.Combine(folder, FiltersFolder)))
        {
            FilterFiles.Write(FilterStudy.Run(state), Path.Combine(folder, FiltersFolder));
        }
    }
}
