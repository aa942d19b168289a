using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>
/// Drops from a store what some scopes do not use. A file that one uses stays whole, since it would not be read again.
/// Of a live wiki, only the chosen pages stay, from the start of the earliest window.
/// </summary>
public static class Pruner
{
    public static void Prune(Store store, IReadOnlyList<Scope> scopes)
    {
        store.CheckRoom();
        using (SqliteTransaction transaction = store.Sql.BeginTransaction())
        {
            SourceScope[] sources = [.. scopes.SelectMany(scope => scope.Sources)];
            Feed[] kept =
            [
                .. sources.SelectMany(source => source.Feeds).Distinct().Select(store.FindFeed).OfType<Feed>(),
            ];
            DropFeeds(store, kept);
            foreach (Feed live in kept.Where(feed => feed.IsLive))
            {
                TrimLive(store, live, scopes);
            }

            string[] places = [.. scopes.Select(scope => scope.Locations).OfType<string>().Distinct()];
            store.Sql.Execute(
                """
                DELETE FROM pages WHERE wiki <> '' AND id NOT IN (SELECT page FROM page_names);
                DELETE FROM editors WHERE name <> '' AND id NOT IN (SELECT editor FROM revisions);
                DELETE FROM locations WHERE source NOT IN @places OR editor NOT IN (SELECT id FROM editors)
                """,
                new { places }
            );
            DropNotes(
                store,
                [.. kept.Select(feed => feed.Key)],
                [
                    .. sources.SelectMany(source =>
                        (string?[])[source.Selection, source.Places, .. FactNotes(store, source)]
                    ),
                    .. places,
                    .. scopes.Select(scope => scope.Marks),
                ]
            );
            transaction.Commit();
        }

        store.Rebuild();
    }

    /// <summary>
    /// A row passes to the first kept feed that holds it, and ends with the first kept feed that does not.
    /// </summary>
    private static void DropFeeds(Store store, Feed[] kept)
    {
        store.Sql.Execute(
            $"""
            CREATE TEMP TABLE heirs (dropped INTEGER PRIMARY KEY, heir);
            INSERT INTO heirs SELECT f.id, (
                SELECT min(k.id) FROM feeds k WHERE k.lineage = f.lineage AND k.id > f.id AND k.id IN ({Ids(kept)}))
            FROM feeds f WHERE f.id NOT IN ({Ids(kept)})
            """
        );
        foreach (string table in (string[])["revisions", "page_names"])
        {
            store.Sql.Execute(
                $"""
                DELETE FROM {table} WHERE EXISTS (
                    SELECT 1 FROM heirs WHERE dropped = feed AND (heir IS NULL OR heir >= until));
                UPDATE {table} SET until = heir FROM heirs WHERE dropped = until;
                UPDATE {table} SET feed = heir FROM heirs WHERE dropped = feed
                """
            );
        }

        store.Sql.Execute(
            """
            DELETE FROM coverage WHERE feed IN (SELECT dropped FROM heirs);
            DELETE FROM feeds WHERE id IN (SELECT dropped FROM heirs);
            DROP TABLE heirs
            """
        );
    }

    private static void TrimLive(Store store, Feed feed, IReadOnlyList<Scope> scopes)
    {
        (Window Window, SourceScope Source)[] users =
        [
            .. scopes.SelectMany(scope =>
                scope.Sources.Where(source => source.Feeds.Contains(feed.Key)).Select(source => (scope.Window, source))
            ),
        ];
        string chosen = string.Join(
            ',',
            users
                .Select(user => user.Source.Selection)
                .Distinct()
                .SelectMany(key => store.Note<Selection>(key!)?.Pages ?? [])
                .Select(page => page.Id)
                .OfType<long>()
                .Distinct()
        );
        store.Sql.Execute(
            $"""
            DELETE FROM revisions WHERE feed = @feed AND (time < @first
                OR page NOT IN (SELECT id FROM pages WHERE CAST(substr(key, 2) AS INTEGER) IN ({chosen})));
            DELETE FROM page_names WHERE feed = @feed
                AND NOT EXISTS (SELECT 1 FROM revisions r WHERE r.page = page_names.page AND r.feed = @feed);
            DELETE FROM coverage WHERE feed = @feed
                AND (page_id NOT IN ({chosen}) OR last < @first OR (first < @first AND continuation IS NOT NULL));
            UPDATE coverage SET first = @first WHERE feed = @feed AND first < @first
            """,
            new { feed = feed.Id, first = users.Min(user => user.Window.From ?? 0) }
        );
    }

    private static void DropNotes(Store store, string[] feeds, HashSet<string?> used)
    {
        bool IsUsed(string key) =>
            key.Split(':', 2) switch
            {
                ["pages" or "locations" or "marks" or "facts" or "categories", _] => used.Contains(key),
                ["choice", _] => store.Note<string>(key) is { } chosen && used.Contains(chosen),
                ["warnings", string of] => IsUsed(of),
                ["feed", string feed] => feeds.Contains(feed),
                ["failed" or "deleted", string of] => feeds.Any(feed =>
                    of.StartsWith($"{feed}:", StringComparison.Ordinal)
                ),
                ["bots", string wiki] => feeds.Contains(Feed.LivePrefix + wiki),
                ["reply", _] => false,
                _ => true,
            };

        string[] unused = [.. store.Sql.Query<string>("SELECT key FROM notes").Where(key => !IsUsed(key))];
        foreach (string key in unused)
        {
            store.DropNote(key);
        }
    }

    private static IEnumerable<string> FactNotes(Store store, SourceScope source) =>
        source.Facts.SelectMany(key =>
            (store.Note<PageFacts>(key)?.Pages ?? [])
                .Select(page => PageCategories.NoteOf(source.Wiki, page.Title))
                .Append(key)
        );

    private static string Ids(Feed[] feeds) => string.Join(',', feeds.Select(feed => feed.Id));
}
