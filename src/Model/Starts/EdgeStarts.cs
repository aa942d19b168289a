using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The starts that the edges alone suggest.</summary>
internal static class EdgeStarts
{
    /// <summary>
    /// If the spectrum after K vectors is below this multiple of chance, the network holds nothing else that could be
    /// taken for a community. That is trusted only where the search would be slow.
    /// </summary>
    private const double Noise = 1.1;

    private const int SlowSearch = 400_000;

    /// <summary>The name of the start that a glance of the multilevel search gives.</summary>
    public const string Glance = "multilevel";

    public static List<StartingPoint> For(Problem problem)
    {
        if (problem.K == 1)
        {
            return [Starts.From("one community", problem, CovariateClustering.Unlabelled(problem))];
        }

        (int[][] first, double residue) = Spectral(problem, 1);
        List<(string Name, int[][] Labels)> starts = [("regularised bisc", first)];
        if (residue > Noise || problem.Network.EdgeCount < SlowSearch)
        {
            // On a large sparse graph the plain vectors sit on its many dangling trees, and converge slowly.
            starts.AddRange(problem.Work.Select(problem.IsLarge ? 1 : 2, at =>
                (at == 0 ? "lightly regularised bisc" : "bisc", Spectral(problem, at == 0 ? 0.1 : 0).Labels)
            ));
            Consensus search = new(problem, SearchEffort.Glance(problem.Network.EdgeCount), Glance);
            starts.Add((Glance, search.Search([.. starts.Select(start => start.Labels)])[0]));
        }

        if (problem.Weights is { } weights)
        {
            starts.Add(("heavy edges", Spectral(Heavy(problem, weights), 1).Labels));
        }

        if (problem.Options.Pins.Count > 0)
        {
            starts.Add(("pins", CovariateClustering.Spread(problem, Starts.Given(problem, problem.Pin))));
        }

        starts.AddRange(problem.Options.KnownAnswers.Select(labels => ("known", labels)));
        return starts.ConvertAll(start => Starts.From(start.Name, problem, start.Labels));
    }

    /// <summary>The consensus of a thorough search that knows of some answers, and then its other answers.</summary>
    public static List<StartingPoint> Thorough(Problem problem, IReadOnlyList<int[][]> known) =>
        [
            .. new Consensus(problem, SearchEffort.Thorough(problem.Network.EdgeCount), "ensemble")
                .Search(known)
                .Select((labels, at) => Starts.From(at == 0 ? "consensus" : $"ensemble {at}", problem, labels)),
        ];

    public static (int[][] Labels, double Residue) Spectral(Problem problem, double regularization)
    {
        LeadingEigenvectors.Accuracy accuracy = problem.IsLarge ? new(1e-2, 24) : new(1e-3, 100);
        (Points points, double residue) = SpectralClustering.Embedding(problem, regularization, accuracy);
        return (SpectralClustering.Cluster(problem, points, KMeans.Effort.Rough), residue);
    }

    /// <summary>The network of the heavier edges, which may show what all of them together hide.</summary>
    private static Problem Heavy(Problem problem, WeightClasses weights)
    {
        Network whole = problem.Network;
        IEnumerable<Edge> heavy = whole.Edges.Where((_, edge) => weights.Of(Side.Page)[edge] >= weights.Middle);
        return problem.On(new(whole.Pages, whole.Users, heavy), problem.Options with { Weighted = false });
    }
}
