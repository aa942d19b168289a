namespace MbiSbm.Ingest;

/// <summary>
/// Follows the servers' refusals: a block ends all requests to a host, and a run of 429s gets its explanation.
/// </summary>
internal sealed class Refusals(WebOptions options)
{
    /// <summary>One page or file may be forbidden by itself, which an API's reply never is.</summary>
    private const int InARow = 3;

    private readonly Dictionary<string, (int Status, int Count)> _last = [];
    private readonly HashSet<string> _blocked = [];

    public void Note(Request request, int status)
    {
        string host = HostOf(request);
        (int before, int count) = _last.GetValueOrDefault(host);
        count = before == status ? count + 1 : 1;
        _last[host] = (status, count);
        if (status == 403 && (request.TakesToken || count == InARow))
        {
            _blocked.Add(host);
        }

        if (status == 429 && count == InARow)
        {
            options.Warn($"{request.Url.Host}: {TooMany(request)}.");
        }
    }

    public void ThrowIfBlocked(Request request)
    {
        if (_blocked.Contains(HostOf(request)))
        {
            throw new FetchException(
                $"{request.Url.Host} refuses us with HTTP 403, so nothing more was asked of it. It may have blocked "
                    + "this address or contact, or a token may be wrong. Find out why before you run again."
            );
        }
    }

    public string TooMany(Request request) =>
        _last[HostOf(request)].Count < InARow
            ? "HTTP 429"
            : "HTTP 429 again and again, for too many requests. Wikimedia allows 10 a minute, not 200, if it does not "
                + "recognise the contact, and counts other programs at this address too. Check `contact`, or lower "
                + "[http] requests_per_minute";

    /// <summary>Wikimedia's hosts block as one.</summary>
    private static string HostOf(Request request) =>
        WikimediaHosts.Include(request.Url) ? "wikimedia" : request.Url.Authority;
}
