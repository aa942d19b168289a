using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>A page whose history could not be fetched whole.</summary>
public sealed record FailedPage(string Wiki, string Title, string Cause);

/// <summary>
/// Fetches what the store lacks of a source's histories. Each reply is stored with its place in the paging.
/// </summary>
internal sealed class LiveHistories(Source source, Window window, long now, IngestContext context)
{
    public const string BotsPrefix = "bots:";

    /// <summary>
    /// Seconds before now in which an edit may not have reached every replica, so that they are asked again.
    /// </summary>
    private const int Unsettled = 60;

    /// <summary>Seconds that a scrape may last, and so by which a page may be older than its feed.</summary>
    private const int LongestScrape = 2 * 86_400;

    private readonly ActionApi _api = new(source.Wiki, new DirectFetcher(context));
    private readonly HtmlWiki _html = new(source, context);

    public string Key =>
        Feed.LivePrefix
        + source.Wiki.Name
        + (source.History == HistoryAccess.Html ? $":html:{source.Reading.TimeZone}" : "");

    private Store Store => context.Store;

    private string Origin => (source.History == HistoryAccess.Html ? source.Wiki.Index : source.Wiki.Api).AbsoluteUri;

    /// <summary>Has some pages fetched again, and makes way for their revisions that were hidden.</summary>
    /// <param name="store">The store.</param>
    /// <param name="wiki">The wiki's name.</param>
    /// <param name="revisions">The revisions' ids.</param>
    /// <param name="pages">Their pages' ids; null for all.</param>
    public static void Reopen(Store store, string wiki, long[] revisions, long[]? pages)
    {
        const string Own = "feed IN (SELECT id FROM feeds WHERE key = @live OR instr(key, @live || ':html:') = 1)";
        string chosen = pages is null ? "true" : $"page_id IN ({string.Join(',', pages)})";
        store.Sql.Execute(
            $"""
            DELETE FROM coverage WHERE {Own} AND {chosen};
            DELETE FROM revisions WHERE {Own} AND id IN ({string.Join(',', revisions)})
            """,
            new { live = Feed.LivePrefix + wiki }
        );
    }

    /// <summary>The titles of chosen pages that the wiki has deleted since.</summary>
    public IEnumerable<string> Deleted(Selection selection) =>
        selection.Pages.Where(page => Store.Note<string>(DeletionNote(page)) is not null).Select(page => page.Title);

    public List<Gap> Gaps(ChosenPage page) =>
        new Coverage(Store, Store.FindFeed(Key)?.Id ?? 0).Gaps(
            page.Id!.Value,
            window.From ?? 0,
            Math.Min(window.To ?? now, now)
        );

    public async Task<List<FailedPage>> FetchAsync(Selection selection)
    {
        Feed feed = Store.FindFeed(Key) ?? Store.TouchFeed(Key, Origin, now);
        if (feed.Origin != Origin)
        {
            context.Warn(
                $"The store first read \"{source.Wiki.Name}\" from {feed.Origin}. "
                    + $"If {Origin} is another wiki, give it another name."
            );
        }

        EditorRows.Rescope(Store, source.Wiki, feed);
        HashSet<Gap> excused = context.Web.IsOffline
            ? [.. selection.Pages.SelectMany(Gaps).Where(gap => IsNewest(gap, feed))]
            : [];
        if (excused.MinBy(gap => gap.First) is { } first)
        {
            context.Warn($"Offline, so the edits of \"{source.Wiki.Name}\" end at {Window.Format(first.First - 1)}.");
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
                // What was fetched while a page was deleted is not whole, should it have been restored.
                bool wasDeleted = Store.Note<string>(DeletionNote(page)) is not null;
                if (wasDeleted && !context.Web.IsOffline && (context.Recheck || Gaps(page).Count > 0))
                {
                    Reopen(Store, source.Wiki.Name, [], [page.Id!.Value]);
                }

                foreach (Gap gap in Gaps(page).Except(excused))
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
    /// The rows of the accounts that the wiki flags as bots, whatever their names. The list is asked for once.
    /// </summary>
    public async Task<int[]> BotsAsync()
    {
        string note = $"{BotsPrefix}{source.Wiki.Name}";
        List<string> bots = Store.Note<List<string>>(note)
            ?? await _api.ListAsync([("list", "allusers"), ("augroup", "bot"), ("aulimit", "max")], reply =>
                reply.At("query", "allusers").Items().Select(user => user.Text("name") ?? "")
            );
        Store.SaveNote(note, bots);
        using Statement find = new(Store, "SELECT id FROM editors WHERE scope = ? AND name = ?");
        return [.. bots.Select(name => (int?)find.Bind(1, source.Wiki.AccountScope).Bind(2, name).Run()).OfType<int>()];
    }

    /// <summary>Whether a gap is only the time since the last run, which an offline run does without.</summary>
    private bool IsNewest(Gap gap, Feed feed) =>
        gap.Last == now
        && gap.Continuation is null
        && gap.First > Math.Max(window.From ?? 0, feed.ReadAt - LongestScrape);

    private string DeletionNote(ChosenPage page) => $"deleted:{Key}:{page.Id}:";

    private async Task FetchAsync(ChosenPage page, Gap gap)
    {
        bool isDeleted = false;
        IEnumerable<Revision> Read(JsonElement reply)
        {
            isDeleted = reply.At("query", "pages").Items().Any(entry => entry.Flag("missing"));
            return RevisionsReply.Revisions(reply);
        }

        IAsyncEnumerable<Batch<Revision>> batches =
            source.History == HistoryAccess.Html
                ? _html.HistoryAsync(page, gap)
                : _api.QueryAsync(Query(page, gap), Read, gap.Continuation);
        await foreach (Batch<Revision> batch in batches)
        {
            using SqliteTransaction transaction = Store.Sql.BeginTransaction();
            Feed feed = Store.TouchFeed(Key, Origin, context.Now);
            RevisionWriter.Write(Store, source.Wiki, feed, batch.Items);
            long last = batch.Continuation is null ? Math.Min(gap.Last, now - Unsettled) : gap.Last;
            new Coverage(Store, feed.Id).Record(page.Id!.Value, new(gap.First, last, batch.Continuation));
            Store.DropNotes(DeletionNote(page));
            if (isDeleted)
            {
                Store.SaveNote(DeletionNote(page), page.Title);
            }

            transaction.Commit();
        }
    }

    private static (string, string)[] Query(ChosenPage page, Gap gap) =>
        [
            ("prop", "revisions"),
            ("pageids", $"{page.Id}"),
            ("rvprop", "ids|timestamp|user|userid|flags|sha1"),
            ("rvlimit", "max"),
            ("rvdir", "newer"),
            ("rvstart", Window.Format(gap.First)),
            ("rvend", Window.Format(gap.Last)),
        ];
}
