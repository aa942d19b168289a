using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Finds the most distinct communities of a network, of any number. Ladders of merges offer communities at every
/// scale, and their description length picks the promising rungs. That is severe on nodes with an edge or two, so
/// belief propagation, which sums over their labels, has the last word. The covariates' own likelihood rises with
/// every K, because places cluster inside countries, so only the likelihood of the edges is ever scored.
/// </summary>
internal sealed class Level
{
    private readonly Problem _problem;
    private readonly List<KScore> _scores = [new(1, 0, GivenCovariates: false) { Merit = 0 }];

    /// <param name="problem">Its K is the least that is allowed.</param>
    public Level(Problem problem) =>
        _problem = problem.At(problem.K, problem.Options with { PriorFollowsEdges = true, ChoosesK = true });

    /// <summary>The evidence at each number of communities that was weighed.</summary>
    public IReadOnlyList<KScore> Scores => [.. _scores.OrderBy(score => (score.GivenCovariates, score.K))];

    private Network Network => _problem.Network;

    private int Most => Math.Min(FitOptions.MostCommunities, Math.Min(Network.Pages.Count, Network.Users.Count));

    /// <summary>The fit, in which every community has an edge within. Null unless it beats shuffled networks.</summary>
    public Outcome? Tested(out Significance structure)
    {
        Outcome? found = Find();
        structure = Significance.Of(_problem, found, shuffled => new Level(shuffled).Find());
        return structure.Found ? found : null;
    }

    /// <summary>Null if no communities have any evidence.</summary>
    private Outcome? Find()
    {
        Outcome? best = OnEdges() is { } rung ? Settled(rung.Ending) : null;
        if (!_problem.AllCovariates.Any() || best?.HasStrongCovariates == false)
        {
            return best;
        }

        // Strong covariates can reveal communities that the edges alone are too sparse to show.
        double merit = best is null ? 0 : Weigh(best.Winner, givenCovariates: true);
        for (int k = Math.Max(best?.Problem.K ?? 1, _problem.K) + 1; k <= Most; k++)
        {
            Ending next = BeliefPropagation.Solve(_problem.At(k, _problem.Options)).Winner;
            if (Weigh(next, givenCovariates: true) is double distinctness && distinctness <= merit)
            {
                break;
            }

            merit = distinctness;
            best = Settled(next) ?? best;
        }

        return best;
    }

    private (Ending Ending, double Distinctness)? OnEdges()
    {
        FitOptions planted = _problem.Options with { Connectivity = Connectivity.Planted };
        Problem edges = _problem.At(_problem.K, planted).With(_ => false);
        Searches searches = new(edges);
        int least = Math.Max(2, edges.K);
        (Ending Ending, double Distinctness)? best = null;
        foreach (
            Rung rung in searches
                .Rungs(least)
                .Where(rung => rung.Merged.Count >= least && rung.Merged.Count <= Most)
                .OrderByDescending(rung => rung.Distinctness)
                .DistinctBy(rung => rung.Merged.Count)
                .Take(edges.Options.Effort.Rungs(Network.EdgeCount))
        )
        {
            Ending end = Race.Of(edges.At(rung.Merged.Count, edges.Options), searches.Labels(rung));
            if (Weigh(end, givenCovariates: false) is double distinctness && distinctness > (best?.Distinctness ?? 0))
            {
                best = (end, distinctness);
            }
        }

        return best;
    }

    /// <summary>
    /// Notes an answer's score, and returns its distinctness, which is positive only if it has evidence.
    /// </summary>
    private double Weigh(Ending end, bool givenCovariates)
    {
        Mass[] occupied = Array.FindAll(end.Masses, mass => mass.Inner > 0);
        double evidence = occupied.Length > 1 ? end.Evidence : Math.Min(0, end.Evidence);
        double merit = evidence > 0 ? Separation.Of(occupied).Distinctness(evidence + end.Penalty) : evidence;
        _scores.Add(new(end.Masses.Length, evidence, givenCovariates) { Merit = merit });
        return merit;
    }

    /// <summary>The fit from an answer, made again without any community that it leaves with no edge within.</summary>
    private Outcome? Settled(Ending end)
    {
        int[][] labels = end.Labels;
        Outcome? outcome = null;
        for (int k = end.Masses.Length; ;)
        {
            Mass[] masses = Separation.Masses(Network, labels, k);
            int[] kept = [.. Enumerable.Range(0, k).Where(community => masses[community].Inner > 0)];
            if (kept.Length < 2 || outcome?.Evidence <= 0)
            {
                return null;
            }

            if (outcome is not null && k == Math.Max(kept.Length, _problem.K))
            {
                return outcome;
            }

            int[] numbers = Network.Renumbering(kept, k);
            k = Math.Max(kept.Length, _problem.K);
            labels = Array.ConvertAll(labels, side => Array.ConvertAll(side, label => numbers[label]));
            Problem posed = _problem.At(k, _problem.Options);
            posed.CheckSize();
            outcome = BeliefPropagation.Solve(posed, labels);
            labels = outcome.Estimate.Memberships.Hardened();
        }
    }
}
