using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The matched bipartite block model of Razaee, Amini and Li, and the baselines that it is compared with.
/// </summary>
public static class BlockModel
{
    /// <summary>Finds matched communities. The network's true labels take no part.</summary>
    /// <exception cref="InvalidDataException">The options do not suit the network; the message says why.</exception>
    public static Fit Fit(Network network, FitOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        KSelection selection = new(network, options, KSelection.Level.Top, cancellation);
        Problem problem = new(network, options, options.K ?? selection.Choose(), cancellation);
        Estimate estimate = options.Method switch
        {
            Method.Bp => BeliefPropagation.Solve(problem).Estimate,
            Method.Variational or Method.Published => Variational.Fit(problem),
            Method.Bisc => Clustered(problem, SpectralClustering.Bipartite(problem, options.Regularization)),
            Method.Scp => Clustered(problem, SpectralClustering.Symmetric(problem)),
            Method.Kmeans => Clustered(problem, CovariateClustering.Baseline(problem)),
            _ => throw new ArgumentOutOfRangeException(nameof(options), options.Method, "No such method."),
        };
        return new(problem, estimate, selection.Scores);
    }

    /// <summary>The sides of a network that have covariates.</summary>
    [Experimental(Plumbing.Id)]
    public static Covariates Available(Network network) => Problem.Available(network);

    /// <summary>Throws as a fit would, if the options do not suit the network.</summary>
    [Experimental(Plumbing.Id)]
    public static void Check(Network network, FitOptions options) =>
        GC.KeepAlive(new Problem(network, options, options.K ?? 1, default));

    private static Estimate Clustered(Problem problem, int[][] labels) =>
        new(Memberships.From(problem, StartingPoint.Certain("clusters", Starts.AlignToPins(problem, labels))));
}
