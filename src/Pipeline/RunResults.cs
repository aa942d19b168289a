using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>The results in a run's folder, a snapshot or a bundle. Each part is read when it is first used.</summary>
public sealed class RunResults
{
    private readonly RunState _run;
    private FittedNetwork? _fit;

    internal RunResults(RunState run) => _run = run;

    /// <summary>Whether every page could be fetched. If not, a rerun fetches only those that failed.</summary>
    public bool IsComplete => _run.Manifest.Stages.Values.All(stage => stage.Complete);

    /// <summary>The reasons to doubt the results, from every stage that has run.</summary>
    public IReadOnlyList<string> Warnings => _run.Manifest.Warnings;

    /// <summary>The path of the report's page; null if the run stopped before it.</summary>
    public string? Report => _run.Manifest.Stages.ContainsKey(ReportStage.StageName) ? ReportIn(_run.Folder) : null;

    /// <summary>The network that was built.</summary>
    /// <exception cref="InvalidOperationException">The run stopped before it.</exception>
    public Network Network => After(GraphStage.StageName).Network;

    /// <summary>The number of communities of the main fit.</summary>
    /// <exception cref="InvalidOperationException">The run stopped before it.</exception>
    public int K => Fit.K;

    /// <summary>The main fit's matched NMI against the labels; null without labels.</summary>
    public double? MatchedNmi => Fit.Summary.MatchedNmi;

    private FittedNetwork Fit =>
        _fit ??= FitFolder.Read(Network, After(ModelStage.StageName).PathOf(ModelStage.Folder));

    /// <summary>Opens the results of an earlier run.</summary>
    /// <exception cref="InvalidDataException">The folder holds none.</exception>
    public static RunResults Open(string folder) =>
        new(RunState.Open(folder, new(_ => { }, TimeProvider.System, _ => null, default)));

    [Experimental(Plumbing.Id)]
    public static string ReportIn(string folder) => Path.Combine(folder, ReportStage.Folder, Reports.Report.PageFile);

    /// <summary>A node's most probable community, from 0. The files count from 1.</summary>
    public int Community(Side side, int node) => Fit.Community(side, node);

    /// <summary>A node's probability for its community.</summary>
    public double Probability(Side side, int node) => Fit.Confidence[(int)side][node];

    /// <summary>The share of refits in which a node stays with its community; null before version 0.2.</summary>
    public double? Stability(Side side, int node) => Fit.Stability?[(int)side][node];

    [Experimental(Plumbing.Id)]
    public ReportContent Content() => new ReportStage(_run).Content();

    private RunState After(string stage) =>
        _run.Manifest.Stages.ContainsKey(stage)
            ? _run
            : throw new InvalidOperationException($"The run in {_run.Folder} stopped before the stage {stage}.");
}
