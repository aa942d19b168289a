namespace MbiSbm.Ingest;

/// <summary>One reply's items, and what asks for the next reply; null after the last.</summary>
internal sealed record Batch<T>(List<T> Items, string? Continuation);

/// <summary>The one way through a list that comes in parts.</summary>
internal static class Paging
{
    /// <summary>A million parts hold 500 million items, and ten thousand empty ones in a row are no list.</summary>
    private const int MostParts = 1_000_000;
    private const int MostEmptyParts = 10_000;

    public static async IAsyncEnumerable<Batch<T>> FollowAsync<T>(
        Uri service,
        string? continuation,
        Func<string?, Task<Batch<T>>> fetch
    )
    {
        HashSet<string?> seen = [continuation];
        int empty = 0;
        do
        {
            Batch<T> batch = await fetch(continuation);
            continuation = batch.Continuation;
            empty = batch.Items.Count == 0 ? empty + 1 : 0;
            if (
                continuation is not null
                && (!seen.Add(continuation) || seen.Count > MostParts || empty > MostEmptyParts)
            )
            {
                throw new FetchException($"{service}: the continuations do not end.");
            }

            yield return batch;
        } while (continuation is not null);
    }
}
