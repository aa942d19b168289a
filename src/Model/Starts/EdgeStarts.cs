using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The starts that the edges alone suggest.</summary>
internal static class EdgeStarts
{
    /// <summary>
    /// If the spectrum after K vectors is below this multiple of chance, the network holds nothing else that could be
    /// taken for a community. That is trusted only where a search would be costly.
    /// </summary>
    private const double Noise = 1.1;

    public static List<StartingPoint> For(Problem problem)
    {
        if (problem.K == 1)
        {
            return [Starts.From("one community", problem, CovariateClustering.Unlabelled(problem))];
        }

        // The refits of a very large network go on from its answer, since a search for each would outlast the fit.
        bool searches = problem.Options.KnownAnswers is [] || SearchEffort.Usual.Improves(problem.Network.EdgeCount);
        List<(string Name, int[][] Labels)> starts = searches ? Found(problem) : [];
        if (searches && problem.Weights is { } weights)
        {
            starts.AddRange(Found(Heavy(problem, weights)).Select(one => ($"{one.Name} of heavy edges", one.Labels)));
        }

        if (problem.Options.Pins.Count > 0)
        {
            starts.Add(("pins", CovariateClustering.Spread(problem, Starts.Given(problem, problem.Pin))));
        }

        starts.AddRange(problem.Options.KnownAnswers.Select(labels => ("known", labels)));
        return starts.ConvertAll(start => Starts.From(start.Name, problem, start.Labels));
    }

    public static (int[][] Labels, double Residue) Spectral(Problem problem, double regularization)
    {
        LeadingEigenvectors.Accuracy accuracy = problem.HasEffortToSpare ? new(1e-3, 100) : new(1e-2, 24);
        (Points points, double residue) = SpectralClustering.Embedding(problem, regularization, accuracy);
        return (SpectralClustering.Cluster(problem, points, KMeans.Effort.Rough), residue);
    }

    /// <summary>The spectrum sees faint communities that a search misses, but it costs K vectors.</summary>
    private static List<(string Name, int[][] Labels)> Found(Problem problem)
    {
        if (!problem.HasFewCommunities)
        {
            return [.. new Searches(problem).Quick()];
        }

        (int[][] first, double residue) = Spectral(problem, 1);
        List<(string Name, int[][] Labels)> starts = [("regularised bisc", first)];
        if (residue > Noise || !problem.IsCostly)
        {
            starts.Add(("lightly regularised bisc", Spectral(problem, 0.1).Labels));
            starts.AddRange(new Searches(problem).Quick());
        }

        return starts;
    }

    /// <summary>The network of the heavier edges, which may show what all of them together hide.</summary>
    private static Problem Heavy(Problem problem, WeightClasses weights)
    {
        Network heavy = problem.Network.WithEdges(edge => weights.Of(Side.Page)[edge] >= weights.Middle);
        return problem.On(heavy, problem.Options with { Weighted = false });
    }
}
