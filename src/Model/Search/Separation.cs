using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// How cleanly communities part the edges. Their information I is bounded by H, the entropy of their shares of the
/// edges, so alone it would rather halve a large community than part small ones that barely touch. The merit of an
/// answer therefore weighs its evidence by its clarity, I/H.
/// </summary>
/// <param name="Information">The sums behind I.</param>
/// <param name="Entropy">H = −Σ v log v, where v is a community's share of the ends of edges.</param>
/// <param name="Labels">−Σ n log v for each edge: the cost of writing down the community of each of n nodes.</param>
/// <param name="Smallness">
/// Σ log(1 + (t/m)²), for the share m of edges within a community. A twig is parted cleanly too, but one below the
/// share t is no answer.
/// </param>
internal readonly record struct Separation(Information Information, double Entropy, double Labels, double Smallness)
    : IObjective<Separation>
{
    /// <summary>The merit of an answer with no evidence is below this, and that of any other above.</summary>
    private const double Worthless = -1e9;

    /// <summary>A tenth more clarity is worth about twice the evidence.</summary>
    private const double ClarityWeight = 8;

    /// <summary>t, as a part of the share of each of K equal communities.</summary>
    private const double SmallShare = 1.0 / 128;

    /// <summary>
    /// The evidence goes on rising as a wiki is cut into its offices, but less than in step with H. A level ends where
    /// it falls behind this power of H.
    /// </summary>
    private const double EntropyPower = 0.75;

    /// <summary>The description length that hard labels save, for each edge.</summary>
    public double Saving => Information.Value - Labels;

    /// <summary>I/H: 1 for communities that share no edge, and 0 for those that the edges ignore.</summary>
    public double Clarity => Information.Value / Math.Max(Entropy, Information.Nothing);

    /// <summary>The merit of hard labels, whose evidence is taken to be I.</summary>
    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Information.Value is > Information.Nothing and double information
            ? Weighed(information, information / Entropy)
            : Worthless + Information.Inner - Information.Chance - 1;
    }

    public static Separation operator +(Separation a, Separation b) =>
        new(a.Information + b.Information, a.Entropy + b.Entropy, a.Labels + b.Labels, a.Smallness + b.Smallness);

    public static Separation operator -(Separation a, Separation b) =>
        new(a.Information - b.Information, a.Entropy - b.Entropy, a.Labels - b.Labels, a.Smallness - b.Smallness);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Separation Of(Mass community, double edges, int k)
    {
        double share = community.Volume / (2 * edges);
        double surprise = share > 0 ? -Math.Log(share) : 0;
        double smallness = SmallShare * edges / (k * (community.Inner + 1.0));
        return new(
            Information.Of(community, edges, k),
            share * surprise,
            community.Nodes * surprise / edges,
            Math.Log(1 + (smallness * smallness))
        );
    }

    /// <summary>That of all the communities of a network.</summary>
    public static Separation Of(IReadOnlyCollection<Mass> communities)
    {
        double edges = communities.Sum(mass => mass.PageEnds);
        return communities.Select(mass => Of(mass, edges, communities.Count)).Aggregate((a, b) => a + b);
    }

    /// <summary>The edges of each of k communities, given a label for each node by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mass[] Masses(Network network, int[][] labels, int k)
    {
        Mass[] masses = new Mass[k];
        Adjacency links = network.Links(Side.Page);
        for (int page = 0; page < links.Count; page++)
        {
            int own = labels[0][page];
            int inner = 0;
            foreach (int user in links.Of(page))
            {
                inner += labels[1][user] == own ? 1 : 0;
            }

            masses[own] = masses[own].With(new(links.Degree(page), 0, 0, 1), inner);
        }

        for (int user = 0; user < labels[1].Length; user++)
        {
            masses[labels[1][user]] = masses[labels[1][user]].With(new(0, network.Degree(Side.User, user), 0, 1), 0);
        }

        return masses;
    }

    /// <summary>What the number of communities is chosen by.</summary>
    public double Distinctness(double evidence) =>
        evidence > 0 ? evidence * Math.Exp(-Smallness) / Math.Pow(Math.Max(Entropy, 1e-3), EntropyPower) : evidence;

    /// <summary>log evidence + 8 I/H − smallness.</summary>
    public double Merit(double evidence) => evidence > 0 ? Weighed(evidence, Clarity) : Worthless + evidence;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weighed(double evidence, double clarity) =>
        Math.Log(evidence) + (ClarityWeight * clarity) - Smallness;
}
