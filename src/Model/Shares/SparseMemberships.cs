using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Memberships in memory that does not grow with K.</summary>
/// <param name="beliefs">Each node's belief, by side.</param>
/// <param name="shares">How the vague rest of a belief is spread over the communities, by side.</param>
internal sealed class SparseMemberships(SparseBelief[][] beliefs, double[][] shares) : IMemberships
{
    public int K => shares[0].Length;

    public Span<double> Row(Side side, int node)
    {
        double[] row = new double[shares[0].Length];
        for (int community = 0; community < row.Length; community++)
        {
            row[community] = Probability(side, node, community);
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Probability(Side side, int node, int community)
    {
        ref SparseBelief belief = ref beliefs[(int)side][node];
        return belief.ShareOf(community) + (belief.Vague * shares[(int)side][community]);
    }

    public int[][] Hardened() => Array.ConvertAll(Network.Sides, Hardened);

    public IMemberships Reordered(int[][] orders)
    {
        static double[] Kept(double[] shares, int[] order, double sum) => [.. order.Select(old => shares[old] / sum)];
        int[][] numbers = Array.ConvertAll(orders, order => Network.Renumbering(order, K));
        return new SparseMemberships(
            [.. beliefs.Zip(numbers, (side, own) => Array.ConvertAll(side, belief => belief.Renumbered(own)))],
            [.. shares.Zip(orders, (side, order) => Kept(side, order, order.Sum(old => side[old])))]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Hardened(Side side)
    {
        int[] labels = new int[beliefs[(int)side].Length];
        Array.Fill(labels, Rows.IndexOfLargest<double>(shares[(int)side]));
        for (int node = 0; node < labels.Length; node++)
        {
            for (int slot = 0; slot < SparseBelief.Slots; slot++)
            {
                int named = beliefs[(int)side][node].Communities[slot];
                double lead = Probability(side, node, named) - Probability(side, node, labels[node]);
                labels[node] = lead > 0 || (lead == 0 && named < labels[node]) ? named : labels[node];
            }
        }

        return labels;
    }
}
