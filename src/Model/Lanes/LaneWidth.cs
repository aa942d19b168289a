using System.Runtime.Intrinsics;

namespace MbiSbm.Model;

/// <summary>
/// Chooses the lanes for a number of communities: the widest vectors that the processor has, doubled to fit.
/// </summary>
internal static class LaneWidth
{
    /// <summary>Work that is written once for every kind of lanes.</summary>
    public interface IJob<out TResult>
    {
        TResult Run<T>()
            where T : unmanaged, ILanes<T>;
    }

    public static TResult Run<TResult>(int k, IJob<TResult> job) =>
        k > 8 && Vector512.IsHardwareAccelerated ? Widened<Lanes16, TResult>(k, job)
        : k > 4 && Vector256.IsHardwareAccelerated ? Widened<Lanes8, TResult>(k, job)
        : Vector128.IsHardwareAccelerated ? Widened<Lanes4, TResult>(k, job)
        : RunPortable(k, job);

    public static TResult RunPortable<TResult>(int k, IJob<TResult> job) =>
        Widened<Twice<Twice<Lane>>, TResult>(k, job);

    private static TResult Widened<T, TResult>(int k, IJob<TResult> job)
        where T : unmanaged, ILanes<T> => k <= T.Count ? job.Run<T>() : Widened<Twice<T>, TResult>(k, job);
}
