namespace MbiSbm.Ingest;

/// <summary>The edits of a scope that have a time, page by page.</summary>
public static class TimedEdits
{
    /// <summary>
    /// Gives each page's rows in the store, and its edits as an editor's row and seconds since 1970. Both hold until
    /// the next page.
    /// </summary>
    public static IEnumerable<(List<int> PageRows, List<(int Editor, long Time)> Edits)> Of(
        Store store,
        Scope scope,
        EditMarks leftOut,
        CancellationToken cancellation
    )
    {
        using Microsoft.Data.Sqlite.SqliteTransaction reading = store.Sql.BeginTransaction(deferred: true);
        ScopedPages pages = new(store, scope, new());
        pages.Select(cancellation);
        using PageRevisions revisions = new(store, scope);
        List<(int, long)> edits = [];
        foreach ((_, SourceScope source, List<int> rows) in pages.All())
        {
            cancellation.ThrowIfCancellationRequested();
            edits.Clear();
            foreach (StoredRevision revision in revisions.Of(rows, source.Duplicates))
            {
                if (revision.Time is >= 0 and long time && (revision.Marks & leftOut) == 0)
                {
                    edits.Add((revision.Editor, time));
                }
            }

            yield return (rows, edits);
        }
    }
}
