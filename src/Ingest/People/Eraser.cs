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
    public static Erased Erase(Store store, IEnumerable<string> editors, byte[] secret)
    {
        store.Sql.Execute("PRAGMA secure_delete = ON");
        Erased erased;
        using (SqliteTransaction transaction = store.Sql.BeginTransaction())
        {
            foreach (string editor in editors)
            {
                store.Erasures.Add(editor, secret);
            }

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
        int[] pages =
        [
            .. store
                .Sql.Query<(int Page, string Title, int? Namespace)>(
                    "SELECT page, title, namespace FROM page_names",
                    buffered: false
                )
                .Where(name => erased.AreNamedIn(name.Title, name.Namespace))
                .Select(name => name.Page)
                .Distinct(),
        ];
        string named = string.Join(',', pages);
        long revisions = store.Sql.Execute($"DELETE FROM revisions WHERE editor IN ({editors}) OR page IN ({named})");

        // An editor's row stays, empty, so that no newcomer takes its number and is mistaken for it in a snapshot.
        store.Sql.Execute(
            $"""
            DELETE FROM locations WHERE editor IN ({editors});
            DELETE FROM page_names WHERE page IN ({named});
            DELETE FROM pages WHERE id IN ({named})
            """
        );
        int count = store.Sql.Execute(
            $"UPDATE editors SET scope = 'erased ' || id, name = '', kind = {(int)EditorKind.Hidden} WHERE id IN "
                + $"({editors})"
        );
        return new(count, revisions, pages.Length);
    }
}
