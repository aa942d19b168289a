using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Runs starts for a while, and keeps the one that leads. There is one set of messages, so the leader is run again if
/// it is wanted and was not the last.
/// </summary>
internal sealed class Race : IDisposable
{
    private const double Tolerance = 2e-3;

    private readonly Connectivity _connectivity;
    private readonly Propagator _run;
    private (Ending Ending, StartingPoint Start)? _best;
    private StartingPoint? _last;

    public Race(Problem problem, Connectivity connectivity)
    {
        Problem = problem;
        _connectivity = connectivity;
        Network.ReleaseMemory(problem.Network.EdgeCount);
        _run = Propagator.For(problem, problem.Work.Select(2, side => new SideLayout(problem, (Side)side)));
        Sweeps = problem.Options.Effort.TrialSweeps(problem.Network.EdgeCount);
    }

    public Problem Problem { get; }

    /// <summary>The most sweeps that a start is given.</summary>
    public int Sweeps { get; init; }

    public List<Ending> Endings { get; } = [];

    public Ending Best => Leading.Ending;

    /// <summary>The run of the best start, which can be run further.</summary>
    public Propagator Leader => ReferenceEquals(_last, Leading.Start) ? _run : Trial(Leading.Start);

    private (Ending Ending, StartingPoint Start) Leading =>
        _best ?? throw new InvalidOperationException("No start has run.");

    /// <summary>Where one start ends under planted rates.</summary>
    public static Ending Of(Problem problem, int[][] labels)
    {
        using Race race = new(problem, Connectivity.Planted);
        race.Enter([Starts.From("labels", problem, labels)], (_, _) => true);
        return race.Best;
    }

    /// <param name="starts">The starts.</param>
    /// <param name="wins">Whether the first ending takes the lead from the second.</param>
    public void Enter(IEnumerable<StartingPoint> starts, Func<Ending, Ending, bool> wins)
    {
        foreach (StartingPoint start in starts)
        {
            Trial(start);
            Ending end = new(start.Name, _run, Problem) { HoldsCovariates = start.HoldsCovariates };
            Endings.Add(end);
            if (_best is null || wins(end, Best))
            {
                _best = (end, start);
            }
        }
    }

    /// <summary>Gives up what the leader has done since the race.</summary>
    public void Abandon() => _last = null;

    public void Dispose() => _run.Dispose();

    private Propagator Trial(StartingPoint start)
    {
        _last = start;
        _run.Restart(start);
        _run.Take(_connectivity);
        _run.Run(Sweeps, Tolerance);
        return _run;
    }
}
