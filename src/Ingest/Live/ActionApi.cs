using System.Text.Json;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>Asks for a reply and reads it: straight from the web, or through the memory of a selection.</summary>
internal interface IFetcher
{
    Task<T> FetchAsync<T>(Request request, Func<Reply, T> read);
}

/// <summary>Requests to a wiki's Action API: its errors, which come inside HTTP 200, and its paging.</summary>
internal sealed class ActionApi(Wiki wiki, IFetcher fetcher)
{
    /// <summary>How many titles or ids one query may name.</summary>
    public const int Batch = 50;

    public Wiki Wiki => wiki;

    /// <summary>What was read from each reply of a query, with the continuation that follows it, if any.</summary>
    public IAsyncEnumerable<Batch<T>> QueryAsync<T>(
        (string, string)[] query,
        Func<JsonElement, IEnumerable<T>> read,
        string? continuation = null
    ) =>
        Paging.FollowAsync(wiki.Api, continuation, next =>
            CallAsync([("action", "query"), .. query, .. Arguments(next)], reply => new Batch<T>(
                reply.Flag("query") || reply.Flag("batchcomplete") || reply.Flag("continue")
                    ? [.. read(reply)]
                    : throw new FormatException(),
                reply.At("continue") is { ValueKind: JsonValueKind.Object } more ? more.GetRawText() : null
            ))
        );

    public async Task<List<T>> ListAsync<T>((string, string)[] query, Func<JsonElement, IEnumerable<T>> read) =>
        await QueryAsync(query, read).SelectMany(batch => batch.Items).ToListAsync();

    public Task<T> CallAsync<T>((string, string)[] arguments, Func<JsonElement, T> read)
    {
        Uri url = Request.With(wiki.Api, [.. arguments, ("format", "json"), ("formatversion", "2"), ("maxlag", "5")]);
        return fetcher.FetchAsync(new(url, Service.Wiki) { TakesToken = true }, reply => read(Checked(reply.Json())));
    }

    private static IEnumerable<(string, string)> Arguments(string? continuation) =>
        continuation is null
            ? []
            : JsonElement
                .Parse(continuation)
                .EnumerateObject()
                .Select(member => (member.Name, member.Value.ToString()));

    private JsonElement Checked(JsonElement reply) =>
        reply.At("error").Text("code") switch
        {
            null => reply,
            string code
                when code is "maxlag" or "ratelimited" or "readonly"
                    || code.StartsWith("internal_api_error", StringComparison.Ordinal) => throw new FetchException(
                $"the API's error {Table.Quote(code)}",
                isTransient: true
            ),
            string code => throw new FetchException(
                $"{wiki.Api}: the API's error {Table.Quote(code)}, {Table.Quote(reply.At("error").Text("info") ?? "")}."
            ),
        };
}
