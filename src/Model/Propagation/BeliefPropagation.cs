namespace MbiSbm.Model;

/// <summary>
/// The method <c>bp</c>. The edges alone answer first. The covariates that bear on them then refine that answer, or
/// offer one of their own. Last, general rates may earn their cost.
/// </summary>
internal sealed class BeliefPropagation(Problem problem) : LaneWidth.IJob<BeliefPropagation.Outcome>
{
    private const double Tolerance = 3e-4;
    private const int MostSweeps = 200;

    /// <summary>
    /// No real network is exactly planted, so further rates beat any penalty that does not grow with the network.
    /// They must also add this share to the evidence for the communities.
    /// </summary>
    private const double LeastGain = 0.1;

    /// <summary>The matched NMI from which one start confirms another.</summary>
    private const double Confirmed = 0.95;

    /// <summary>
    /// Covariates that raise the edges' evidence by this factor may redraw the communities. Weaker ones would do so
    /// only to suit themselves, as when the Australians leave the English wiki to make its Gaussian narrower.
    /// </summary>
    private const double StrongCovariates = 1.25;

    /// <summary>The share of the evidence that strong covariates must keep when they redraw the communities.</summary>
    private const double EvidenceKept = 0.9;

    /// <summary>The same for discrete covariates alone, which have no variance to narrow.</summary>
    private const double EvidenceKeptByTallies = 0.5;

    /// <summary>Below this clarity most edges are noise, and a search finds many answers of the same merit.</summary>
    private const double Blurred = 0.6;

    private readonly CovariateScreen _screen = new(problem);
    private readonly List<StartingPoint> _starts = [];

    public static Outcome Solve(Problem problem) => LaneWidth.Run(problem.K, new BeliefPropagation(problem));

    public Outcome Run<T>()
        where T : unmanaged, ILanes<T>
    {
        if (Starts.Asked(problem) is { } asked)
        {
            _starts.Add(asked);
            using Race<T> only = OnEdges<T>(problem, Connectivity.Planted);
            return Finish(only);
        }

        Problem edges = problem.With(_ => false);
        _starts.AddRange(EdgeStarts.For(edges));
        List<Ending> answers;
        using (Race<T> race = OnEdges<T>(edges, Connectivity.Planted))
        {
            Deepen(race);
            if (!_screen.Admit(race.Best))
            {
                return Finish(race);
            }

            answers = [race.Best, .. race.Endings.Where(end => end.Rivals(race.Best))];
        }

        Outcome outcome = WithCovariates<T>(answers);
        bool wasClear = answers[0].Evidence > 0 && answers[0].Separation.Clarity >= Blurred;
        double moved = wasClear ? Contingency.Between(answers[0].Labels, outcome.Winner.Labels).Misclassification() : 0;
        return outcome with { Estimate = outcome.Estimate with { Redrawn = moved } };
    }

    /// <summary>Searches thoroughly, unless a glance found nothing better than what two starts agree on.</summary>
    private static void Deepen<T>(Race<T> race)
        where T : unmanaged, ILanes<T>
    {
        Ending? glance = race.Endings.Find(end => end.Name == EdgeStarts.Glance);
        bool confirmed = race.Endings.Count(end => end.Agreement(race.Best) >= Confirmed) > 1 && race.Best != glance;
        if (glance is null || confirmed || race.Best.Evidence <= 0 || race.Problem.Options.Brief)
        {
            return;
        }

        double spectral = race.Endings.Where(end => end != glance).Max(end => end.Merit);
        if (race.Best.Separation.Clarity < Blurred && glance.Merit < spectral + Ending.Close)
        {
            return;
        }

        List<StartingPoint> starts = EdgeStarts.Thorough(race.Problem, [race.Best.Labels]);
        race.Enter(starts.Take(1), (consensus, best) => !best.Beats(consensus));
        race.Enter(starts.Skip(1), (end, best) => end.Beats(best));
    }

    private Race<T> OnEdges<T>(Problem posed, Connectivity connectivity)
        where T : unmanaged, ILanes<T>
    {
        Race<T> race = new(posed, connectivity);
        try
        {
            // Clarity says nothing of general rates, whose sides are not yet matched.
            race.Enter(
                _starts,
                (end, best) => connectivity == Connectivity.General ? end.Score > best.Score : end.Beats(best)
            );
            return race;
        }
        catch
        {
            race.Dispose();
            throw;
        }
    }

