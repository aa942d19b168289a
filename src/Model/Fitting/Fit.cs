using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Matched communities, as every method gives them. They are numbered from 0, largest first.</summary>
public sealed class Fit
{
    private readonly IMemberships _memberships;
    private readonly int[][] _communities;

    internal Fit(Problem problem, Estimate estimate, IReadOnlyList<KScore> kScores)
    {
        int[] sizes = new int[problem.K];
        foreach (int community in estimate.Memberships.Hardened().SelectMany(side => side))
        {
            sizes[community]++;
        }

        int[] order = [.. Enumerable.Range(0, problem.K).OrderByDescending(community => sizes[community])];
        estimate = estimate.Reordered(order, order);
        if (problem.Options.Renumbering?.Invoke(estimate.Memberships.Hardened(), problem.K) is { } kept)
        {
            estimate = estimate.Reordered(kept, kept);
        }

        _memberships = estimate.Memberships;
        _communities = _memberships.Hardened();
        K = problem.K;
        Method = problem.Options.Method;
        Covariates = problem.Covariates;
        Pins = problem.Options.Pins;
        Converged = estimate.Converged;
        Trace = estimate.Trace;
        Parameters = estimate.Parameters;
        Starts = estimate.Starts;
        Structure = estimate.Structure;
        KScores = kScores;
        Rival = estimate.Rival;
        Redrawn = estimate.Redrawn;
        SetAside = estimate.SetAside;
        ICovariate[] used =
        [
            .. problem.AllCovariates.ExceptBy(
                SetAside.Select(one => (one.Side, one.Name)),
                one => (one.Side, one.Name)
            ),
        ];
        CovariatesUsed = Problem.Having(side => used.Any(one => one.Side == side));
    }

    /// <summary>The number of communities. If it was given, some may be empty.</summary>
    public int K { get; }

    /// <summary>The algorithm that made the fit.</summary>
    public Method Method { get; }

    /// <summary>The sides whose covariates were offered to the fit.</summary>
    public Covariates Covariates { get; }

    /// <summary>The nodes that were held fixed. Scores leave them out.</summary>
    public IReadOnlyList<Pin> Pins { get; }

    /// <summary>Whether the iteration settled before its limit.</summary>
    public bool Converged { get; }

    /// <summary>The iterations of the start that was kept; 0 for the clustering methods.</summary>
    public int Iterations => Trace.Count;

    /// <summary>The Bethe log-likelihood or the ELBO after each iteration.</summary>
    public IReadOnlyList<double> Trace { get; }

    /// <summary>The block model's parameters; null for the clustering methods.</summary>
    public ModelParameters? Parameters { get; }

    /// <summary>How each start fared.</summary>
    public IReadOnlyList<StartOutcome> Starts { get; }

    /// <summary>
    /// Whether the communities explain the edges better than those found in networks of the same degrees, shuffled.
    /// Null if the method cannot tell.
    /// </summary>
    public bool? HasStructure => Structure?.Found;

    /// <summary>The figures behind <see cref="HasStructure"/>.</summary>
    [Experimental(Plumbing.Id)]
    public Significance? Structure { get; }

    /// <summary>The score of each K that was tried; empty if K was given.</summary>
    public IReadOnlyList<KScore> KScores { get; }

    /// <summary>The sides whose covariates took part.</summary>
    [Experimental(Plumbing.Id)]
    public Covariates CovariatesUsed { get; }

    /// <summary>The share of nodes that the covariates moved from a clear answer of the edges.</summary>
    [Experimental(Plumbing.Id)]
    public double Redrawn { get; }

    /// <summary>The labels of a different answer that came close, by side.</summary>
    [Experimental(Plumbing.Id)]
    public int[][]? Rival { get; }

    /// <summary>The covariates that were offered and took no part.</summary>
    [Experimental(Plumbing.Id)]
    public IReadOnlyList<UnusedCovariate> SetAside { get; }

    /// <summary>Each node's most probable community, by side.</summary>
    [Experimental(Plumbing.Id)]
    public int[][] Labels => _communities;

    /// <summary>A node's most probable community.</summary>
    public int Community(Side side, int node) => _communities[(int)side][node];

    /// <summary>A node's probability for each community.</summary>
    public ReadOnlySpan<double> Probabilities(Side side, int node) => _memberships.Row(side, node);

    /// <summary>A node's probability for its own community.</summary>
    [Experimental(Plumbing.Id)]
    public double Probability(Side side, int node) => _memberships.Probability(side, node, Community(side, node));
}

/// <summary>The end of one start.</summary>
/// <param name="Name">The kind of start.</param>
/// <param name="Score">Its log-likelihood when the starts were compared.</param>
/// <param name="Agreement">The matched NMI between its communities then and those of the fit.</param>
public sealed record StartOutcome(string Name, double Score, double Agreement)
{
    /// <summary>Its evidence weighed by its clarity, as a logarithm; null if it had no evidence.</summary>
    [Experimental(Plumbing.Id)]
    public double? Merit { get; init; }
}

/// <summary>The evidence for one number of communities.</summary>
/// <param name="K">The number of communities.</param>
/// <param name="Score">The penalised log-likelihood of the edges, above that of a single community.</param>
/// <param name="GivenCovariates">Whether it is the likelihood given the covariates, or of the edges alone.</param>
public sealed record KScore(int K, double Score, bool GivenCovariates)
{
    /// <summary>What K was chosen by: the score, discounted for communities that are only parts of others.</summary>
    [Experimental(Plumbing.Id)]
    public double? Merit { get; init; }
}
