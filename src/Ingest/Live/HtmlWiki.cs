namespace MbiSbm.Ingest;

/// <summary>A wiki whose API is closed, read through its index.php as far as its robots.txt allows.</summary>
internal sealed class HtmlWiki(Source source, IngestContext context)
{
    private RobotsRules? _robots;

    private Uri Index => source.Wiki.Index;

    /// <summary>The page that a title leads to, past any redirect, or null if there is none.</summary>
    public async Task<WikiPage?> ResolveAsync(string title, IFetcher fetcher) =>
        await GetAsync(Request.With(Index, ("title", title)), fetcher, page =>
            page?.Page is { Id: not null } found ? found : null
        );

    /// <summary>From the gap's end backwards, until a revision before its start shows.</summary>
    public IAsyncEnumerable<Batch<Revision>> HistoryAsync(ChosenPage page, Gap gap)
    {
        Uri newest = Request.With(
            Index,
            ("curid", $"{page.Id}"),
            ("action", "history"),
            ("limit", "500"),
            ("offset", Window.Format(gap.Last + 1, "yyyyMMddHHmmss"))
        );
        return Paging.FollowAsync(Index, gap.Continuation, next =>
            GetAsync(new(next ?? newest.AbsoluteUri), new DirectFetcher(context), history =>
            {
                List<Revision> revisions =
                    history is null ? []
                    : history.IsHistory ? history.Revisions(source.Reading.Zone())
                    : throw new FormatException();

                // A time is to the minute, and an hour in doubt when the clocks go back.
                bool done = history?.Older is null || revisions.Exists(revision => revision.Time + 3660 < gap.First);
                return new Batch<Revision>(
                    revisions,
                    done ? null : Request.With(Index, Query(history!.Older!)).AbsoluteUri
                );
            })
        );
    }

    /// <summary>Only a link's query is followed, so that no page can lead to another host.</summary>
    private static IEnumerable<(string, string)> Query(string link)
    {
        System.Collections.Specialized.NameValueCollection query = System.Web.HttpUtility.ParseQueryString(
            link.Split('?', 2)[^1]
        );
        return query.AllKeys.OfType<string>().Select(name => (name, query[name] ?? ""));
    }

    private async Task<T> GetAsync<T>(Uri url, IFetcher fetcher, Func<HistoryPage?, T> read)
    {
        _robots ??= WikimediaHosts.Include(Index)
            ? new("User-agent: *\nDisallow: /w/")
            : await fetcher.FetchAsync(new(new(Index, "/robots.txt"), Service.Wiki) { MayBeMissing = true }, reply =>
                reply.IsMissing ? new RobotsRules("") : new(reply.Text())
            );
        if (!_robots.Allow(url))
        {
            throw new InvalidDataException(
                $"The robots.txt of {Index.Host} does not allow reading {Index.AbsolutePath}. "
                    + "Use the API (history = \"api\") or a dump."
            );
        }

        Request request = new(url, Service.Wiki) { MayBeMissing = true };
        T result = await fetcher.FetchAsync(request, reply => read(reply.IsMissing ? null : new(reply.Text())));
        context.Web.Hold(request, _robots.CrawlDelay);
        return result;
    }
}