    /// <summary>Goes on from the edges' best answer, which is the first, and from its rivals.</summary>
    private Outcome WithCovariates<T>(List<Ending> answers)
        where T : unmanaged, ILanes<T>
    {
        bool IsStrong(Ending end) => answers[0].Evidence <= 0 || end.Evidence >= StrongCovariates * answers[0].Evidence;

        while (true)
        {
            Problem posed = problem.With(_screen.Admits);
            double Kept(bool strong) => !posed.Groups.Any() ? EvidenceKeptByTallies : strong ? EvidenceKept : 1;
            using Race<T> race = new(posed, Connectivity.Planted);
            race.Enter(
                answers.Select(end => Starts.From(end.Name, posed, end.Labels)).Concat(Starts.OfCovariates(posed)),
                (end, best) =>
                    answers[0].Evidence <= 0
                        ? end.Score > best.Score
                        : end.Displaces(best, Kept(IsStrong(end) || IsStrong(best)))
            );
            if (!IsStrong(race.Best) && posed.Groups.Any())
            {
                StartingPoint held = Starts.From($"{answers[0].Name}, covariates held", posed, answers[0].Labels);
                race.Enter([held with { HoldsCovariates = true }], (end, best) => end.Beats(best));
            }

            if (!_screen.Admit(race.Best))
            {
                return Finish(race);
            }
        }
    }

    private Outcome Finish<T>(Race<T> race)
        where T : unmanaged, ILanes<T>
    {
        Connectivity wanted = problem.K == 1 ? Connectivity.Planted : problem.Options.Connectivity;
        double Cost(int parameters, double evidence) =>
            (LeastGain * Math.Max(0, evidence)) + problem.Penalty(parameters);

        PoolRates(race, Cost(problem.K - 1, race.Best.Evidence));
        Propagator<T> run = race.Leader;
        run.Run(MostSweeps, Tolerance);
        Outcome planted = Read(race);
        if (wanted == Connectivity.Planted)
        {
            return planted;
        }

        if (planted.Evidence <= 0)
        {
            // Planted rates have washed the starts out, so general ones need them afresh.
            _starts.AddRange(Starts.Asked(problem) is null ? Starts.OfCovariates(race.Problem) : []);
            using Race<T> afresh = OnEdges<T>(race.Problem, Connectivity.General);
            afresh.Leader.Run(MostSweeps, Tolerance);
            Outcome found = Read(afresh);
            return found.Evidence > 0 || wanted == Connectivity.General ? found : planted;
        }

        // What the first step promises is most of what general rates will gain, and costs one sweep to learn.
        double cost =
            wanted == Connectivity.General
                ? double.NegativeInfinity
                : Cost((problem.K * problem.K) - run.RateCount, planted.Evidence);
        double before = run.Score;
        if (run.Generalise() < cost / 4)
        {
            return planted;
        }

        run.Run(MostSweeps, Tolerance);
        return run.Score - before > cost ? Read(race) : planted;
    }

    /// <summary>Takes the paper's one rate within, unless rates of the communities' own earn their cost.</summary>
    private void PoolRates<T>(Race<T> race, double cost)
        where T : unmanaged, ILanes<T>
    {
        if (race.Leader.PoolIfLossIsBelow(cost) || race.Best.Separation.Clarity >= Blurred || problem.IsLarge)
        {
            return;
        }

        // Under noise, rates of their own let the communities drift to where such rates seem to be needed.
        StartingPoint again = Starts.From($"{race.Best.Name}, one rate", race.Problem, race.Best.Labels);
        race.Enter(
            [again with { PoolsRates = true, HoldsCovariates = race.Best.HoldsCovariates }],
            (end, best) => end.Score > best.Score - cost && end.Resembles(best)
        );
    }

    private Outcome Read<T>(Race<T> race)
        where T : unmanaged, ILanes<T>
    {
        Propagator<T> run = race.Leader;
        double evidence = run.Evidence();
        Estimate estimate = run.ToEstimate(Tolerance) with
        {
            HasStructure = evidence > 0,
            Starts = race.Endings.ConvertAll(end => new StartOutcome(end.Name, end.Score, end.Agreement(race.Best))
            {
                Merit = end.Evidence > 0 ? end.Merit : null,
            }),
            Rival = race.Endings.Where(end => end.Rivals(race.Best)).MaxBy(end => end.Merit)?.Labels,
            SetAside = _screen.SetAside(race.Problem),
        };
        return new(
            run.Connectivity == Connectivity.General ? estimate.Matched(problem, run.Counts) : estimate,
            race.Problem,
            evidence,
            race.Best
        );
    }

    /// <param name="Estimate">The fit.</param>
    /// <param name="Problem">The problem with the covariates that took part.</param>
    /// <param name="Evidence">The penalised log p(A | X), above that of a single community.</param>
    /// <param name="Winner">The end of the best start, when the starts were compared.</param>
    internal sealed record Outcome(Estimate Estimate, Problem Problem, double Evidence, Ending Winner);
}
