using System.Collections.Concurrent;

namespace MbiSbm.Ingest;

/// <summary>Lets decompression, parsing and writing overlap.</summary>
internal static class ReadAhead
{
    /// <summary>The same items, made on a thread of their own at most a few ahead of their use.</summary>
    public static IEnumerable<T> Of<T>(IEnumerable<T> items)
    {
        using BlockingCollection<T> queue = new(boundedCapacity: 8);
        using CancellationTokenSource abandoned = new();
        Task maker = Task.Factory.StartNew(() => Fill(queue, items, abandoned.Token), TaskCreationOptions.LongRunning);
        try
        {
            foreach (T item in queue.GetConsumingEnumerable())
            {
                yield return item;
            }

            maker.GetAwaiter().GetResult();
        }
        finally
        {
            abandoned.Cancel();
            Task.WaitAny(maker);
        }
    }

    private static void Fill<T>(BlockingCollection<T> queue, IEnumerable<T> items, CancellationToken abandoned)
    {
        try
        {
            foreach (T item in items)
            {
                queue.Add(item, abandoned);
            }
        }
        finally
        {
            queue.CompleteAdding();
        }
    }
}
