using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The starts that a problem's options ask for. None of them sees a true label.</summary>
internal static class Starts
{
    /// <summary>The probability that a start gives to a node's label.</summary>
    public const double Confidence = 0.9;

    /// <summary>From this many edges on, starts are fewer and are compared sooner.</summary>
    public const int LargeNetwork = 50_000;

    public static IReadOnlyList<StartingPoint> For(Problem problem)
    {
        FitOptions options = problem.Options;
        double confidence = options.Method == Method.Published ? 1 : Confidence;
        StartingPoint From(string name, int[][] labels) =>
            StartingPoint.Labelled(name, AlignToPins(problem, labels), confidence);

        return (options.StartingCommunity, options.Start, options.Method) switch
        {
            ({ } given, _, _) when options.StartingWeight is { } weight =>
            [
                StartingPoint.Perturbed("perturbed truth", problem, given, weight),
            ],
            ({ } given, _, _) => [From("given", Given(problem, given))],
            (_, Start.Random, _) => [StartingPoint.Perturbed("random", problem, (_, _) => 0, 0)],
            (_, Start.Scp, _) => [From("scp", SpectralClustering.Symmetric(problem)) with { IsVague = true }],
            (_, Start.Bisc, _) or (_, _, Method.Published) => [From("bisc", SpectralClustering.Bipartite(problem, 0))],
            _ => [.. Several(problem).Select(start => From(start.Name, start.Labels))],
        };
    }

    /// <summary>Renames clusters so that they agree with the pinned nodes as far as they can.</summary>
    public static int[][] AlignToPins(Problem problem, int[][] labels)
    {
        if (problem.Options.Pins.Count == 0)
        {
            return labels;
        }

        Matrix<double> overlap = Matrix<double>.Build.Dense(problem.K, problem.K);
        foreach (Pin pin in problem.Options.Pins.Where(pin => labels[(int)pin.Side][pin.Node] >= 0))
        {
            overlap[labels[(int)pin.Side][pin.Node], problem.Pin(pin.Side, pin.Node)]++;
        }

        int[] names = Assignment.Best(overlap);
        return Array.ConvertAll(labels, side => Array.ConvertAll(side, label => label < 0 ? label : names[label]));
    }

    private static (string Name, int[][] Labels)[] Several(Problem problem)
    {
        bool large = problem.Network.EdgeCount >= LargeNetwork;
        List<(string Name, Func<int[][]> Make)> makers = [("regularised bisc", () => Spectral(problem, 1, large))];
        if (!large)
        {
            // On a large sparse graph the plain vectors sit on its many dangling trees, and converge slowly.
            makers.Add(("bisc", () => Spectral(problem, 0, large)));
        }

        foreach (Side side in Network.Sides.Where(side => problem.Designs[(int)side].Width > 0))
        {
            makers.Add(
                (side == Side.Page ? "page covariates" : "user covariates", () =>
                    CovariateClustering.OfSide(problem, side, KMeans.Effort.Rough)
                )
            );
        }

        if (problem.Options.Pins.Count > 0)
        {
            makers.Add(("pins", () => CovariateClustering.Spread(problem, Given(problem, problem.Pin))));
        }

        return problem.Work.Select(makers.Count, index => (makers[index].Name, makers[index].Make()));
    }

    private static int[][] Spectral(Problem problem, double regularization, bool large)
    {
        Points points = SpectralClustering.Embedding(problem, regularization, large ? new(1e-2, 24) : new(1e-3, 100));
        return SpectralClustering.Cluster(problem, points, KMeans.Effort.Rough);
    }

    private static int[][] Given(Problem problem, Func<Side, int, int> community) =>
        Array.ConvertAll(Network.Sides, side =>
            Enumerable
                .Range(0, problem.Count(side))
                .Select(node =>
                    community(side, node) is int label && label >= -1 && label < problem.K
                        ? label
                        : throw new ArgumentOutOfRangeException(
                            nameof(community),
                            "A starting community must be below K."
                        )
                )
                .ToArray()
        );
}
