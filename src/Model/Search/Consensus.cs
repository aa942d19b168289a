namespace MbiSbm.Model;

/// <summary>
/// Runs independent ensembles. On a real network many partitions have nearly the same merit, and the very best is an
/// accident of the seed, so those near the top vote on each node.
/// </summary>
internal sealed class Consensus(Problem problem, SearchEffort effort, string purpose)
{
    /// <summary>How far below the best a result's merit may be for it to vote.</summary>
    private const double Near = 0.02;

    /// <summary>If the first three ensembles agree this well, more would tell nothing new.</summary>
    private const double Settled = 0.98;

    private readonly ClusterGraph _nodes = ClusterGraph.Of(problem);

    /// <summary>The outcome of the vote, and then each result that is another answer altogether.</summary>
    /// <param name="seeds">Labels that join the founders of the first ensemble, once they have been improved.</param>
    public List<int[][]> Search(IReadOnlyList<int[][]> seeds)
    {
        Partition[] improved = problem.Work.Select(
            seeds.Count,
            seed =>
                Searcher($"{purpose} seed {seed}")
                    .Improve([.. seeds[seed].SelectMany(side => side).Select(one => Math.Max(0, one))])
        );
        List<Partition> results = [];
        while (results.Count < effort.Ensembles && !IsEnough(results))
        {
            string name = $"{purpose} {results.Count}";
            Partition[] fresh = problem.Work.Select(effort.Founders, founder => Searcher($"{name} {founder}").Fresh());
            results.Add(new Ensemble(_nodes, problem, name).Best([.. improved, .. fresh], effort.Rounds));
            improved = [];
        }

        Partition best = results.MaxBy(result => result.Value)!;
        ILookup<bool, Partition> alike = results.ToLookup(result => Table(best, result).Nmi() >= Ending.SameAnswer);
        return
        [
            BySide(Vote(best, [.. alike[true].Where(result => result.Value >= best.Value - Near)])),
            .. alike[false].Select(result => BySide(result.Labels)),
        ];
    }

    /// <summary>If the first three all find other answers, there is none that a vote could find.</summary>
    private static bool IsEnough(List<Partition> results)
    {
        if (results is not [{ } a, { } b, { } c])
        {
            return false;
        }

        double[] agreements = [Table(a, b).Nmi(), Table(a, c).Nmi(), Table(b, c).Nmi()];
        return agreements.Min() >= Settled || agreements.Max() < Ending.SameAnswer;
    }

    private static Contingency Table(Partition a, Partition b) => Contingency.Between([a.Labels], [b.Labels]);

    private Multilevel Searcher(string name) => new(_nodes, problem.K, problem.RandomFor(name));

    private int[] Vote(Partition best, Partition[] voters)
    {
        int[][] names = Array.ConvertAll(voters, voter => Table(best, voter).BestMatch());
        int[] labels = new int[_nodes.Count];
        Span<int> votes = stackalloc int[problem.K];
        for (int node = 0; node < labels.Length; node++)
        {
            votes.Clear();
            votes[best.Labels[node]] = 1;
            for (int voter = 0; voter < voters.Length; voter++)
            {
                if (names[voter][voters[voter].Labels[node]] is >= 0 and int label)
                {
                    votes[label] += 2;
                }
            }

            labels[node] = Rows.IndexOfLargest<int>(votes);
        }

        return labels;
    }

    /// <summary>A node that took no part is left undecided.</summary>
    private int[][] BySide(int[] labels)
    {
        int[] known = [.. labels.Select((label, node) => _nodes.Masses[node].Volume > 0 ? label : -1)];
        return [known[..problem.Network.Pages.Count], known[problem.Network.Pages.Count..]];
    }
}
