using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>What an erasure took out of a store.</summary>
/// <param name="Editors">The accounts and addresses.</param>
/// <param name="Revisions">The rows of their edits, and of the edits of the pages that named them.</param>
/// <param name="Pages">The pages whose titles named them.</param>
public sealed record Erased(int Editors, long Revisions, int Pages);

/// <summary>
/// Erases an editor from a store: the name, the location, the edits, and the pages whose titles name it.
/// </summary>
public static class Eraser
{
    /// <param name="store">The store.</param>
    /// <param name="editors">Accounts, addresses or ranges.</param>
    /// <param name="secret">Random bytes, by which the store will know them again.</param>
    /// <param name="record">The file that keeps what the store knows of them, in case the store is deleted.</param>
    public static Erased Erase(Store store, IEnumerable<string> editors, byte[] secret, string record)
    {
        void Add()
        {
            foreach (string editor in editors)
            {
                store.Erasures.Add(editor, secret);
            }
        }

        Restore(store, record);
        Erased erased = Sweep(store, Add);
        store.Erasures.Export(record);
        return erased;
    }

    /// <summary>Repeats the recorded erasures in a store that is new, or was restored from before them.</summary>
    public static void Restore(Store store, string record)
    {
        if (store.Erasures.Lack(record))
        {
            Sweep(store, () => store.Erasures.Import(record));
        }
    }

    private static Erased Sweep(Store store, Action name)
    {
        store.Sql.Execute("PRAGMA secure_delete = ON");
        Erased erased;
        using (SqliteTransaction transaction = store.Sql.BeginTransaction())
        {
            name();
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

        // Only a rebuild clears the pages that earlier writes have freed.
        store.Sql.Execute("VACUUM");
        return erased;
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
