using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>What an erasure took out of a store.</summary>
/// <param name="Editors">The accounts and addresses.</param>
/// <param name="Revisions">The rows of their edits, and of the edits of the pages that named them.</param>
/// <param name="Pages">The pages whose titles named them.</param>
public sealed record Erased(int Editors, long Revisions, int Pages)
{
    /// <summary>How many of those who were named the store has never had.</summary>
    public int Unknown { get; init; }
}

/// <summary>
/// Erases an editor from a store: the name, the location, the edits, and the pages whose titles name it. The intent is
/// recorded in a file first, and every run finishes what that file asks for, so a kill loses no erasure.
/// </summary>
public static class Eraser
{
    /// <summary>The note that says that freed pages of the store may still hold what was erased.</summary>
    private const string Unfinished = "erasing";

    /// <param name="store">The store.</param>
    /// <param name="editors">Accounts, addresses or ranges.</param>
    /// <param name="secret">Random bytes, by which the store will know them again.</param>
    /// <param name="record">The file of the intent.</param>
    public static Erased Erase(Store store, IReadOnlyList<string> editors, byte[] secret, string record)
    {
        Erasures known = Joined(store, record);
        Erasures wanted = known.With(Erasures.Of(editors, known.Hashes.Length > 0 ? known.Secret : secret))!;
        wanted.Write(record);
        int unknown = editors
            .Zip(EditorSearch.Rows(store, editors))
            .Count(one =>
                one.Second.Count == 0
                && !known.Editors.Contain(one.First)
                && !known.Covers(Erasures.Of([one.First], wanted.Secret))
            );
        return Sweep(store, wanted) with { Unknown = unknown };
    }

    /// <summary>Brings a store and its record level: after a kill, or in a store that is new or was restored.</summary>
    public static void Restore(Store store, string record) => Apply(store, Joined(store, record), record);

    internal static void Withdraw(
        Store store,
        string wiki,
        Dictionary<long, Withdrawal> found,
        long[] restored,
        string record
    ) => Apply(store, Joined(store, record).After(wiki, found, restored), record);

    /// <summary>Takes back all that rechecks have erased. Editors who were forgotten stay erased.</summary>
    internal static void UndoRechecks(Store store, string record)
    {
        foreach ((string wiki, Dictionary<long, Withdrawal> revisions) in store.Erasures.Withdrawn)
        {
            if (revisions.Count > 0)
            {
                LiveHistories.Reopen(store, wiki, [.. revisions.Keys], pages: null);
                Withdraw(store, wiki, [], [.. revisions.Keys], record);
            }
        }
    }

    private static Erasures Joined(Store store, string record) =>
        store.Erasures.With(Erasures.Read(record))
        ?? throw new InvalidDataException(
            $"{record} records the erasures of another store. Delete it, and `forget` those editors again."
        );

    private static void Apply(Store store, Erasures wanted, string record)
    {
        if (!Erasures.Read(record).Covers(wanted))
        {
            wanted.Write(record);
        }

        if (!store.Erasures.Covers(wanted) || store.Note<string>(Unfinished) is not null)
        {
            Sweep(store, wanted);
        }
    }

    private static Erased Sweep(Store store, Erasures wanted)
    {
        store.CheckRoom();
        store.Sql.Execute("PRAGMA secure_delete = ON");
        Erased erased;
        using (SqliteTransaction transaction = store.Sql.BeginTransaction())
        {
            store.Erasures = wanted;
            store.SaveNote(Unfinished, "");
            DeleteWithdrawn(store);
            erased = DeleteRows(store, store.Erasures.Editors);
            store.DropNotes(RememberingFetcher.Prefix);
            store.DropNotes(PageCategories.Prefix);
            foreach ((string key, string json) in store.Sql.Query<(string, string)>("SELECT key, json FROM notes"))
            {
                store.Sql.Execute(
                    "UPDATE notes SET json = @json WHERE key = @key",
                    new { key, json = store.Erasures.Scrubbed(key, json) }
                );
            }

            transaction.Commit();
        }

        store.Rebuild();
        store.DropNote(Unfinished);
        return erased;
    }

