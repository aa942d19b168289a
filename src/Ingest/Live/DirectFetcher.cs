namespace MbiSbm.Ingest;

/// <summary>Asks the web every time.</summary>
internal sealed class DirectFetcher(IngestContext context) : IFetcher
{
    public Task<T> FetchAsync<T>(Request request, Func<Reply, T> read) =>
        context.Web.FetchAsync(request, read, context.Cancellation);
}
