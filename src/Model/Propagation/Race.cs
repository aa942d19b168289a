namespace MbiSbm.Model;

/// <summary>
/// Runs starts for a while, and keeps the run that leads. At most two runs exist at once. On a huge network there is
/// one,
/// and the leader is run again if it was not the last.
/// </summary>
internal sealed class Race<T>(Problem problem, Connectivity connectivity) : IDisposable
    where T : unmanaged, ILanes<T>
{
    private const double Tolerance = 2e-3;

    private readonly SideLayout[] _layouts = problem.Work.Select(2, side => new SideLayout(problem, (Graph.Side)side));
    private Propagator<T>? _leader;
    private Propagator<T>? _trial;
    private Ending? _best;
    private StartingPoint? _bestStart;

    public Problem Problem => problem;

    public List<Ending> Endings { get; } = [];

    /// <summary>The run that leads, which can be run further.</summary>
    public Propagator<T> Leader => _leader ?? throw new InvalidOperationException("No start has run.");

    public Ending Best => _best ?? throw new InvalidOperationException("No start has run.");

    /// <param name="starts">The starts.</param>
    /// <param name="wins">Whether the first ending takes the lead from the second.</param>
    public void Enter(IEnumerable<StartingPoint> starts, Func<Ending, Ending, bool> wins)
    {
        StartingPoint? overwritten = null;
        foreach (StartingPoint start in starts)
        {
            Propagator<T> run = Trial(start);
            int[][] labels = run.Labels();
            Ending end = new(start.Name, labels, run.Score, run.Evidence(), Separation.Of(problem, labels))
            {
                HoldsCovariates = start.HoldsCovariates,
            };
            Endings.Add(end);
            if (_best is null || wins(end, _best))
            {
                (_best, _bestStart, overwritten) = (end, start, null);
                (_leader, _trial) = (run, run == _leader ? null : _leader);
            }
            else
            {
                overwritten = run == _leader ? _bestStart : null;
            }
        }

        if (overwritten is not null)
        {
            Trial(overwritten);
        }
    }

    public void Dispose()
    {
        _leader?.Dispose();
        _trial?.Dispose();
    }

    private Propagator<T> Trial(StartingPoint start)
    {
        if (problem.IsHuge)
        {
            // The messages lie outside the collector's heap, so it would keep the gigabyte that the starts have let go.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        Propagator<T> run = (problem.IsHuge ? _leader : null) ?? (_trial ??= new(problem, _layouts));
        run.Restart(start);
        run.Connectivity = connectivity;
        run.Run(problem.IsLarge ? 6 : 30, Tolerance);
        return run;
    }
}
