using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The paper's two spectral methods. Each gives a label for every node, by side.</summary>
internal static class SpectralClustering
{
    /// <summary>The share of the mean degree that Amini et al. (2013) spread over all pairs.</summary>
    private const double Perturbation = 0.25;

    private static readonly LeadingEigenvectors.Accuracy Fine = new(1e-5, 600);

    /// <summary>biSC: k-means on the rows of U and V, stacked and scaled to length 1.</summary>
    public static int[][] Bipartite(Problem problem, double regularization) =>
        Cluster(problem, Embedding(problem, regularization, Fine), KMeans.Effort.Thorough);

    /// <summary>Regularised biSC at less effort, for a start.</summary>
    public static int[][] Rough(Problem problem, Network network, bool weighted)
    {
        FitOptions options = new() { Method = Method.Bisc, Weighted = weighted, Seed = problem.Options.Seed };
        problem = problem.On(network, options with { Threads = problem.Options.Threads });
        return Cluster(problem, Embedding(problem, 1, new(1e-3, 100)), KMeans.Effort.Rough);
    }

    /// <summary>The rows that biSC clusters, pages first. A node that the vectors miss is left unknown.</summary>
    public static Points Embedding(Problem problem, double regularization, LeadingEigenvectors.Accuracy accuracy)
    {
        Func<Side, int, bool>? ignores = regularization == 0 ? problem.Fragments.IsSmall : null;
        TruncatedSvd svd = new(problem, regularization, accuracy, ignores);
        Points points = new(problem.Network.NodeCount, problem.K);
        int point = 0;
        foreach (Side side in Network.Sides)
        {
            for (int node = 0; node < problem.Count(side); node++, point++)
            {
                ReadOnlySpan<double> row = svd.Row(side, node);
                double length = Math.Sqrt(Rows.Dot(row, row));
                if (length > 1e-9 && problem.Degrees(side)[node] > 0 && ignores?.Invoke(side, node) != true)
                {
                    points.Set(point, row, 1 / length);
                }
            }
        }

        return points;
    }

    /// <summary>
    /// SCP: with Ã the symmetric adjacency of all nodes plus a small constant, k-means on the eigenvectors 2 to K of
    /// D^(−1/2) Ã D^(−1/2), by size of eigenvalue. The constant is applied as a product of rank one.
    /// </summary>
    public static int[][] Symmetric(Problem problem)
    {
        Adjacency links = BothSides(problem);
        double added = Perturbation * 2 * problem.TotalWeight / links.Count;
        double[] scales = ScaledAdjacency.Scales(links.Strengths(), added);
        ScaledAdjacency sparse = new(links, scales, scales, problem.Work);
        Panel half = new(links.Count, LeadingEigenvectors.Width(links.Count, problem.K));
        void Apply(Panel input, Panel output)
        {
            sparse.Multiply(input, output);
            double[] total = new double[input.ColumnCount];
            for (int node = 0; node < links.Count; node++)
            {
                Rows.AddScaled(total, scales[node] * added / links.Count, input.Row(node));
            }

            for (int node = 0; node < links.Count; node++)
            {
                Rows.AddScaled(output.Row(node), scales[node], total);
            }
        }

        void Square(Panel input, Panel output)
        {
            Apply(input, half);
            Apply(half, output);
        }

        LeadingEigenvectors eigen = new(Square, links.Count, problem.K, Fine, problem.RandomFor("scp"));
        Points points = new(links.Count, problem.K - 1);
        for (int node = 0; node < links.Count; node++)
        {
            points.Set(node, eigen.Vectors.Row(node)[1..problem.K], Math.Sqrt(links.Count));
        }

        return Cluster(problem, points, KMeans.Effort.Thorough);
    }

    /// <summary>Clusters the points of all nodes, pages first.</summary>
    public static int[][] Cluster(Problem problem, Points points, KMeans.Effort effort)
    {
        int[] labels = KMeans.Cluster(points, problem, effort);
        return [labels[..problem.Count(Side.Page)], labels[problem.Count(Side.Page)..]];
    }

    private static Adjacency BothSides(Problem problem)
    {
        Adjacency pages = problem.Links(Side.Page);
        Adjacency users = problem.Links(Side.User);
        return new(
            [.. pages.Offsets, .. users.Offsets.Skip(1).Select(offset => offset + pages.Neighbours.Length)],
            [.. pages.Neighbours.Select(user => user + pages.Count), .. users.Neighbours],
            pages.Weights is null ? null : [.. pages.Weights, .. users.Weights!]
        );
    }
}
