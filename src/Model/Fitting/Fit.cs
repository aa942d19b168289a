using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Matched communities, as every method gives them. They are numbered from 0, largest first.</summary>
public sealed class Fit
{
    private Estimate _estimate;

    internal Fit(Problem problem, Estimate estimate)
    {
        K = estimate.K;
        int[] sizes = new int[K];
        foreach (int community in estimate.Memberships.Hardened().SelectMany(side => side))
        {
            sizes[community]++;
        }

        int[] order = [.. Enumerable.Range(0, K).OrderByDescending(community => sizes[community])];
        _estimate = estimate.Reordered(order, order);
        Labels = _estimate.Memberships.Hardened();
        Method = problem.Options.Method;
        Covariates = problem.Covariates;
        Pins = problem.Options.Pins;
        IEnumerable<(Side, string)> unused = SetAside.Select(one => (one.Side, one.Name));
        Used = [.. problem.AllCovariates.Select(one => (one.Side, one.Name)).Except(unused)];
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
    public bool Converged => _estimate.Converged;

    /// <summary>The iterations of the start that was kept; 0 for the clustering methods.</summary>
    public int Iterations => Trace.Count;

    /// <summary>The log-likelihood or the ELBO after each iteration.</summary>
    public IReadOnlyList<double> Trace => _estimate.Trace;

    /// <summary>The block model's parameters; null for the clustering methods.</summary>
    public ModelParameters? Parameters => _estimate.Parameters;

    /// <summary>How each start fared.</summary>
    public IReadOnlyList<StartOutcome> Starts => _estimate.Starts;

    /// <summary>
    /// Whether the communities explain the edges better than those found in networks of the same degrees, shuffled.
    /// Null if the method cannot tell.
    /// </summary>
    public bool? HasStructure => Structure?.Found;

    /// <summary>The figures behind <see cref="HasStructure"/>.</summary>
    [Experimental(Plumbing.Id)]
    public Significance? Structure => _estimate.Structure;

    /// <summary>The score of each cut of the tree; empty if K was given.</summary>
    public IReadOnlyList<KScore> KScores => _estimate.KScores;

    /// <summary>The sides whose covariates took part.</summary>
    [Experimental(Plumbing.Id)]
    public Covariates CovariatesUsed => Problem.Having(side => Used.Any(one => one.Side == side));

    /// <summary>The covariates that took part.</summary>
    [Experimental(Plumbing.Id)]
    public IReadOnlyList<(Side Side, string Name)> Used { get; }

    /// <summary>The share of nodes that the covariates moved from a clear answer of the edges.</summary>
    [Experimental(Plumbing.Id)]
    public double Redrawn => _estimate.Redrawn;

    /// <summary>
    /// How widely users spread their work over the communities: the concentration α of the law of their shares. It is
    /// null where each user has one community.
    /// </summary>
    public double? Concentration => _estimate.Concentration;

    /// <summary>The covariates that were offered and took no part, each with what it does instead.</summary>
    [Experimental(Plumbing.Id)]
    public IReadOnlyList<(Side Side, string Name, string Reason)> SetAside => _estimate.SetAside;

    /// <summary>Each node's most probable community, by side.</summary>
    [Experimental(Plumbing.Id)]
    public int[][] Labels { get; private set; }

    internal IMemberships Memberships => _estimate.Memberships;

    /// <summary>A node's most probable community.</summary>
    public int Community(Side side, int node) => Labels[(int)side][node];

    /// <summary>A node's probability for each community.</summary>
    public ReadOnlySpan<double> Probabilities(Side side, int node) => _estimate.Memberships.Row(side, node);

    /// <summary>A node's probability for its own community.</summary>
    [Experimental(Plumbing.Id)]
    public double Probability(Side side, int node) =>
        _estimate.Memberships.Probability(side, node, Community(side, node));

    /// <summary>A copy in which community k is the one that stood at the order's k.</summary>
    [Experimental(Plumbing.Id)]
    public Fit Renumbered(int[] order)
    {
        Fit copy = (Fit)MemberwiseClone();
        copy._estimate = _estimate.Reordered(order, order);
        copy.Labels = copy._estimate.Memberships.Hardened();
        return copy;
    }
}

/// <summary>The end of one start.</summary>
/// <param name="Name">The kind of start.</param>
/// <param name="Score">Its log-likelihood when the starts were compared.</param>
/// <param name="Agreement">The matched NMI between its communities then and those of the fit.</param>
public sealed record StartOutcome(string Name, double Score, double Agreement)
{
    /// <summary>The evidence of the edges for it, given the covariates; null for the mean field.</summary>
    [Experimental(Plumbing.Id)]
    public double? Merit { get; init; }
}

/// <summary>The evidence for one number of communities.</summary>
/// <param name="K">The number of communities.</param>
/// <param name="Score">The modularity of the ties between their pages.</param>
/// <param name="GivenCovariates">Whether covariates had a part in the score, which they never have now.</param>
public sealed record KScore(int K, double Score, bool GivenCovariates)
{
    /// <summary>The ties between the closest two of the communities, as a multiple of chance.</summary>
    [Experimental(Plumbing.Id)]
    public double? Closeness { get; init; }
}
