namespace MbiSbm.Model;

/// <summary>
/// The method <c>bp</c>. The edges alone answer first. The covariates that bear on them then refine that answer, or
/// offer one of their own. Last, the form of the rates is chosen.
/// </summary>
internal sealed class BeliefPropagation(Problem problem)
{
    /// <summary>
    /// Covariates that raise the edges' evidence by this factor may redraw the communities. Weaker ones would do so
    /// only to suit themselves, as when the Australians leave the English wiki to make its Gaussian narrower.
    /// </summary>
    private const double StrongCovariates = 1.25;

    /// <summary>The share of the evidence that strong covariates must keep when they redraw the communities.</summary>
    private const double EvidenceKept = 0.9;

    /// <summary>The same for discrete covariates alone, which have no variance to narrow.</summary>
    private const double EvidenceKeptByDiscretes = 0.5;

    /// <summary>Covariates may not trade more of the clarity than this for evidence.</summary>
    private const double ClarityKept = 0.85;

    /// <summary>The matched NMI from which one start confirms another.</summary>
    private const double Confirmed = 0.95;

    private readonly CovariateScreen _screen = new(problem);
    private readonly List<StartingPoint> _starts = [];

    /// <param name="problem">The problem.</param>
    /// <param name="labels">An answer of the edges to go on from, in place of a search.</param>
    public static Outcome Solve(Problem problem, int[][]? labels = null) => new BeliefPropagation(problem).Run(labels);

    private Outcome Run(int[][]? labels)
    {
        if (Starts.Asked(problem) is { } asked)
        {
            _starts.Add(asked);
            using Race only = new(problem, Connectivity.Planted);
            only.Enter(_starts, (_, _) => true);
            return Finish(only);
        }

        Problem edges = problem.With(_ => false);
        _starts.AddRange(labels is null ? EdgeStarts.For(edges) : [Starts.From("multilevel", edges, labels)]);
        List<Ending> answers;

        // An answer that is handed in has had its trial, and has no rival here.
        int sweeps = problem.Options.Effort.TrialSweeps(problem.Network.EdgeCount) / (labels is null ? 1 : 2);
        using (Race race = new(edges, Connectivity.Planted) { Sweeps = sweeps })
        {
            race.Enter(_starts, (end, best) => end.Beats(best));
            if (labels is null && IsInDoubt(race))
            {
                StartingPoint thorough = Starts.From("thorough multilevel", edges, new Searches(edges).Thorough());
                race.Enter([thorough], (end, best) => !best.Beats(end));
            }

            if (!_screen.Admit(race.Best))
            {
                return Finish(race);
            }

            answers = [race.Best, .. race.Endings.Where(end => end.Rivals(race.Best))];
        }

        Outcome outcome = WithCovariates(answers);
        bool wasClear = answers[0].Evidence > 0 && !answers[0].IsBlurred;
        double moved = wasClear ? Contingency.Between(answers[0].Labels, outcome.Winner.Labels).Misclassification() : 0;
        return outcome with { Estimate = outcome.Estimate with { Redrawn = moved } };
    }

    /// <summary>
    /// Whether there is effort left for a longer search, and an answer that no second start has confirmed.
    /// </summary>
    private bool IsInDoubt(Race race) =>
        problem.HasEffortToSpare
        && race.Best.Evidence > 0
        && !race.Endings.Exists(end => end != race.Best && end.Agreement(race.Best) >= Confirmed);

    /// <summary>Goes on from the edges' best answer, which is the first, and from its rivals.</summary>
    private Outcome WithCovariates(List<Ending> answers)
    {
        bool IsStrong(Ending end) => answers[0].Evidence <= 0 || end.Evidence >= StrongCovariates * answers[0].Evidence;
        while (true)
        {
            Problem posed = problem.With(_screen.Admits);
            using Race race = new(posed, Connectivity.Planted);
            race.Enter(
                answers.Select(end => Starts.From(end.Name, posed, end.Labels)),
                (end, best) => end.Score > best.Score && end.Beats(best)
            );

            // The covariates' likelihood favours even cuts as that of the edges does. So the highest score wins, but
            // only among the answers that keep most of the evidence and the clarity of the edges' own.
            Ending refined = race.Best;
            bool Qualifies(Ending end)
            {
                double kept =
                    !posed.Groups.Any() ? EvidenceKeptByDiscretes
                    : IsStrong(end) || IsStrong(refined) ? EvidenceKept
                    : 1;
                bool isClear = end.Separation.Clarity >= ClarityKept * refined.Separation.Clarity;
                return answers[0].Evidence <= 0 || (end.Evidence > kept * refined.Evidence && isClear);
            }

            race.Enter(Starts.OfCovariates(posed), (end, best) => end.Score > best.Score && Qualifies(end));
            if (!IsStrong(race.Best) && posed.Groups.Any())
            {
                StartingPoint held = Starts.From($"{answers[0].Name}, covariates held", posed, answers[0].Labels);
                race.Enter([held with { HoldsCovariates = true }], (end, best) => end.Beats(best));
            }

            if (!_screen.Admit(race.Best))
            {
                return Finish(race) with { HasStrongCovariates = IsStrong(race.Best) };
            }
        }
    }

    private Outcome Finish(Race race)
    {
        Outcome outcome = new Finishing(race).Run();
        bool asked = problem.Options.Connectivity == Connectivity.General;
        bool triesGeneral =
            asked
            || problem is { HasFewCommunities: true, Options: { Connectivity: Connectivity.Auto, ChoosesK: false } };
        if (race.Best.Evidence <= 0 && triesGeneral && problem.K > 1 && race.Problem.IsDense)
        {
            // Planted rates have washed the starts out, so general ones need them afresh. Clarity says nothing of
            // general rates, whose sides are not yet matched.
            _starts.AddRange(Starts.IsAsked(problem) ? [] : Starts.OfCovariates(race.Problem));
            using Race afresh = new(race.Problem, Connectivity.General);
            afresh.Enter(_starts, (end, best) => end.Score > best.Score);
            Outcome found = new Finishing(afresh).Settled(afresh.Leader);
            outcome = asked || found.Evidence > Math.Max(0, outcome.Evidence) ? found : outcome;
        }

        return outcome with { Estimate = outcome.Estimate with { SetAside = _screen.SetAside(race.Problem) } };
    }
}
