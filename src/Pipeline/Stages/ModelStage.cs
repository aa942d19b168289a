using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>The main fit, and where there are labels the fits that it is compared with.</summary>
/// <param name="state">The run.</param>
/// <param name="series">The scheduled runs whose communities this one keeps, if any.</param>
internal sealed class ModelStage(RunState state, Series? series) : Stage
{
    public const string StageName = "model";
    public const string Folder = "fits";
    public const string ChangeFile = $"{Folder}/change.json";

    public override string Name => StageName;

    public override string[] Outputs => [Folder];

    /// <summary>For verifying a scheduled run: the numbering that it recorded.</summary>
    public int[]? Order { get; init; }

    /// <summary>For the same: the communities of the run before, which it recorded too.</summary>
    public int[][] Earlier { get; init; } = [];

    /// <summary>What a folder's run records of those before it; null unless it was scheduled.</summary>
    public static RunChange? ChangeIn(string run) =>
        JsonFile.ReadIfThere<RunChange>(Path.Combine(run, ChangeFile))?.CountingFrom(0);

    public override IEnumerable<(string, object?)> Dependencies() =>
        [
            ("the network", state.OutputsOf(GraphStage.StageName)),
            ("[model] or seed", new object[] { state.Analysis.Model, state.Analysis.Compare }),
            .. series is null ? [] : ((string, object?)[])[("the run before", series.Name)],
        ];

    public override Task RunAsync(string folder)
    {
        Network network = state.Network;
        Host host = state.Host;
        FitOptions options = state.Analysis.Model.For(network, host.Threads, host.Events.Warn);
        (KeptNumbers? numbers, int[][] earlier) = series?.Since(state) ?? (null!, Earlier);
        if (earlier.Length > 0)
        {
            EarlierLevels.Write(network, earlier, Path.Combine(folder, Folder));
        }

        FitOptions watched = options with { Earlier = earlier, Progress = host.Events.ProgressOnceSlow(host.Clock) };
        TimedFit main = TimedFit.Of(network, watched, host.Clock, host.Cancellation);
        int[]? order = numbers?.OrderOf(main.Fit.Labels, main.Fit.K) ?? (Order?.Length == main.Fit.K ? Order : null);
        main = order is null ? main : main with { Fit = main.Fit.Renumbered(order) };
        NodeFact[] history = NodeHistory.Read(state.PathOf(GraphStage.Folder), network);
        FittedNetwork fitted = FittedNetwork.Of(main, refits: true, history, host.Cancellation).Worded(main.Fit);
        FitFolder.Write(fitted, main.Fit, Path.Combine(folder, Folder));
        host.Events.Warn(fitted.Summary.Warnings);
        if (numbers is not null)
        {
            (string, string) window = series!.WindowOf(state);
            RunChange change =
                numbers.Describe(fitted, order!, series.Name, series.History(), window, host.Cancellation);
            JsonFile.Write(Path.Combine(folder, ChangeFile), change.CountingFrom(1));
        }
        else if (state.IsWritable && File.Exists(state.PathOf(ChangeFile)))
        {
            Series.Withdraw(state.Folder);
        }

        List<FitOptions> others = MethodGrid.Beside(fitted, options, state.Analysis.Compare);
        foreach ((int done, FitOptions other) in others.Index())
        {
            host.Events.Progress("Fits to compare with", done, others.Count);
            string path = Path.Combine(folder, Folder, $"{other.Method.Name()}-{other.Covariates!.Value.Name()}");
            TimedFit timed = TimedFit.Of(network, other, host.Clock, host.Cancellation);
            FittedNetwork beside = FittedNetwork.Of(timed, refits: false, [], host.Cancellation);
            FitFolder.Write(beside.Worded(timed.Fit), timed.Fit, path);
        }

        state.Manifest.Machine = Product.Machine;
        return Task.CompletedTask;
    }
}
