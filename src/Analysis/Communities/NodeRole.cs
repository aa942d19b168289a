using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>Where a node's neighbours are: in its own community, or in another that it leads to.</summary>
/// <param name="Node">The node's position on its side.</param>
/// <param name="Degree">How many neighbours it has.</param>
/// <param name="Within">Those of its own community.</param>
/// <param name="Other">The other community that has most of them, if any has one.</param>
/// <param name="InOther">Those of that community.</param>
public readonly record struct NodeRole(int Node, int Degree, int Within, int Other, int InOther)
{
    /// <summary>A bridge has at least so many neighbours in each of its two communities.</summary>
    public const int LeastSupport = 3;

    /// <summary>
    /// The share of its neighbours that are surely of its community. Few neighbours make little sure.
    /// </summary>
    public double Typicality => LeastShare(Within);

    public bool IsBridge => Math.Min(Within, InOther) >= LeastSupport;

    /// <summary>The same share for the lesser of its two communities.</summary>
    public double Bridging => LeastShare(Math.Min(Within, InOther));

    /// <summary>For each node of a side, given each node's community by side.</summary>
    public static NodeRole[] Of(Network network, Side side, int[][] communities)
    {
        Adjacency links = network.Links(side);
        int[] across = communities[1 - (int)side];
        int[] counts = new int[communities.Max(own => own.DefaultIfEmpty().Max()) + 1];
        NodeRole[] roles = new NodeRole[links.Count];
        for (int node = 0; node < roles.Length; node++)
        {
            int own = communities[(int)side][node];
            int other = -1;
            foreach (int neighbour in links.Of(node))
            {
                int community = across[neighbour];
                counts[community]++;
                other = community != own && (other < 0 || counts[community] > counts[other]) ? community : other;
            }

            roles[node] = new(node, links.Degree(node), counts[own], other, other < 0 ? 0 : counts[other]);
            foreach (int neighbour in links.Of(node))
            {
                counts[across[neighbour]] = 0;
            }
        }

        return roles;
    }

    /// <summary>Wilson's lower bound at two standard deviations: (c + 2 − 2√(c(n − c)/n + 1)) / (n + 4).</summary>
    private double LeastShare(double count) =>
        Degree == 0 ? 0 : (count + 2 - (2 * Math.Sqrt((count * (Degree - count) / Degree) + 1))) / (Degree + 4);
}
