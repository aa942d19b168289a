using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Model;

/// <summary>Estimates a fit's memory, so that one that cannot fit is refused before it starts.</summary>
internal static class MemoryNeed
{
    /// <summary>The machine's memory, or the limit of the container or the runtime.</summary>
    public static long Available { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>
    /// The network takes about 12 bytes an edge and 100 a node. Belief propagation adds a message on each edge and a
    /// belief on each node, in K floats padded to whole vectors. Every method keeps K doubles for each node.
    /// </summary>
    public static long Of(Network network, int k, FitOptions options)
    {
        (long edges, long nodes) = (network.EdgeCount, network.NodeCount);
        long lanes = Math.Max(4, System.Numerics.BitOperations.RoundUpToPowerOf2((uint)k));
        long runs =
            options.Method is not (Method.Bp or Method.Variational) ? 0
            : edges >= options.HugeNetwork ? 1
            : 2;
        long spectrum = (16 * edges) + (16 * (k + 3) * nodes);
        long counts = Network.Sides.Sum(side =>
            network.Nodes(side).Counts is { } own
                ? (12L * own.Rows.Neighbours.Length) + (4 * lanes * runs * (own.Rows.Count + own.Names.Count))
                : 0
        );
        return counts
            + (12 * edges)
            + (100 * nodes)
            + Math.Max(spectrum, (runs * 4 * lanes * (edges + nodes)) + (8 * k * nodes));
    }

    public static void Check(Network network, int k, FitOptions options)
    {
        if (Of(network, k, options) is long need && need > options.Memory)
        {
            throw new InvalidDataException(
                Invariant($"A fit of {network.EdgeCount:N0} edges at K = {k} needs about {need / 1e6:N0} MB of ")
                    + Invariant($"memory, and there are {options.Memory / 1e6:N0} MB. ")
                    + "Set a higher [graph] core, a narrower [window] or a smaller K."
            );
        }
    }
}
