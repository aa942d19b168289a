using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The starts that discrete covariates suggest. Their levels become nodes, and biSC clusters that network.
/// </summary>
internal static class DiscreteStarts
{
    /// <summary>Above this many counts, the levels alone are clustered on a sample of the nodes.</summary>
    private const int ManyCounts = 1_000_000;

    private const int SampledCounts = 200_000;

    /// <summary>A spectrum costs K² for each node, which is too much for the many communities of a search.</summary>
    private const int MostUnasked = 16;

    public static IEnumerable<(string Name, int[][] Labels)> For(Problem problem)
    {
        long counts = problem.Discretes.Sum(discrete => (long)discrete.Rows.Neighbours.Length);
        if (problem.K != problem.Options.K && problem.K > MostUnasked)
        {
            return [];
        }

        Side[] sides = [.. problem.Discretes.Select(discrete => discrete.Side).Distinct()];
        bool joins = counts > 0 && counts + problem.Network.EdgeCount <= ManyCounts;
        return problem.Work.Select(
            sides.Length + (joins ? 1 : 0),
            at =>
                at == sides.Length
                    ? ("edges and features", Cluster(problem, problem.Discretes, problem.Network.Edges, 1))
                    : (sides[at] == Side.Page ? "page features" : "user features", OfSide(problem, sides[at]))
        );
    }

    /// <summary>The clusters of a side's levels alone. Other nodes follow their neighbours.</summary>
    public static int[][] OfSide(Problem problem, Side side)
    {
        Discrete[] discretes = [.. problem.Discretes.Where(discrete => discrete.Side == side)];
        long counts = discretes.Sum(discrete => (long)discrete.Rows.Neighbours.Length);
        int stride = counts <= ManyCounts ? 1 : (int)(counts / SampledCounts);
        int[][] labels = Cluster(problem, discretes, [], stride);
        return stride > 1 ? labels : CovariateClustering.Spread(problem, labels);
    }

    private static int[][] Cluster(Problem problem, Discrete[] discretes, IEnumerable<Edge> edges, int stride)
    {
        // Without the edges, a side keeps only the nodes that are sampled for their levels.
        List<Edge> all = [.. edges.Select(edge => edge with { Weight = 1 })];
        int[] kept = Array.ConvertAll(
            Network.Sides,
            side => all.Count > 0 || discretes[0].Side == side ? (problem.Count(side) + stride - 1) / stride : 0
        );
        int[] sizes = [.. kept];
        foreach (Discrete discrete in discretes)
        {
            ref int levels = ref sizes[(int)Problem.Other(discrete.Side)];
            for (int node = 0; node < discrete.Rows.Count; node += stride)
            {
                for (int at = discrete.Rows.Offsets[node]; at < discrete.Rows.Offsets[node + 1]; at++)
                {
                    int level = levels + discrete.Rows.Neighbours[at];
                    double weight = Math.Ceiling(discrete.Rows.Weight(at));
                    all.Add(
                        discrete.Side == Side.Page
                            ? new(node / stride, level, weight)
                            : new(level, node / stride, weight)
                    );
                }
            }

            levels += discrete.Levels;
        }

        int[][] labels = CovariateClustering.Unlabelled(problem);
        NodeSet[] nodes = Array.ConvertAll(sizes, size => NodeSet.Numbered(Math.Max(size, problem.K)));
        int[][] found =
            all.Count == 0 ? [[], []] : SpectralClustering.Rough(problem, new(nodes[0], nodes[1], all), weighted: true);
        for (int side = 0; side < 2; side++)
        {
            for (int node = 0; node < Math.Min(kept[side], found[side].Length); node++)
            {
                labels[side][node * stride] = found[side][node];
            }
        }

        return labels;
    }
}
