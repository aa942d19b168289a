using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Model;

/// <summary>Estimates a fit's memory, so that one that cannot fit is refused before it starts.</summary>
internal static class MemoryNeed
{
    /// <summary>The machine's memory, or the limit of the container or the runtime.</summary>
    public static long Available { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>
    /// A bound on the peak of the process. The runtime and what waits to be collected take about 200 MB, and the
    /// network 12 bytes an edge and 100 a node. To that comes the larger of the search and the last step.
    /// </summary>
    public static long Of(Problem problem)
    {
        long edges = problem.Network.EdgeCount;
        long nodes = problem.Network.NodeCount;
        bool hasTables = problem.NeedsTables || PapersModel.Suits(problem);
        long message = hasTables ? LaneBytes(problem.K) : 16;
        long counts = Network.Sides.Sum(side =>
            problem.Network.Nodes(side).Counts is { } own
                ? (12L * own.Rows.Neighbours.Length) + (message * own.Rows.Count) + (4L * problem.K * own.Names.Count)
                : 0
        );
        int joined = (int)edges + (problem.Network.Timing?.Sittings.Neighbours.Length ?? 0);
        long timing = problem.Network.Timing is null ? 0 : 80L * joined;
        long search = (joined * (16L + (16 * CoEditing.ReachFor(joined, joined)))) + (70 * nodes) + timing;
        long messages = problem.Options.Method is Method.Bp or Method.Variational ? message * (edges + nodes) : 0;
        long tables = hasTables ? 16 * (problem.K + 3) * nodes : 0;
        return 200_000_000 + counts + (12 * edges) + (100 * nodes) + Math.Max(search, messages + tables);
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

    public static long LaneBytes(int k) => 4L * Math.Max(4, System.Numerics.BitOperations.RoundUpToPowerOf2((uint)k));
}
