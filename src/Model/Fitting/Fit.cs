using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Matched communities, as every method gives them. They are numbered from 0, largest first.</summary>
public sealed class Fit
{
    private Estimate _estimate;

    internal Fit(Problem problem, Estimate estimate, IReadOnlyList<KScore> kScores)
    {
        int[] sizes = new int[problem.K];
        foreach (int community in estimate.Memberships.Hardened().SelectMany(side => side))
        {
            sizes[community]++;
        }

        int[] order = [.. Enumerable.Range(0, problem.K).OrderByDescending(community => sizes[community])];
        _estimate = estimate.Reordered(order, order);
        Labels = _estimate.Memberships.Hardened();
        K = problem.K;
        Method = problem.Options.Method;
        Covariates = problem.Covariates;
        Pins = problem.Options.Pins;
        KScores = kScores;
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

    /// <summary>The Bethe log-likelihood or the ELBO after each iteration.</summary>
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

    /// <summary>The score of each K that was tried; empty if K was given.</summary>
    public IReadOnlyList<KScore> KScores { get; }

    /// <summary>The sides whose covariates took part.</summary>
    [Experimental(Plumbing.Id)]
    public Covariates CovariatesUsed => Problem.Having(side => Used.Any(one => one.Side == side));

    /// <summary>The covariates that took part.</summary>
    [Experimental(Plumbing.Id)]
    public IReadOnlyList<(Side Side, string Name)> Used { get; }

    /// <summary>The share of nodes that the covariates moved from a clear answer of the edges.</summary>
    [Experimental(Plumbing.Id)]
    public double Redrawn => _estimate.Redrawn;

    /// <summary>The labels of a different answer that came close, by side.</summary>
    [Experimental(Plumbing.Id)]
    public int[][]? Rival => _estimate.Rival;

    /// <summary>The covariates that were offered and took no part, each with what it does instead.</summary>
    [Experimental(Plumbing.Id)]
    public IReadOnlyList<(Side Side, string Name, string Reason)> SetAside => _estimate.SetAside;

    /// <summary>Each node's most probable community, by side.</summary>
    [Experimental(Plumbing.Id)]
    public int[][] Labels { get; private set; }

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