    /// <summary>An editor or a page that is left without a revision goes too.</summary>
    private static void DeleteWithdrawn(Store store)
    {
        const int Hidden = (int)EditorKind.Hidden;
        const string Withdrawn = "(page, id) IN (SELECT page, id FROM withdrawn";
        foreach ((string wiki, Dictionary<long, Withdrawal> revisions) in store.Erasures.Withdrawn)
        {
            store.Sql.Execute(
                $"""
                CREATE TEMP TABLE withdrawn AS SELECT page, r.id, editor, listed.value AS deleted FROM revisions r
                JOIN (SELECT CAST(key AS INTEGER) AS id, value FROM json_each(@json) LIMIT -1) listed
                ON listed.id = r.id WHERE page IN (SELECT id FROM pages WHERE wiki = @wiki);
                INSERT OR IGNORE INTO editors VALUES (NULL, '', '', {Hidden});
                DELETE FROM revisions WHERE {Withdrawn} WHERE deleted);
                UPDATE revisions SET kind = {Hidden}, editor = (SELECT id FROM editors WHERE scope = '' AND name = '')
                WHERE {Withdrawn});
                UPDATE editors SET scope = 'erased ' || id, name = '', kind = {Hidden}
                WHERE name <> '' AND id IN (SELECT editor FROM withdrawn EXCEPT SELECT editor FROM revisions);
                DELETE FROM locations WHERE editor IN (SELECT id FROM editors WHERE name = '');
                DELETE FROM withdrawn WHERE EXISTS (SELECT 1 FROM revisions r WHERE r.page = withdrawn.page);
                DELETE FROM page_names WHERE page IN (SELECT page FROM withdrawn);
                UPDATE pages SET wiki = '', key = 'erased ' || id WHERE id IN (SELECT page FROM withdrawn);
                DROP TABLE withdrawn
                """,
                new { wiki, json = System.Text.Json.JsonSerializer.Serialize(revisions) }
            );
        }
    }

    private static Erased DeleteRows(Store store, EditorSet erased)
    {
        string editors = string.Join(',', EditorSearch.Rows(store, erased.Contain));
        (long Feed, int Page)[] names =
        [
            .. store
                .Sql.Query<(long Feed, int Page, string Title, int? Namespace)>(
                    "SELECT feed, page, title, namespace FROM page_names",
                    buffered: false
                )
                .Where(name => erased.AreNamedIn(name.Title, name.Namespace))
                .Select(name => (name.Feed, name.Page)),
        ];
        store.Sql.Execute(
            "DELETE FROM page_names WHERE feed = @Feed AND page = @Page",
            names.Select(name => new { name.Feed, name.Page })
        );

        // A draft that has become an article keeps the rows of the files that know it by its new title.
        string named = string.Join(',', names.Select(name => name.Page).Distinct());
        long revisions = store.Sql.Execute(
            $"""
            DELETE FROM revisions WHERE editor IN ({editors}) OR page IN ({named}) AND NOT EXISTS (
                SELECT 1 FROM feeds own CROSS JOIN feeds kin CROSS JOIN page_names n
                WHERE own.id = revisions.feed AND (kin.id = own.id OR kin.lineage = own.lineage)
                AND (n.feed, n.page) = (kin.id, revisions.page));
            """
        );

        // Rows stay, empty, so that no newcomer takes their number and is mistaken for them in a snapshot.
        store.Sql.Execute($"DELETE FROM locations WHERE editor IN ({editors})");
        int pages = store.Sql.Execute(
            $"""
            UPDATE pages SET wiki = '', key = 'erased ' || id
            WHERE id IN ({named}) AND id NOT IN (SELECT page FROM page_names)
            """
        );
        int count = store.Sql.Execute(
            $"UPDATE editors SET scope = 'erased ' || id, name = '', kind = {(int)EditorKind.Hidden} WHERE id IN "
                + $"({editors})"
        );
        return new(count, revisions, pages);
    }
}
