using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// The one search, after Traag, Waltman and van Eck (2019): move nodes, refine the communities into well-tied parts,
/// merge each part into a node, and go on with those. It knows its objective only as <see cref="Ties"/>.
/// </summary>
internal static class Leiden
{
    /// <summary>The most visits to a node in one spell of moves.</summary>
    private const int Passes = 3;

    /// <summary>
    /// Each round searches a fresh sample of the ties from the best answer so far, and then moves single nodes by all
    /// the ties.
    /// </summary>
    public static (Grouping Communities, Cohesion Cohesion) Search(
        Ties ties,
        double resolution,
        int rounds,
        Random random
    )
    {
        Grouping best = Grouping.Singletons(ties.Count);
        Cohesion kept = new(double.NegativeInfinity, 0);
        for (int round = 0; round < rounds; round++)
        {
            Grouping found = Descend(ties, best, resolution, random);
            new Moves(ties, found, resolution).Run(Passes, random);
            if (ties.CohesionOf(found) is { } cohesion && cohesion.Modularity(resolution) > kept.Modularity(resolution))
            {
                best = found.Compact();
                kept = cohesion;
            }
        }

        return (best, kept);
    }

    /// <summary>Unoptimised code would keep every level's graph alive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Grouping Descend(Ties ties, Grouping start, double resolution, Random random)
    {
        TieGraph graph = ties.Sample(random);
        Grouping nodes = Grouping.Singletons(graph.Count);
        Grouping communities = start;
        while (true)
        {
            // There is room for every node to leave for a community of its own.
            communities = new([.. communities.Of], graph.Count);
            new Moves(graph, communities, resolution).Run(Passes, random);
            communities = communities.Compact();
            if (communities.Count == graph.Count)
            {
                return nodes.Then(communities);
            }

            Grouping parts = Grouping.Singletons(graph.Count);
            new Moves(graph, parts, resolution) { Borders = communities.Of }.Run(1, random);
            parts = parts.Compact();
            parts = parts.Count < graph.Count ? parts : communities;
            nodes = nodes.Then(parts);
            communities = parts.Within(communities);
            graph = graph.Merged(parts);
        }
    }
}
