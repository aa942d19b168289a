using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>
/// The store's schema, as the steps that lead to it. SQLite's user_version counts the steps taken. A released step
/// is never edited; a change is a new one.
/// </summary>
internal static class Migrations
{
    /// <summary>"mbis", which marks the file as a store.</summary>
    private const int ApplicationId = 0x6D626973;

    public static IReadOnlyList<string> Steps { get; } =
    [
        """
            -- A feed is one file's content or one live wiki. Recipes select feeds, so nothing stored is ever deleted.
            CREATE TABLE feeds (
                id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, origin TEXT NOT NULL, read_at INTEGER NOT NULL);
            -- The key is '#' and the page id, or ':' and the title where the feed has no ids.
            CREATE TABLE pages (id INTEGER PRIMARY KEY, wiki TEXT NOT NULL, key TEXT NOT NULL, UNIQUE (wiki, key));
            CREATE TABLE page_names (
                feed INTEGER NOT NULL, page INTEGER NOT NULL, title TEXT NOT NULL, namespace INTEGER,
                latest_revision INTEGER NOT NULL, PRIMARY KEY (feed, page)) WITHOUT ROWID;
            -- The scope is empty for addresses and Wikimedia's accounts, and otherwise the wiki.
            -- Kinds: 0 IP, 1 registered, 2 temporary, 3 bot, 4 hidden, 5 imported, 6 masked.
            CREATE TABLE editors (
                id INTEGER PRIMARY KEY, scope TEXT NOT NULL, name TEXT NOT NULL, kind INTEGER NOT NULL,
                UNIQUE (scope, name));
            CREATE TABLE revisions (
                page INTEGER NOT NULL, id INTEGER NOT NULL, feed INTEGER NOT NULL, line INTEGER NOT NULL,
                time INTEGER, editor INTEGER NOT NULL, PRIMARY KEY (page, id, feed, line)) WITHOUT ROWID;
            -- The times for which a live page is whole, or, with a continuation, is being fetched.
            CREATE TABLE coverage (
                feed INTEGER NOT NULL, page_id INTEGER NOT NULL, first INTEGER NOT NULL, last INTEGER NOT NULL,
                continuation TEXT, PRIMARY KEY (feed, page_id, first)) WITHOUT ROWID;
            -- A row of nulls says that the source does not know the address.
            CREATE TABLE locations (
                source TEXT NOT NULL, editor INTEGER NOT NULL, country TEXT, latitude REAL, longitude REAL,
                PRIMARY KEY (source, editor)) WITHOUT ROWID;
            -- Small JSON documents: selections of pages, what a feed skipped, and what a location source is.
            CREATE TABLE notes (key TEXT PRIMARY KEY, json TEXT NOT NULL);
            """,
        """
            -- The feeds of a lineage are the versions of one file, and share rows. A row is held by the feed that it
            -- names, and by the later ones of that lineage below "until".
            ALTER TABLE feeds ADD lineage TEXT;
            ALTER TABLE page_names ADD until INTEGER;
            -- What a feed says of an editor belongs to that feed. Where the kind is null, it is that in "editors".
            ALTER TABLE revisions ADD kind INTEGER;
            ALTER TABLE revisions ADD until INTEGER;
            """,
        """
            -- 2 for an edit that is marked as minor and 1 for one that is not; 0 where the source does not say.
            ALTER TABLE revisions ADD minor INTEGER NOT NULL DEFAULT 0;
            """,
        """
            -- 2 for a revert or an undone edit, 1 for any other, and above 2 a hash of the text; 0 where unknown.
            ALTER TABLE revisions ADD text INTEGER NOT NULL DEFAULT 0;
            """,
    ];

    public static void Apply(SqliteConnection connection, IReadOnlyList<string> steps)
    {
        int version = connection.ExecuteScalar<int>("PRAGMA user_version");
        if (
            connection.ExecuteScalar<int>("PRAGMA application_id") != ApplicationId
            && connection.ExecuteScalar<int>("SELECT count(*) FROM sqlite_master") > 0
        )
        {
            throw new InvalidDataException($"{connection.DataSource}: this is not an mbisbm store. Move it away.");
        }

        if (version > steps.Count)
        {
            throw new InvalidDataException(
                $"{connection.DataSource}: a newer mbisbm wrote this store (schema {version}). Upgrade to open it."
            );
        }

        for (; version < steps.Count; version++)
        {
            using SqliteTransaction transaction = connection.BeginTransaction();
            connection.Execute(steps[version]);
            connection.Execute($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {version + 1}");
            transaction.Commit();
        }
    }
}
