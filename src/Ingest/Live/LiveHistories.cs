using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>A page whose history could not be fetched whole.</summary>
internal sealed record FailedPage(string Wiki, string Title, string Cause);

/// <summary>
/// Fetches what the store lacks of a source's histories. Each reply is stored with its place in the paging.
/// </summary>
internal sealed class LiveHistories(Source source, Window window, IngestContext context)
{
    /// <summary>
    /// Seconds before now in which an edit may not have reached every replica, so that they are asked again.
    /// </summary>
    private const int Unsettled = 60;

    private readonly ActionApi _api = new(source.Wiki, new DirectFetcher(context));
    private readonly HtmlWiki _html = new(source, context);
    private readonly long _now = context.Now;

    public string Key =>
        Feed.LivePrefix
        + source.Wiki.Name
        + (source.History == HistoryAccess.Html ? $":html:{source.Reading.TimeZone}" : "");

    private Store Store => context.Store;

    private string Origin => (source.History == HistoryAccess.Html ? source.Wiki.Index : source.Wiki.Api).AbsoluteUri;

    public List<Gap> Gaps(ChosenPage page) =>
        new Coverage(Store, Store.FindFeed(Key)?.Id ?? 0).Gaps(
            page.Id!.Value,
            window.From ?? 0,
            Math.Min(window.To ?? _now, _now)
        );

    public async Task<List<FailedPage>> FetchAsync(Selection selection)
    {
        if ((Store.FindFeed(Key) ?? Store.TouchFeed(Key, Origin, _now)).Origin is { } first && first != Origin)
        {
            context.Warn(
                $"The store first read \"{source.Wiki.Name}\" from {first}. "
                    + $"If {Origin} is another wiki, give it another name."
            );
        }

        // Pages that failed before go last, so that they cannot trip the breaker in front of the others every time.
        string note = $"failed:{Key}:{source.Label}";
        HashSet<string> failedBefore = [.. (Store.Note<FailedPage[]>(note) ?? []).Select(page => page.Title)];
        List<FailedPage> failed = [];
        foreach (
            (int done, ChosenPage page) in selection.Pages.OrderBy(page => failedBefore.Contains(page.Title)).Index()
        )
        {
            try
            {
                foreach (Gap gap in Gaps(page).Where(gap => !(context.Web.IsOffline && IsNewest(gap))))
                {
                    await FetchAsync(page, gap);
                }
            }
            catch (FetchException error)
            {
                failed.Add(new(source.Wiki.Name, page.Title, error.Message));
            }

            context.Progress($"Histories of {source.Label ?? source.Wiki.Name}", done + 1, selection.Pages.Count);
        }

        Store.SaveNote(note, failed);
        return failed;
    }

    /// <summary>
    /// Marks the accounts that the wiki flags as bots, whatever their names. The list is asked for once.
    /// </summary>
    public async Task MarkBotsAsync()
    {
        string note = $"bots:{source.Wiki.Name}";
        List<string> bots = Store.Note<List<string>>(note)
            ?? await _api.ListAsync([("list", "allusers"), ("augroup", "bot"), ("aulimit", "max")], reply =>
                reply.At("query", "allusers").Items().Select(user => user.Text("name") ?? "")
            );
        using SqliteTransaction transaction = Store.Sql.BeginTransaction();
        Store.SaveNote(note, bots);
        Store.Sql.Execute(
            $"UPDATE editors SET kind = {(int)EditorKind.Bot} WHERE scope = @scope AND name = @name AND kind = "
                + $"{(int)EditorKind.Registered}",
            bots.Select(name => new { scope = source.Wiki.AccountScope, name })
        );
        transaction.Commit();
    }

    /// <summary>Whether a gap is only the time since the last run, which an offline run does without.</summary>
    private bool IsNewest(Gap gap) => gap.Last == _now && gap.First > (window.From ?? 0) && gap.Continuation is null;

    private async Task FetchAsync(ChosenPage page, Gap gap)
    {
        IAsyncEnumerable<Batch<Revision>> batches =
            source.History == HistoryAccess.Html
                ? _html.HistoryAsync(page, gap)
                : _api.QueryAsync(Query(page, gap), RevisionsReply.Revisions, gap.Continuation);
        await foreach (Batch<Revision> batch in batches)
        {
            using SqliteTransaction transaction = Store.Sql.BeginTransaction();
            Feed feed = Store.TouchFeed(Key, Origin, context.Now);
            RevisionWriter.Write(Store, source.Wiki, feed, batch.Items);
            long last = batch.Continuation is null ? Math.Min(gap.Last, _now - Unsettled) : gap.Last;
            new Coverage(Store, feed.Id).Record(page.Id!.Value, new(gap.First, last, batch.Continuation));
            transaction.Commit();
        }
    }

    private static (string, string)[] Query(ChosenPage page, Gap gap) =>
        [
            ("prop", "revisions"),
            ("pageids", $"{page.Id}"),
            ("rvprop", "ids|timestamp|user|userid"),
            ("rvlimit", "max"),
            ("rvdir", "newer"),
            ("rvstart", Window.Format(gap.First)),
            ("rvend", Window.Format(gap.Last)),
        ];
}
