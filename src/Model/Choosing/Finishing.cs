namespace MbiSbm.Model;

/// <summary>
/// Takes the leader of a race to its fixed point, in the simplest form of rates that explains the edges.
/// </summary>
internal sealed class Finishing(Race race)
{
    private const double Tolerance = 3e-4;
    private const int MostSweeps = 200;

    /// <summary>
    /// No real network is exactly planted, so further rates beat any penalty that does not grow with the network.
    /// They must also add this share to the evidence for the communities.
    /// </summary>
    private const double LeastGain = 0.1;

    /// <summary>The most communities for which general rates are tried unasked. They cost K² for each edge.</summary>
    private const int MostGeneral = 32;

    private Problem Problem => race.Problem;

    private Connectivity Wanted => Problem.K == 1 ? Connectivity.Planted : Problem.Options.Connectivity;

    public Outcome Run()
    {
        if (Wanted != Connectivity.Planted && race.Best.Evidence > 0 && WithGeneralRates() is { } general)
        {
            return general;
        }

        PoolRates();
        return Settled(race.Leader);
    }

    /// <summary>
    /// Sweeps until the beliefs settle. A long run ends early if a stretch of sweeps has neither halved their movement
    /// nor added a twentieth to the evidence.
    /// </summary>
    public Outcome Settled(Propagator run)
    {
        double cost = run.Connectivity == Connectivity.General ? Math.Max(1, Problem.K / 4.0) : 1;
        int stretch = Problem.Options.Effort.Stretch(cost * Problem.Network.EdgeCount);
        for (int sweeps = 0; sweeps < MostSweeps; sweeps += stretch)
        {
            double score = run.Score;
            double change = run.Change;
            run.Run(Math.Min(stretch, MostSweeps - sweeps), Tolerance);
            bool gains = run.Change < change / 2 || run.Score - score > Math.Abs(race.Best.Evidence) / 20;
            if (run.Change <= Tolerance || !gains)
            {
                break;
            }
        }

        Estimate estimate = run.ToEstimate(Tolerance) with
        {
            Starts = race.Endings.ConvertAll(end => new StartOutcome(end.Name, end.Score, end.Agreement(race.Best))
            {
                Merit = end.Evidence > 0 ? end.Merit : null,
            }),
            Rival = race.Endings.Where(end => end.Rivals(race.Best)).MaxBy(end => end.Merit)?.Labels,
        };
        double evidence = run.Evidence();
        return new(estimate, Problem, evidence, race.Best) { Swell = run.Swell(evidence) };
    }

    private double Cost(int parameters) => Math.Max(LeastGain * race.Best.Evidence, Problem.Penalty(parameters));

    /// <summary>Null unless they were asked for, or earn their cost.</summary>
    private Outcome? WithGeneralRates()
    {
        if (Problem.IsDense && (Problem.K <= MostGeneral || Wanted == Connectivity.General))
        {
            return Generalised(race);
        }

        if (Problem.K > MostGeneral || Problem.Options.ChoosesK || !Problem.SuitsLanes)
        {
            return null;
        }

        // A sparse run has no general rates, so one with a lane for each community takes over its labels.
        Problem posed = Problem.At(
            Problem.K,
            Problem.Options with { Connectivity = Connectivity.General, PriorFollowsEdges = true }
        );
        using Race dense = new(posed, Connectivity.Planted) { Sweeps = 2 };
        StartingPoint start = Starts.From(race.Best.Name, posed, race.Best.Labels);
        dense.Enter([start with { HoldsCovariates = race.Best.HoldsCovariates }], (_, _) => true);
        return Generalised(dense);
    }

    private Outcome? Generalised(Race dense)
    {
        Propagator run = dense.Leader;
        double cost = Wanted == Connectivity.General ? double.MinValue : Cost((Problem.K * Problem.K) - run.RateCount);
        double pooling = run.LossByPooling < Cost(Problem.K - 1) ? run.LossByPooling : 0;
        double before = Math.Max(run.Score, race.Best.Score) - pooling;

        // Two sweeps show most of what general rates will gain.
        run.Take(Connectivity.General);
        run.Run(2, 0);
        if (run.Score - before < cost / 2)
        {
            run.Take(Connectivity.Planted);
            return null;
        }

        Outcome general = Settled(run);
        if (run.Score - before > cost)
        {
            // Where rates that were asked for cost more than they gain, the communities are no less real for it.
            return general.Evidence < race.Best.Evidence && Wanted == Connectivity.General
                ? general with { Evidence = race.Best.Evidence, Swell = 0 }
                : general;
        }

        dense.Abandon();
        return null;
    }

    /// <summary>Takes the paper's one rate within, unless rates of the communities' own earn their cost.</summary>
    private void PoolRates()
    {
        double cost = Cost(Problem.K - 1);
        if (race.Leader.PoolIfLossIsBelow(cost) || !race.Best.IsBlurred || Problem.IsCostly)
        {
            return;
        }

        // Under noise, rates of their own let the communities drift to where such rates seem to be needed.
        StartingPoint again = Starts.From($"{race.Best.Name}, one rate", Problem, race.Best.Labels);
        race.Enter(
            [again with { PoolsRates = true, HoldsCovariates = race.Best.HoldsCovariates }],
            (end, best) => end.Score > best.Score - cost && end.Resembles(best)
        );
    }
}
