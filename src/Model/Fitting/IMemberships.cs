using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>A probability for each node and community: τ in the paper, ψ in belief propagation.</summary>
internal interface IMemberships
{
    int K { get; }

    /// <summary>A node's probability for each community.</summary>
    Span<double> Row(Side side, int node);

    double Probability(Side side, int node, int community);

    /// <summary>The most probable community of each node, by side; of equals, the first.</summary>
    int[][] Hardened();

    /// <summary>A copy in which community k of each side is the one that stood at that side's order's k.</summary>
    IMemberships Reordered(int[][] orders);
}
