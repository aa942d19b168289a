using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The starts that discrete covariates suggest. Their levels become nodes, and biSC clusters that network.
/// </summary>
internal static class TallyStarts
{
    /// <summary>Above this many counts, the levels alone are clustered on a sample of the nodes.</summary>
    private const int ManyCounts = 1_000_000;

    private const int SampledCounts = 200_000;

    public static IEnumerable<(string Name, int[][] Labels)> For(Problem problem)
    {
        long counts = problem.Tallies.Sum(tally => (long)tally.Rows.Neighbours.Length);
        Side[] sides = [.. problem.Tallies.Select(tally => tally.Side).Distinct()];
        bool joins = counts > 0 && counts + problem.Network.EdgeCount <= ManyCounts;
        return problem.Work.Select(
            sides.Length + (joins ? 1 : 0),
            at =>
                at == sides.Length
                    ? ("edges and features", Cluster(problem, problem.Tallies, problem.Network.Edges, 1))
                    : (sides[at] == Side.Page ? "page features" : "user features", OfSide(problem, sides[at]))
        );
    }

    /// <summary>The clusters of a side's levels alone. Other nodes follow their neighbours.</summary>
    public static int[][] OfSide(Problem problem, Side side)
    {
        Tally[] tallies = [.. problem.Tallies.Where(tally => tally.Side == side)];
        long counts = tallies.Sum(tally => (long)tally.Rows.Neighbours.Length);
        int stride = counts <= ManyCounts ? 1 : (int)(counts / SampledCounts);
        int[][] labels = Cluster(problem, tallies, [], stride);
        return stride > 1 ? labels : CovariateClustering.Spread(problem, labels);
    }

    private static int[][] Cluster(Problem problem, Tally[] tallies, IEnumerable<Edge> edges, int stride)
    {
        // Without the edges, a side keeps only the nodes that are sampled for their levels.
        List<Edge> all = [.. edges.Select(edge => edge with { Weight = 1 })];
        int[] kept = Array.ConvertAll(
            Network.Sides,
            side => all.Count > 0 || tallies[0].Side == side ? (problem.Count(side) + stride - 1) / stride : 0
        );
        int[] sizes = [.. kept];
        foreach (Tally tally in tallies)
        {
            ref int levels = ref sizes[(int)Problem.Other(tally.Side)];
            for (int node = 0; node < tally.Rows.Count; node += stride)
            {
                for (int at = tally.Rows.Offsets[node]; at < tally.Rows.Offsets[node + 1]; at++)
                {
                    (int level, double weight) = (
                        levels + tally.Rows.Neighbours[at],
                        Math.Ceiling(tally.Rows.Weight(at))
                    );
                    all.Add(
                        tally.Side == Side.Page ? new(node / stride, level, weight) : new(level, node / stride, weight)
                    );
                }
            }

            levels += tally.Levels;
        }

        int[][] labels = CovariateClustering.Unlabelled(problem);
        NodeSet[] nodes = Array.ConvertAll(sizes, size => Numbered(Math.Max(size, problem.K)));
        int[][] found =
            all.Count == 0
                ?
                [
                    [],
                    [],
                ]
                : EdgeStarts
                    .Spectral(
                        problem.On(
                            new(nodes[0], nodes[1], all),
                            problem.Options with
                            {
                                Method = Method.Bisc,
                                Weighted = true,
                                Likelihood = Likelihood.Poisson,
                                Pins = [],
                            }
                        ),
                        1
                    )
                    .Labels;
        for (int side = 0; side < 2; side++)
        {
            for (int node = 0; node < Math.Min(kept[side], found[side].Length); node++)
            {
                labels[side][node * stride] = found[side][node];
            }
        }

        return labels;
    }

    private static NodeSet Numbered(int count) => new(Enumerable.Range(0, count).Select(node => new Node($"{node}")));
}
