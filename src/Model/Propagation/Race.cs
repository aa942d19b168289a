namespace MbiSbm.Model;

/// <summary>Runs starts for a while, and keeps the run that leads. At most two runs exist at once.</summary>
internal sealed class Race<T>(Problem problem, Connectivity connectivity) : IDisposable
    where T : unmanaged, ILanes<T>
{
    private const double Tolerance = 2e-3;

    private readonly SideLayout[] _layouts = problem.Work.Select(2, side => new SideLayout(problem, (Graph.Side)side));
    private Propagator<T>? _leader;
    private Propagator<T>? _trial;
    private Ending? _best;

    public Problem Problem => problem;

    public List<Ending> Endings { get; } = [];

    /// <summary>The run that leads, which can be run further.</summary>
    public Propagator<T> Leader => _leader ?? throw new InvalidOperationException("No start has run.");

    public Ending Best => _best ?? throw new InvalidOperationException("No start has run.");

    /// <param name="starts">The starts.</param>
    /// <param name="wins">Whether the first ending takes the lead from the second.</param>
    public void Enter(IEnumerable<StartingPoint> starts, Func<Ending, Ending, bool> wins)
    {
        foreach (StartingPoint start in starts)
        {
            _trial ??= new(problem, _layouts);
            _trial.Restart(start);
            _trial.Connectivity = connectivity;
            _trial.Run(problem.IsLarge ? 6 : 30, Tolerance);
            int[][] labels = _trial.Labels();
            Ending end = new(start.Name, labels, _trial.Score, _trial.Evidence(), Separation.Of(problem, labels))
            {
                HoldsCovariates = start.HoldsCovariates,
            };
            Endings.Add(end);
            if (_best is null || wins(end, _best))
            {
                (_best, _leader, _trial) = (end, _trial, _leader);
            }
        }
    }

    public void Dispose()
    {
        _leader?.Dispose();
        _trial?.Dispose();
    }
}
