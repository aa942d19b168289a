using Dapper;

namespace MbiSbm.Ingest;

/// <summary>
/// A later version of a file that the store has. It is stored as its difference from the version before: rows that it
/// lacks end with it, and only those that are new are added.
/// </summary>
internal sealed class FeedVersion
{
    /// <summary>The table in which its pages' names wait.</summary>
    public const string Names = "incoming_names";

    private readonly Store _store;
    private readonly long _feed;

    /// <summary>The condition that the version before holds a row.</summary>
    private readonly string _held;

    private FeedVersion(Store store, long feed, long[] earlier)
    {
        _store = store;
        _feed = feed;
        _held = $"feed IN ({string.Join(',', earlier)}) AND until IS NULL";
        store.Sql.Execute(
            $"CREATE TEMP TABLE {Names} (feed, page INTEGER PRIMARY KEY, title, namespace, latest_revision, until)"
        );
    }

    /// <summary>Null for the first of its lineage.</summary>
    public static FeedVersion? Of(Store store, Feed feed) =>
        feed.Lineage is not null && store.Ancestors(feed).Except([feed.Id]).ToArray() is { Length: > 0 } earlier
            ? new(store, feed.Id, earlier)
            : null;

    /// <summary>
    /// Takes out of the incoming rows those that are stored already. A revision that either version lists twice is
    /// stored anew, since the order of its lines can decide between them.
    /// </summary>
    public void LeaveWhatIsNew() =>
        _store.Sql.Execute(
            $"""
            -- Without the types, SQLite could not use the key for a column that has one.
            CREATE TEMP TABLE same (page INTEGER, id INTEGER, PRIMARY KEY (page, id)) WITHOUT ROWID;
            INSERT INTO same SELECT page, id FROM (
                SELECT page, id, time, editor, kind, minor, text, 0 AS new FROM revisions WHERE {_held}
                UNION ALL SELECT page, id, time, editor, kind, minor, text, 1 FROM incoming)
            GROUP BY page, id
            HAVING count(*) = 2 AND sum(new) = 1 AND min(editor) = max(editor) AND min(kind) = max(kind)
                AND min(minor) = max(minor) AND min(text) = max(text)
                AND count(time) <> 1 AND min(time) IS max(time);
            UPDATE revisions SET until = {_feed} WHERE {_held}
                AND NOT EXISTS (SELECT 1 FROM same s WHERE s.page = revisions.page AND s.id = revisions.id);
            DELETE FROM incoming
                WHERE EXISTS (SELECT 1 FROM same s WHERE s.page = incoming.page AND s.id = incoming.id);

            UPDATE page_names AS o SET until = {_feed} WHERE {_held} AND NOT EXISTS (
                SELECT 1 FROM {Names} n WHERE n.page = o.page AND n.title = o.title AND n.namespace IS o.namespace
                    AND n.latest_revision = o.latest_revision);
            DELETE FROM {Names} WHERE page IN (SELECT page FROM page_names WHERE {_held});
            INSERT INTO page_names SELECT * FROM {Names};
            DROP TABLE same;
            DROP TABLE {Names}
            """
        );
}
