using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Clusters by covariates alone. Nodes without any take the label that most of their neighbours have.
/// </summary>
internal static class CovariateClustering
{
    /// <summary>
    /// The kmeans method. If both sides have covariates they are stacked: in one space if each has a location and
    /// nothing else, and otherwise padded with zeros as in the paper. With only discrete covariates, it clusters the
    /// spectrum of the first side that has any.
    /// </summary>
    public static int[][] Baseline(Problem problem)
    {
        Side[] sides = [.. Network.Sides.Where(side => problem.Designs[(int)side].Width > 0)];
        if (sides.Length == 0 && problem.Discretes is [Discrete first, ..])
        {
            return Spread(problem, DiscreteStarts.OfSide(problem, first.Side));
        }

        if (sides.Length < 2)
        {
            return OfSide(problem, sides.FirstOrDefault(), KMeans.Effort.Thorough);
        }

        bool shared = problem.Designs.All(design => design.Groups is [{ Name: "location" }]);
        int[] dimensions = Array.ConvertAll(problem.Designs, Dimension);
        Points points = new(problem.Network.NodeCount, shared ? dimensions[0] : dimensions.Sum());
        Place(problem, Side.Page, points, (0, 0), inOwnUnits: shared);
        Place(problem, Side.User, points, (problem.Count(Side.Page), shared ? 0 : dimensions[0]), inOwnUnits: shared);
        return Spread(problem, SpectralClustering.Cluster(problem, points, KMeans.Effort.Thorough));
    }

    public static int[][] OfSide(Problem problem, Side side, KMeans.Effort effort)
    {
        Points points = new(problem.Count(side), Dimension(problem.Designs[(int)side]));
        Place(problem, side, points, (0, 0), inOwnUnits: false);
        int[][] labels = Unlabelled(problem);
        labels[(int)side] = KMeans.Cluster(points, problem, effort);
        return Spread(problem, labels);
    }

    public static int[][] Unlabelled(Problem problem) =>
        Array.ConvertAll(Network.Sides, side => Enumerable.Repeat(-1, problem.Count(side)).ToArray());

    /// <summary>
    /// Gives unlabelled nodes the label of most of their neighbours, outward from those that have one.
    /// </summary>
    public static int[][] Spread(Problem problem, int[][] labels)
    {
        const int MostRounds = 20;
        for (int round = 0; round < MostRounds && Network.Sides.Sum(side => Vote(problem, side, labels)) > 0; round++)
        {
            problem.Work.StopIfCancelled();
        }

        return labels;
    }

    private static int Dimension(CovariateDesign design) => design.Groups.Sum(group => group.Dimension);

    private static void Place(Problem problem, Side side, Points points, (int Point, int Axis) first, bool inOwnUnits)
    {
        CovariateDesign design = problem.Designs[(int)side];
        int axis = first.Axis;
        foreach (CovariateGroup group in design.Groups)
        {
            for (int coordinate = 0; coordinate < group.Dimension; coordinate++, axis++)
            {
                (double centre, double scale) = inOwnUnits ? (group.Centre[coordinate], group.Scale) : (0, 1);
                for (int node = 0; node < problem.Count(side); node++)
                {
                    ReadOnlySpan<double> row = design.Row(node)[group.Column..];
                    points.Known[first.Point + node] |= row[0] > 0;
                    points.Axes[axis][first.Point + node] = (float)(centre + (scale * row[1 + coordinate]));
                }
            }
        }
    }

    private static int Vote(Problem problem, Side side, int[][] labels)
    {
        int[] own = labels[(int)side];
        int[] others = labels[(int)Problem.Other(side)];
        Adjacency links = problem.Links(side);
        Span<int> votes = stackalloc int[problem.K + 1];
        int decided = 0;
        for (int node = 0; node < own.Length; node++)
        {
            if (own[node] >= 0)
            {
                continue;
            }

            votes.Clear();
            foreach (int neighbour in links.Of(node))
            {
                votes[others[neighbour] + 1]++;
            }

            if (votes[0] < links.Degree(node))
            {
                own[node] = Rows.IndexOfLargest<int>(votes[1..]);
                decided++;
            }
        }

        return decided;
    }
}
