namespace MbiSbm.Model;

/// <summary>
/// Independent searches of one network. They come in pairs, which share their first clusters. One of a pair merges them
/// by <see cref="Separation"/>, which suits a few uneven communities, and the other by <see cref="Information"/>,
/// which suits many even ones.
/// </summary>
internal sealed class Searches(Problem problem)
{
    /// <summary>The first clusters are so many for each community that is sought.</summary>
    private const int ClustersEach = 8;

    private readonly ClusterGraph _nodes = new(problem);

    /// <summary>The labels with K communities that one pair finds.</summary>
    public IEnumerable<(string Name, int[][] Labels)> Quick() =>
        ((string[])["multilevel", "multilevel by information"]).Zip(
            AtK(1).Select(found => _nodes.BySide(found.Communities))
        );

    /// <summary>
    /// The consensus of many pairs. On a real network many answers have nearly the same merit, and the very best is an
    /// accident of the seed, so those near the top vote on each node.
    /// </summary>
    public int[][] Thorough()
    {
        Partition<Separation>[] found = AtK(problem.Options.Effort.SearchPairs(_nodes.Edges));
        Partition<Separation>[] results =
        [
            .. problem
                .Work.Select(found.Length / 2, pair => Combined(found[(2 * pair)..(2 * (pair + 1))], pair))
                .OrderByDescending(result => result.Value),
        ];
        int[] best = results[0].Communities.Of;
        (int[] Labels, int[] Names)[] voters =
        [
            .. from result in results
            where result.Value >= results[0].Value - (2 * Ending.Margin)
            select (result.Communities.Of, Contingency.Between([best], [result.Communities.Of]).BestMatch()),
        ];
        int Vote(int label, int node) =>
            label < 0 ? label : voters.CountBy(voter => voter.Names[voter.Labels[node]]).MaxBy(one => one.Value).Key;
        return _nodes.BySide(new([.. best.Select(Vote)], problem.K));
    }

    /// <summary>Communities at every scale, down to a least number.</summary>
    public IEnumerable<Rung> Rungs(int least) =>
        Run(
                problem.Options.Effort.SearchPairs(_nodes.Edges),
                Math.Max(2 * least, (int)Math.Sqrt(_nodes.Edges)),
                least,
                (_, ladder) => ladder.ToArray()
            )
            .SelectMany(rungs => rungs);

    public int[][] Labels(Rung rung) => _nodes.BySide(rung.Communities);

    /// <summary>The better of a pair, after it has taken over the parts in which the other is right.</summary>
    private Partition<Separation> Combined(Partition<Separation>[] pair, int number)
    {
        Multilevel search = new(_nodes, problem.RandomFor($"family {number}"));
        Partition<Separation> best = pair.MaxBy(one => one.Value)!;
        foreach (Partition<Separation> other in (Partition<Separation>[])[.. pair, .. pair])
        {
            best = search.Improve(best.Communities, other.Communities);
        }

        return best;
    }

    private Partition<Separation>[] AtK(int pairs) =>
        Run(
            pairs,
            Math.Max(problem.K, Math.Min(_nodes.Count / 2, ClustersEach * problem.K)),
            problem.K,
            (search, ladder) =>
                problem.Options.Effort.Improves(_nodes.Edges)
                    ? search.Improve(ladder.Last().Communities)
                    : new Partition<Separation>(_nodes, ladder.Last().Communities)
        );

    private T[] Run<T>(int pairs, int clusters, int least, Func<Multilevel, IEnumerable<Rung>, T> finish)
    {
        int done = 0;
        void Report() => problem.Report("Steps of the search for communities", done, 3 * pairs);
        TResult Step<TResult>(string name, Func<Multilevel, TResult> work)
        {
            TResult result = work(new(_nodes, problem.RandomFor(name)) { StillWorking = Report });
            Interlocked.Increment(ref done);
            Report();
            return result;
        }

        Grouping[] first = problem.Work.Select(pairs, at => Step($"clusters {at}", one => one.Clusters(clusters)));
        IEnumerable<Rung> Ladder(Multilevel search, int at) =>
            at % 2 == 0
                ? search.Ladder<Separation>(first[at / 2], least)
                : search.Ladder<Information>(first[at / 2], least);
        return problem.Work.Select(2 * pairs, at => Step($"search {at}", search => finish(search, Ladder(search, at))));
    }
}
