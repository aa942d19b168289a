using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Runs independent pieces of work on up to a number of threads. The pieces never depend on that number, and their
/// results are combined in order, so neither does any sum.
/// </summary>
[Experimental(Plumbing.Id)]
public sealed class Workers(int threads, CancellationToken cancellation)
{
    private const int BlockEdges = 4096;
    private const int BlockNodes = 512;

    private readonly ParallelOptions _options = new() { MaxDegreeOfParallelism = Math.Max(1, threads) };

    /// <summary>The bounds of runs of nodes that are each about as much work.</summary>
    internal static int[] Blocks(Adjacency links)
    {
        List<int> bounds = [0];
        for (int node = 1; node <= links.Count; node++)
        {
            if (
                node == links.Count
                || node - bounds[^1] == BlockNodes
                || links.Offsets[node] - links.Offsets[bounds[^1]] >= BlockEdges
            )
            {
                bounds.Add(node);
            }
        }

        return [.. bounds];
    }

    /// <summary>Runs pieces that are each as small as a block; a handful is not worth waking a thread for.</summary>
    internal void ForBlocks(int count, Action<int> block) => Run(count, block, count >= 16);

    /// <summary>Runs a few ranges of items, whose results must not depend on where the ranges end.</summary>
    internal void ForRanges(int count, Action<int, int> range)
    {
        long pieces = Math.Min(count, threads > 1 ? 4 * threads : 1);
        For((int)pieces, piece => range((int)(count * (long)piece / pieces), (int)(count * (piece + 1L) / pieces)));
    }

    /// <summary>These workers, or a single one where the edges are too few to be worth waking a thread for.</summary>
    internal Workers Suiting(int edges) => edges >= 8 * BlockEdges ? this : new(1, cancellation);

    /// <summary>Runs pieces that are each large.</summary>
    public void For(int count, Action<int> piece) => Run(count, piece, count > 1);

    /// <summary>The same, with their results in order.</summary>
    public T[] Select<T>(int count, Func<int, T> piece)
    {
        T[] results = new T[count];
        For(count, index => results[index] = piece(index));
        return results;
    }

    internal void StopIfCancelled() => cancellation.ThrowIfCancellationRequested();

    private void Run(int count, Action<int> piece, bool worthThreads)
    {
        StopIfCancelled();
        if (threads <= 1 || !worthThreads)
        {
            for (int index = 0; index < count; index++)
            {
                piece(index);
            }

            return;
        }

        try
        {
            Parallel.For(0, count, _options, piece);
        }
        catch (AggregateException error)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
