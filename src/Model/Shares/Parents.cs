using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>The level above one that is being fitted. It keeps each node among the parts of its community.</summary>
/// <param name="labels">By side, each node's community above, or -1.</param>
/// <param name="parts">The parts of each community above.</param>
/// <param name="probability">How sure a node is of its community above.</param>
internal sealed class Parents(int[][] labels, int[][] parts, Func<Side, int, double> probability)
{
    /// <summary>A range of numbers that holds all the parts of a page's community.</summary>
    public (int First, int End) RangeOf(int page) =>
        labels[0][page] >= 0 && parts[labels[0][page]] is [_, _, ..] own ? (own[0], own[^1] + 1) : (0, 0);

    /// <summary>
    /// Turns a belief into one that names only the parts of the node's community. Its doubt of that stays vague.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Confine(Side side, int node, Tally belief, float vague, double[] sizes)
    {
        int[] own = labels[(int)side][node] is >= 0 and int parent ? parts[parent] : [];
        Span<float> shares = own.Length <= 256 ? stackalloc float[own.Length] : new float[own.Length];
        float sum = 0;
        for (int at = 0; at < own.Length; at++)
        {
            sum += shares[at] = belief[own[at]] + ((vague + 1e-15f) * (float)sizes[own[at]]);
        }

        belief.Clear();
        float sure = own.Length > 0 ? (float)probability(side, node) : 0;
        for (int at = 0; at < own.Length; at++)
        {
            belief.Add(own[at], sure * shares[at] / sum);
        }
    }
}
