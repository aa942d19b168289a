namespace MbiSbm.Model;

/// <summary>
/// Where authors write in cliques no single node will move, so whole clusters must. The search gathers nodes into ever
/// larger clusters, merges those into communities, and moves clusters of every size between them.
/// </summary>
internal sealed class Multilevel(ClusterGraph nodes, Random random)
{
    /// <summary>A grouping that leaves this share of the clusters has gathered all that will gather.</summary>
    private const double Stalled = 0.95;

    /// <summary>A round merges one community in so many, and then clusters move.</summary>
    private const int MergedInRound = 6;

    /// <summary>The nodes themselves move whenever the communities have become so many times fewer.</summary>
    private const int FewerInStage = 4;

    /// <summary>Is called between the long steps.</summary>
    public Action? StillWorking { get; init; }

    /// <summary>The nodes in about so many clusters.</summary>
    public Grouping Clusters(int count)
    {
        Grouping clusters = Coarsening.Of(nodes, null, count, random);
        for (int before = nodes.Count; clusters.Count > count && clusters.Count < Stalled * before;)
        {
            // The first graphs of clusters are nearly as large as the network, so none is made from another.
            StillWorking?.Invoke();
            before = clusters.Count;
            clusters = clusters.Then(Coarsening.Of(nodes.Contract(clusters), null, count, random));
        }

        return clusters;
    }

    /// <summary>
    /// Merges communities down to a number, and yields the best of each round on the way, and the last.
    /// </summary>
    public IEnumerable<Rung> Ladder<T>(Grouping communities, int least)
        where T : struct, IObjective<T>
    {
        while (true)
        {
            StillWorking?.Invoke();
            ClusterGraph graph = nodes.Contract(communities);
            Grouping merged = Grouping.Singletons(graph.Count);
            yield return new(communities, merged, Separation.Of(graph.Masses));
            if (graph.Count <= least)
            {
                yield break;
            }

            for (int floor = Math.Max(least, graph.Count / FewerInStage); merged.Count > floor;)
            {
                Partition<T> round = new(graph, merged);
                int merges = Math.Clamp(merged.Count / MergedInRound, 1, merged.Count - floor);
                yield return Round(round, communities, merges);
                merged = new Partition<T>(graph, round.Communities.Compact()).Refine(random).Communities;
            }

            communities = new Partition<T>(nodes, communities.Then(merged)).Refine(random).Communities;
        }
    }

    /// <summary>Moves ever larger clusters of the communities' nodes between them, and last the nodes.</summary>
    /// <param name="communities">The communities.</param>
    /// <param name="other">Another answer, whose borders no cluster crosses either.</param>
    public Partition<Separation> Improve(Grouping communities, Grouping? other = null)
    {
        Grouping Borders() => other is null ? communities : communities.Crossed(other);
        Grouping clusters = Coarsening.Of(nodes, Borders(), communities.Count, random);
        for (int before = nodes.Count; clusters.Count < Stalled * before;)
        {
            StillWorking?.Invoke();
            ClusterGraph graph = nodes.Contract(clusters);
            Partition<Separation> moved = new Partition<Separation>(graph, clusters.Within(communities)).Refine(random);
            communities = clusters.Then(moved.Communities);
            before = clusters.Count;
            clusters = clusters.Then(Coarsening.Of(graph, clusters.Within(Borders()), communities.Count, random));
        }

        return new Partition<Separation>(nodes, communities).Refine(random);
    }

    /// <summary>Makes some merges, and returns the state after the one that left the most distinct level.</summary>
    private Rung Round<T>(Partition<T> round, Grouping clusters, int merges)
        where T : struct, IObjective<T>
    {
        Mass[] masses = [.. round.Masses];
        Separation Terms(int community) => Separation.Of(masses[community], nodes.Edges, masses.Length);
        Separation sums = Separation.Of(masses);
        Rung? best = null;
        foreach ((int kept, int gone) in round.Merges().Take(merges))
        {
            sums = sums - Terms(kept) - Terms(gone);
            masses[kept] = round.Masses[kept];
            sums += Terms(kept);
            if (best is null || sums.Distinctness(sums.Saving) > best.Distinctness)
            {
                best = new(clusters, round.Communities.Compact(), sums);
            }
        }

        return best!;
    }
}

/// <summary>The communities at one step of a ladder of merges.</summary>
/// <param name="Clusters">The nodes' clusters, which many rungs share.</param>
/// <param name="Merged">The clusters' communities.</param>
/// <param name="Separation">How cleanly they part the edges.</param>
internal sealed record Rung(Grouping Clusters, Grouping Merged, Separation Separation)
{
    public Grouping Communities => Clusters.Then(Merged);

    public double Distinctness => Separation.Distinctness(Separation.Saving);
}
