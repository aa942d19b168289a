using Dapper;

namespace MbiSbm.Ingest;

/// <summary>
/// Writes a feed's revisions in bounded memory, inside the caller's transaction. Rows that come page by page go
/// straight in. Others would each touch another part of its tree, so they wait in a temporary table to be sorted.
/// </summary>
internal static class RevisionWriter
{
    private const string Columns = "page, id, line, time, editor, kind, minor, text";

    public static void Write(Store store, Wiki wiki, Feed feed, IEnumerable<Revision> revisions)
    {
        FeedVersion? version = FeedVersion.Of(store, feed);
        store.Sql.Execute($"CREATE TEMP TABLE IF NOT EXISTS incoming ({Columns})");
        using (PageRows pages = new(store, wiki, feed, version is null ? "page_names" : FeedVersion.Names))
        using (EditorRows editors = new(store, wiki))
        using (Batch direct = new(store, $"INSERT OR IGNORE INTO revisions ({Columns}, feed)", $",{feed.Id}"))
        using (Batch waiting = new(store, "INSERT INTO incoming", ""))
        {
            long lastPage = version is null ? 0 : long.MaxValue;
            foreach (Revision revision in revisions)
            {
                if (pages.Of(revision.Page, revision.Id) is { } page && editors.Of(revision.Editor) is { } editor)
                {
                    (page >= lastPage ? direct : waiting).Add(page, editor, revision);
                    lastPage = Math.Max(lastPage, page);
                }
            }

            direct.Flush();
            waiting.Flush();
            pages.Flush();
        }

        version?.LeaveWhatIsNew();
        store.Sql.Execute(
            $"""
            INSERT OR IGNORE INTO revisions ({Columns}, feed) SELECT *, {feed.Id} FROM incoming ORDER BY page, id;
            DELETE FROM incoming
            """
        );
    }

    /// <summary>Inserts many rows with one statement, which halves SQLite's time for each.</summary>
    private sealed class Batch(Store store, string insert, string constants) : IDisposable
    {
        private const int RowsAtOnce = 64;
        private const int Fields = 8;

        private readonly Lazy<Statement> _many = new(() => Prepare(store, insert, constants, RowsAtOnce));
        private readonly Statement _one = Prepare(store, insert, constants, 1);
        private readonly List<(long Page, long Editor, Revision Revision)> _rows = new(RowsAtOnce);

        public void Add(long page, long editor, Revision revision)
        {
            _rows.Add((page, editor, revision));
            if (_rows.Count == RowsAtOnce)
            {
                Flush();
            }
        }

        public void Flush()
        {
            bool full = _rows.Count == RowsAtOnce;
            for (int row = 0; row < _rows.Count; row++)
            {
                (long page, long editor, Revision revision) = _rows[row];
                (Statement statement, int at) = full ? (_many.Value, Fields * row) : (_one, 0);
                statement
                    .Bind(at + 1, page)
                    .Bind(at + 2, revision.Id)
                    .Bind(at + 3, revision.Line)
                    .Bind(at + 4, revision.Time)
                    .Bind(at + 5, editor)
                    .Bind(at + 6, (long)revision.Editor.Kind)
                    .Bind(at + 7, revision.IsMinor is { } isMinor ? (isMinor ? 2L : 1) : 0)
                    .Bind(at + 8, revision.Text);
                if (!full || row == RowsAtOnce - 1)
                {
                    statement.Run();
                }
            }

            _rows.Clear();
        }

        public void Dispose()
        {
            _one.Dispose();
            if (_many.IsValueCreated)
            {
                _many.Value.Dispose();
            }
        }

        private static Statement Prepare(Store store, string insert, string last, int rows) =>
            new(store, $"{insert} VALUES {string.Join(',', Enumerable.Repeat($"(?,?,?,?,?,?,?,?{last})", rows))}");
    }
}
