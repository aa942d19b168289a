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
        Problem problem = Posed(network, options ?? new(), cancellation);
        Method method = problem.Options.Method;
        if (problem.Options.K is not null || (method is Method.Bp or Method.Modularity && !Starts.IsAsked(problem)))
        {
            return new(problem, Solve(problem, () => new Finder(problem).Run()));
        }

        // For the other methods and starts, the number of communities is the one that the default finds.
        FitOptions choosing = problem.Options with
        {
            Method = method == Method.Modularity ? method : Method.Bp,
            Covariates = problem.Covariates,
            Likelihood = Likelihood.Poisson,
            Start = Start.Auto,
            StartingCommunity = null,
        };
        Estimate found = new Finder(problem.On(network, choosing)).Run();
        problem = problem.At(found.K);
        problem.CheckSize();
        Estimate Searched() => Starts.IsAsked(problem) ? Finder.FromAskedStart(problem) : found;
        return new(problem, Solve(problem, Searched) with { Structure = found.Structure, KScores = found.KScores });
    }

    /// <summary>
    /// Divides a fit's communities again and again. Gives for each level and side each node's community from 0. Below
    /// the first level they are numbered by the community that they divide, and then largest first, unless they keep
    /// the numbers of an earlier run.
    /// </summary>
    [Experimental(Plumbing.Id)]
    public static IEnumerable<int[][]> EachLevel(
        Network network,
        FitOptions options,
        Fit fit,
        CancellationToken cancellation
    )
    {
        yield return fit.Labels;
        FitOptions own = options with { Covariates = fit.CovariatesUsed, Likelihood = default, Pins = [] };
        own = own with { Method = fit.Method == Method.Modularity ? fit.Method : Method.Bp };
        Problem problem = new Problem(network, own, 1, cancellation).Without(fit.SetAside);
        List<int[][]> levels = [fit.Labels];

        // Communities that chance would give too have no parts worth naming.
        foreach (Estimate level in fit.HasStructure == false ? [] : new Hierarchy(problem).Below(fit.Memberships))
        {
            levels.Add(Numbered(level.Memberships, levels[^1], options.Earlier.ElementAtOrDefault(levels.Count)));
            yield return levels[^1];
        }
    }

    /// <summary>All of <see cref="EachLevel"/>.</summary>
    [Experimental(Plumbing.Id)]
    public static int[][][] Levels(Network network, FitOptions options, Fit fit, CancellationToken cancellation) =>
        [.. EachLevel(network, options, fit, cancellation)];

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
        problem = problem.With(one => (one.Side, one.Name) == covariate);
        LastStep step = new(problem, fit.Labels[0], hasShares: fit.Concentration is not null);
        Estimate end = step.From(problem, Starts.From("fit", problem, fit.Labels));
        return (end.Evidence, end.Memberships.Hardened());
    }

    /// <summary>The sides of a network that have covariates.</summary>
    [Experimental(Plumbing.Id)]
    public static Covariates Available(Network network) => Problem.Available(network);

    /// <summary>Whether a method reads covariates.</summary>
    [Experimental(Plumbing.Id)]
    public static bool TakesCovariates(this Method method) =>
        method is not (Method.Bisc or Method.Scp or Method.Modularity);

    /// <summary>Throws as a fit would, if the options do not suit the network.</summary>
    [Experimental(Plumbing.Id)]
    public static void Check(Network network, FitOptions options) => Posed(network, options, default);

    /// <summary>Without a K, the problem has the least that the pins allow.</summary>
    private static Problem Posed(Network network, FitOptions options, CancellationToken cancellation)
    {
        int least = Math.Max(1, options.Pins.DistinctBy(pin => pin.Label).Count());
        return new(network, options, options.K ?? least, cancellation);
    }

    private static Estimate Solve(Problem problem, Func<Estimate> search) =>
        problem.Options.Method switch
        {
            Method.Bp or Method.Modularity => search(),
            Method.Variational or Method.Published => Variational.Fit(problem, search),
            Method.Bisc => Clustered(problem, SpectralClustering.Bipartite(problem, problem.Options.Regularization)),
            Method.Scp => Clustered(problem, SpectralClustering.Symmetric(problem)),
            Method.Kmeans => Clustered(problem, CovariateClustering.Baseline(problem)),
            _ => throw new ArgumentOutOfRangeException(nameof(problem), problem.Options.Method, "No such method."),
        };

    private static int[][] Numbered(IMemberships level, int[][] above, int[]? earlier)
    {
        int[][] labels = level.Hardened();
        Grouping nodes = new([.. labels[0], .. labels[1]], level.K);
        int[] parents = nodes.Within(new([.. above[0], .. above[1]], level.K)).Of;
        int[] sizes = nodes.Sizes();
        int[] order = [.. Enumerable.Range(0, level.K).OrderBy(part => (parents[part], -sizes[part]))];
        int[] numbers = Network.Renumbering(order, level.K);
        if (earlier?.Max() is >= 0 and int last)
        {
            int[] matches = Contingency.Between([earlier], labels[..1]).BestMatch();
            foreach (int part in order)
            {
                numbers[part] = part < matches.Length && matches[part] >= 0 ? matches[part] : ++last;
            }
        }

        return Array.ConvertAll(labels, side => Array.ConvertAll(side, part => numbers[part]));
    }

    private static Estimate Clustered(Problem problem, int[][] labels) =>
        new(Memberships.From(problem, StartingPoint.Certain("clusters", Starts.AlignToPins(problem, labels))));
}
