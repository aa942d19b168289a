using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Model;

/// <summary>Estimates a fit's memory, so that one that cannot fit is refused before it starts.</summary>
internal static class MemoryNeed
{
    /// <summary>The machine's memory, or the limit of the container or the runtime.</summary>
    public static long Available { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>
    /// Whether messages with a lane for each community are worth their memory: up to 1 GB, or an eighth of that while
    /// K is being chosen and many networks are fitted side by side. The machine has no say, so that a fit repeats.
    /// </summary>
    public static bool HasRoomForLanes(Problem problem) =>
        LaneBytes(problem.K) * problem.Network.EdgeCount <= (problem.Options.ChoosesK ? 1L << 27 : 1L << 30);

    /// <summary>
    /// A bound on the peak of the process. The runtime takes about 150 MB, and the network 12 bytes an edge and 100 a
    /// node. To that comes the larger of the search and belief propagation. A fit with a full table of memberships adds
    /// K numbers for each node. On a network that is small enough to be searched again and again, up to 300 MB of those
    /// searches wait to be collected.
    /// </summary>
    public static long Of(Problem problem)
    {
        long edges = problem.Network.EdgeCount;
        long nodes = problem.Network.NodeCount;
        bool isFull = problem.IsDense || problem.Options.Method != Method.Bp;
        long message = isFull ? LaneBytes(problem.K) : 16;
        long table = isFull ? 8L * problem.K * nodes : 0;
        long spectrum = isFull || problem.HasFewCommunities ? 16 * (problem.K + 3) * nodes : 0;
        long counts = Network.Sides.Sum(side =>
            problem.Network.Nodes(side).Counts is { } own
                ? (12L * own.Rows.Neighbours.Length) + (message * own.Rows.Count) + (4L * problem.K * own.Names.Count)
                : 0
        );
        long search = (24 * edges) + (70 * nodes) + spectrum;
        long propagation = problem.Options.Method is Method.Bp or Method.Variational ? message * (edges + nodes) : 0;
        long garbage = problem.Options.Effort.Improves((int)edges) ? Math.Min(800 * edges, 300_000_000) : 0;
        long network = counts + (12 * edges) + (100 * nodes);
        return 150_000_000 + network + garbage + Math.Max(search, propagation + (2 * table));
    }

    public static void Check(Problem problem)
    {
        if (Of(problem) is long need && need > problem.Options.Memory)
        {
            throw new InvalidDataException(
                Invariant($"A fit of {problem.Network.EdgeCount:N0} edges at K = {problem.K} needs about ")
                    + Invariant($"{need / 1e6:N0} MB of memory, and there are {problem.Options.Memory / 1e6:N0} MB. ")
                    + "Set a higher [graph] core, a narrower [window] or a smaller K."
            );
        }
    }

    private static long LaneBytes(int k) => 4L * Math.Max(4, System.Numerics.BitOperations.RoundUpToPowerOf2((uint)k));
}
