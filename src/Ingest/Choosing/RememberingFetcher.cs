namespace MbiSbm.Ingest;

/// <summary>
/// Keeps good replies in the store while pages are being chosen, so that a stopped run asks for none again.
/// </summary>
internal sealed class RememberingFetcher(IngestContext context) : IFetcher
{
    public const string Prefix = "reply:";

    public async Task<T> FetchAsync<T>(Request request, Func<Reply, T> read)
    {
        string key = Prefix + Hashes.Of(request.Url.AbsoluteUri);
        if (context.Store.Note<Kept>(key) is { } kept)
        {
            using HttpResponseMessage blank = new();
            return read(new(kept.IsMissing, blank.Headers, kept.Body));
        }

        (T result, Reply reply) = await context.Web.FetchAsync(
            request,
            reply => (read(reply), reply),
            context.Cancellation
        );
        context.Store.SaveNote(key, new Kept(reply.IsMissing, reply.Body));
        return result;
    }

    public void Forget() => context.Store.DropNotes(Prefix);

    private sealed record Kept(bool IsMissing, byte[] Body);
}
