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
        Problem problem = Posed(network, options, cancellation);
        if (options.K is not null)
        {
            return new(problem, Solve(problem, null), []);
        }

        // Whatever the method, the number of communities is the one that belief propagation finds.
        FitOptions choosing = options with
        {
            Method = Method.Bp,
            Covariates = problem.Covariates,
            Likelihood = Likelihood.Poisson,
            Start = Start.Auto,
            StartingCommunity = null,
        };
        bool isDefault = options.Method == Method.Bp && !Starts.IsAsked(problem);
        Level level = new(isDefault ? problem : problem.On(network, choosing));
        Outcome? found = level.Tested(out Significance structure);
        problem = problem.At(found?.Problem.K ?? problem.K, options with { ChoosesK = true });
        problem.CheckSize();
        return new(problem, Solve(problem, found) with { Structure = structure }, level.Scores);
    }

    /// <summary>
    /// Divides a fit's communities again and again. Gives for each level and side each node's community from 0. Below
    /// the first level they are numbered by the community that they divide, and then largest first.
    /// </summary>
    [Experimental(Plumbing.Id)]
    public static int[][][] Levels(Network network, FitOptions options, Fit fit, CancellationToken cancellation) =>
        new Hierarchy(network, options, fit, cancellation).Levels();

    /// <summary>Fits a network that was drawn from a fitted one, with that fit's answers among the starts.</summary>
    [Experimental(Plumbing.Id)]
    public static Fit Refit(Network draw, FitOptions options, Fit fit, CancellationToken cancellation) =>
        Fit(
            draw,
            options with
            {
                K = fit.K,
                Connectivity =
                    fit.Parameters?.Connectivity == Connectivity.Planted ? Connectivity.Planted : options.Connectivity,
                Brief = true,
                ChoosesK = options.K is null,
                PriorFollowsEdges = options.K is null,
                Progress = null,
                KnownAnswers = fit.Rival is { } rival ? [rival, fit.Labels] : [fit.Labels],
            },
            cancellation
        );

    /// <summary>Goes on from a fit's answer with one covariate as the only one, or with none.</summary>
    [Experimental(Plumbing.Id)]
    public static (double Evidence, int[][] Labels) GoOn(
        Network network,
        FitOptions options,
        Fit fit,
        (Side Side, string Name)? covariate,
        CancellationToken cancellation
    )
    {
        Problem problem = new(network, options, fit.K, cancellation);
        Ending end = Race.Of(problem.With(one => (one.Side, one.Name) == covariate), fit.Labels);
        return (end.Evidence, end.Labels);
    }

    /// <summary>The sides of a network that have covariates.</summary>
    [Experimental(Plumbing.Id)]
    public static Covariates Available(Network network) => Problem.Available(network);

    /// <summary>Throws as a fit would, if the options do not suit the network.</summary>
    [Experimental(Plumbing.Id)]
    public static void Check(Network network, FitOptions options) => Posed(network, options, default);

    /// <summary>Without a K, the problem has the least that the pins allow.</summary>
    private static Problem Posed(Network network, FitOptions options, CancellationToken cancellation)
    {
        int least = Math.Max(1, options.Pins.DistinctBy(pin => pin.Label).Count());
        return new(network, options, options.K ?? least, cancellation);
    }

    /// <param name="problem">The problem.</param>
    /// <param name="found">What belief propagation has found already, if it has run.</param>
    private static Estimate Solve(Problem problem, Outcome? found)
    {
        Outcome Searched() => found is not null && !Starts.IsAsked(problem) ? found : Tested(problem);
        return problem.Options.Method switch
        {
            Method.Bp => Searched().Estimate,
            Method.Variational or Method.Published => Variational.Fit(problem, Searched),
            Method.Bisc => Clustered(problem, SpectralClustering.Bipartite(problem, problem.Options.Regularization)),
            Method.Scp => Clustered(problem, SpectralClustering.Symmetric(problem)),
            Method.Kmeans => Clustered(problem, CovariateClustering.Baseline(problem)),
            _ => throw new ArgumentOutOfRangeException(nameof(problem), problem.Options.Method, "No such method."),
        };
    }

    private static Outcome Tested(Problem problem)
    {
        Outcome outcome = BeliefPropagation.Solve(problem);
        Significance structure = Significance.Of(problem, outcome, shuffled => BeliefPropagation.Solve(shuffled));
        return outcome with { Estimate = outcome.Estimate with { Structure = structure } };
    }

    private static Estimate Clustered(Problem problem, int[][] labels) =>
        new(Memberships.From(problem, StartingPoint.Certain("clusters", Starts.AlignToPins(problem, labels))));
}
