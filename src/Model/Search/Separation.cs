using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// How cleanly communities part the edges. I is the mutual information between the communities at an edge's two ends,
/// under planted rates, and H the entropy of the communities' shares of the edges. The likelihood gains about E·I,
/// which H bounds, so alone it would rather halve a large community than part small ones that barely touch. The merit
/// of an answer therefore weighs its evidence by its clarity, I/H.
/// The sums run over communities, so one can be exchanged for another in constant time.
/// </summary>
/// <param name="Inner">Σ m, the share of edges within communities.</param>
/// <param name="Chance">Σ ab, that share under degrees alone; a and b are a community's shares of the two ends.</param>
/// <param name="Excess">Σ m log(m / ab).</param>
/// <param name="Entropy">H = −Σ v log v, with v = (a + b)/2.</param>
/// <param name="Dust">Σ log(1 + (t/m)²): a twig is parted cleanly too, but one below the share t is no answer.</param>
internal readonly record struct Separation(double Inner, double Chance, double Excess, double Entropy, double Dust)
{
    /// <summary>The merit of an answer with no evidence is below this, and that of any other above.</summary>
    private const double Worthless = -1e5;

    /// <summary>A tenth more clarity is worth about twice the evidence.</summary>
    private const double ClarityWeight = 8;

    /// <summary>t, as a part of the share of each of K equal communities.</summary>
    private const double DustShare = 1.0 / 128;

    private const double Nothing = 1e-12;

    /// <summary>I; 0 if no more edges lie within communities than chance puts there.</summary>
    public double Information
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Inner <= Chance || Entropy <= Nothing ? 0
            : Inner >= 1 - Nothing ? Excess
            : Excess + ((1 - Inner) * Math.Log((1 - Inner) / (1 - Chance)));
    }

    /// <summary>I/H: 1 for communities that share no edge, and 0 for those that the edges ignore.</summary>
    public double Clarity => Information / Math.Max(Entropy, Nothing);

    /// <summary>The merit of hard labels, whose evidence is taken to be I.</summary>
    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Information is > Nothing and double information
            ? Weighed(information, information / Entropy)
            : Worthless + Inner - Chance - 1;
    }

    public static Separation operator +(Separation a, Separation b) =>
        new(a.Inner + b.Inner, a.Chance + b.Chance, a.Excess + b.Excess, a.Entropy + b.Entropy, a.Dust + b.Dust);

    public static Separation operator -(Separation a, Separation b) =>
        new(a.Inner - b.Inner, a.Chance - b.Chance, a.Excess - b.Excess, a.Entropy - b.Entropy, a.Dust - b.Dust);

    /// <summary>The part of one of k communities in the sums, in a network of so many edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Separation Of(Mass community, double edges, int k)
    {
        (double inner, double share) = (community.Inner / edges, community.Volume / (2 * edges));
        double chance = community.Pages * community.Users / (edges * edges);
        double smallness = DustShare * edges / (k * (community.Inner + 1));
        return new(
            inner,
            chance,
            inner > Nothing && chance > 0 ? inner * Math.Log(inner / chance) : 0,
            share > Nothing ? -share * Math.Log(share) : 0,
            Math.Log(1 + (smallness * smallness))
        );
    }

    /// <summary>That of a label for each node, by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Separation Of(Problem problem, int[][] labels)
    {
        Mass[] masses = new Mass[problem.K];
        Graph.Adjacency links = problem.Links(Graph.Side.Page);
        for (int page = 0; page < links.Count; page++)
        {
            int own = labels[0][page];
            foreach (int user in links.Of(page))
            {
                masses[own] += new Mass(1, 0, labels[1][user] == own ? 1 : 0);
                masses[labels[1][user]] += new Mass(0, 1, 0);
            }
        }

        return masses.Select(mass => Of(mass, links.Neighbours.Length, problem.K)).Aggregate((a, b) => a + b);
    }

    /// <summary>log evidence + 8 I/H − dust.</summary>
    public double Merit(double evidence) => evidence > Nothing ? Weighed(evidence, Clarity) : Worthless + evidence;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weighed(double evidence, double clarity) =>
        Math.Log(evidence) + (ClarityWeight * clarity) - Dust;
}
