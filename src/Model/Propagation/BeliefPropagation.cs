using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The method <c>bp</c>: race the starts, finish the best, and see whether general rates earn their cost.
/// </summary>
internal sealed class BeliefPropagation(Problem problem) : LaneWidth.IJob<BeliefPropagation.Outcome>
{
    private const double Tolerance = 3e-4;
    private const double RaceTolerance = 2e-3;
    private const int MostSweeps = 200;
    private const int HugeNetwork = 4_000_000;

    /// <summary>
    /// No real network is exactly planted, so general rates beat any penalty that does not grow with the network.
    /// They must also add this share to the evidence for the communities.
    /// </summary>
    private const double LeastGeneralGain = 0.1;

    private readonly List<(string Name, double Score, int[][] Labels)> _ends = [];

    private int RaceSweeps => problem.Network.EdgeCount < Starts.LargeNetwork ? 30 : 6;

    private int PlantedParameters => problem.K == 1 ? 0 : (2 * (problem.K - 1)) + 1;

    private int FurtherGeneralParameters => (problem.K * problem.K) - 2;

    public static Estimate Fit(Problem problem) => Solve(problem).Estimate;

    public static Outcome Solve(Problem problem) => LaneWidth.Run(problem.K, new BeliefPropagation(problem));

    public Outcome Run<T>()
        where T : unmanaged, ILanes<T>
    {
        IReadOnlyList<StartingPoint> starts = Starts.For(problem);
        SideLayout[] layouts = problem.Work.Select(2, side => new SideLayout(problem, (Side)side));
        if (problem.Network.EdgeCount >= HugeNetwork)
        {
            // The messages lie outside the collector's heap, so it would keep the gigabyte that the starts have let go.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        Connectivity wanted = problem.K == 1 ? Connectivity.Planted : problem.Options.Connectivity;
        using Propagator<T> run = Race<T>(starts, layouts, Connectivity.Planted);
        run.Run(MostSweeps, Tolerance);
        Outcome planted = Finish(run);
        if (wanted == Connectivity.Planted)
        {
            return planted;
        }

        double cost = wanted == Connectivity.General ? double.NegativeInfinity : LeastGeneralGain * planted.Evidence;
        if (planted.Evidence <= 0)
        {
            // Planted rates have washed the starts out, so general ones need them afresh.
            using Propagator<T> afresh = Race<T>(starts, layouts, Connectivity.General);
            afresh.Run(MostSweeps, Tolerance);
            Outcome found = Finish(afresh);
            return found.Evidence > 0 || wanted == Connectivity.General ? found : planted;
        }

        // What the first step promises is most of what general rates will gain, and costs one sweep to learn.
        cost += Penalty(FurtherGeneralParameters);
        double before = run.Score;
        if (run.Generalise() < cost / 4)
        {
            return planted;
        }

        run.Run(MostSweeps, Tolerance);
        return run.Score - before > cost ? Finish(run) : planted;
    }

    /// <summary>
    /// Runs each start for a while, and returns the run with the best score. At most two exist at once.
    /// </summary>
    private Propagator<T> Race<T>(IReadOnlyList<StartingPoint> starts, SideLayout[] layouts, Connectivity connectivity)
        where T : unmanaged, ILanes<T>
    {
        Propagator<T>? best = null;
        Propagator<T>? trial = null;
        _ends.Clear();
        try
        {
            foreach (StartingPoint start in starts)
            {
                trial ??= new(problem, layouts);
                trial.Restart(start);
                trial.Connectivity = connectivity;
                trial.Run(RaceSweeps, RaceTolerance);
                _ends.Add((start.Name, trial.Score, trial.Labels()));
                (best, trial) = best is null || trial.Score > best.Score ? (trial, best) : (best, trial);
            }

            return best!;
        }
        catch
        {
            best?.Dispose();
            throw;
        }
        finally
        {
            trial?.Dispose();
        }
    }

    private Outcome Finish<T>(Propagator<T> run)
        where T : unmanaged, ILanes<T>
    {
        bool general = run.Connectivity == Connectivity.General;
        double evidence = run.EdgeEvidence() - Penalty(PlantedParameters + (general ? FurtherGeneralParameters : 0));
        evidence = problem.K == 1 ? 0 : evidence;
        int[][] labels = _ends.MaxBy(end => end.Score).Labels;
        Estimate estimate = run.ToEstimate(Tolerance) with
        {
            HasStructure = evidence > 0,
            Starts =
            [
                .. _ends.Select(end => new StartOutcome(
                    end.Name,
                    end.Score,
                    Contingency.Between(labels, end.Labels).Nmi()
                )),
            ],
        };
        return new(general ? estimate.Matched(problem, run.Counts) : estimate, evidence);
    }

    /// <summary>The Bayesian information criterion's.</summary>
    private double Penalty(int parameters) => parameters * Math.Log(Math.Max(8, problem.Network.EdgeCount)) / 2;

    /// <param name="Estimate">The fit.</param>
    /// <param name="Evidence">The penalised log p(A | X), above that of a single community.</param>
    internal sealed record Outcome(Estimate Estimate, double Evidence);
}
