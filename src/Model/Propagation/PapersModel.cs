using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Takes the paper's model from a start to its fixed point, in the simplest rates that will do.</summary>
internal sealed class PapersModel(Problem problem, StartingPoint start) : LaneWidth.IJob<Estimate>
{
    private const double Tolerance = 3e-4;

    /// <summary>
    /// No real network is exactly planted, so further rates beat any penalty that does not grow with the network.
    /// Each step towards general rates must also add this share to the evidence for the communities.
    /// </summary>
    private const double LeastGain = 0.05;

    /// <summary>The most communities for which general rates are tried unasked. They cost K² for each edge.</summary>
    private const int MostGeneral = 32;

    /// <summary>The sweeps between two looks at a run.</summary>
    private const int Stretch = 20;

    private const int MostStretches = 10;

    /// <summary>The most communities for which it is chosen unasked. One vector holds a message.</summary>
    private const int MostChosen = 16;

    /// <summary>A leaf's message is never quite neutral, so a node with more leaves than this swings.</summary>
    private const int MostLeaves = 100;

    /// <summary>
    /// Whether it is safe unasked, and worth its messages' memory: 128 MB, or 1 GB where nothing else will do. The
    /// machine has no say, so that a fit repeats.
    /// </summary>
    public static bool Suits(Problem problem, bool isNeeded = false) =>
        problem.K <= MostChosen
        && MemoryNeed.LaneBytes(problem.K) * problem.Network.EdgeCount <= (isNeeded ? 1L << 30 : 1L << 27)
        && Network.Sides.All(side => LeavesOfOneNode(problem.Links(side)) <= MostLeaves);

    public static Estimate Run(Problem problem, StartingPoint start) =>
        LaneWidth.Run(problem.K, new PapersModel(problem, start));

    public Estimate Run<T>()
        where T : unmanaged, ILanes<T>
    {
        using Propagator<T> run = new(problem, start);
        Connectivity wanted = problem.K == 1 ? Connectivity.Planted : problem.Options.Connectivity;
        run.Run(Stretch, 10 * Tolerance);
        double evidence = run.Evidence();
        double Cost(int parameters, double steps = 1) =>
            Math.Max(steps * LeastGain * evidence, problem.Penalty(parameters));
        if (wanted == Connectivity.General || (wanted == Connectivity.Auto && problem.K <= MostGeneral))
        {
            // Two sweeps show most of what general rates will gain.
            double pooling = run.LossByPooling < Cost(problem.K - 1) ? run.LossByPooling : 0;
            double before = run.Score - pooling;
            double cost = Cost((problem.K * problem.K) - run.RateCount, steps: 1.5);
            run.Take(Connectivity.General);
            run.Run(2, 0);
            run.Run(run.Score - before > cost / 2 ? Stretch : 0, Tolerance);
            if (wanted == Connectivity.General || run.Score - before > cost)
            {
                return Settled(run);
            }

            run.Take(Connectivity.Planted);
        }

        run.PoolIfLossIsBelow(Cost(problem.K - 1));
        return Settled(run);
    }

    private static int LeavesOfOneNode(Adjacency links) =>
        Enumerable
            .Range(0, links.Count)
            .Where(node => links.Degree(node) == 1)
            .CountBy(leaf => links.Of(leaf)[0])
            .Select(hub => hub.Value)
            .DefaultIfEmpty()
            .Max();

    /// <summary>Sweeps until the beliefs settle, or a stretch neither halves their movement nor gains.</summary>
    private static Estimate Settled<T>(Propagator<T> run)
        where T : unmanaged, ILanes<T>
    {
        for (int stretch = 0; stretch < MostStretches; stretch++)
        {
            double score = run.Score;
            double change = run.Change;
            run.Run(Stretch, Tolerance);
            bool Gains() => run.Change < change / 2 || run.Score - score > Math.Abs(run.Evidence()) / 20;
            if (run.Change <= Tolerance || !Gains())
            {
                break;
            }
        }

        return run.ToEstimate(Tolerance);
    }
}
