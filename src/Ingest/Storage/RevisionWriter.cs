using System.IO.Hashing;
using System.Runtime.InteropServices;
using SQLitePCL;

namespace MbiSbm.Ingest;

/// <summary>Writes a feed's revisions in bounded memory, inside the caller's transaction.</summary>
internal sealed class RevisionWriter(Store store, Wiki wiki, Feed feed) : IDisposable
{
    private const int RowsAtOnce = 64;
    private const int Remembered = 1 << 19;

    private readonly Statement _insertMany = new(store, Insert(RowsAtOnce, feed));
    private readonly Statement _insertOne = new(store, Insert(1, feed));
    private readonly Statement _addPage = new(store, "INSERT OR IGNORE INTO pages (wiki, key) VALUES (?, ?)");
    private readonly Statement _findPage = new(store, "SELECT id FROM pages WHERE wiki = ? AND key = ?");
    private readonly Statement _addEditor = new(store, "INSERT OR IGNORE INTO editors VALUES (NULL, ?, ?, ?)");
    private readonly Statement _findEditor = new(store, "SELECT id FROM editors WHERE scope = ? AND name = ?");

    // Not every source can tell a bot. The one that can is believed.
    private readonly Statement _refineEditor = new(
        store,
        $"""
        UPDATE editors SET kind = ?2 WHERE id = ?1 AND kind = {(int)EditorKind.Registered} AND kind <> ?2
        """
    );

    private readonly Statement _namePage = new(
        store,
        """
        INSERT INTO page_names VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT DO UPDATE
        SET title = ?3, namespace = ?4, latest_revision = ?5 WHERE (?5, ?3) > (latest_revision, title)
        """
    );

    private readonly Dictionary<WikiPage, PageRow> _pages = [];

    /// <summary>
    /// By a 128-bit hash of name and kind: following a pointer to each name cost a tenth of a dump's time.
    /// </summary>
    private readonly Dictionary<UInt128, long> _editors = [];
    private readonly List<(long Page, long Editor, Revision Revision)> _pending = new(RowsAtOnce);
    private PageRow? _last;

    public static void Write(Store store, Wiki wiki, Feed feed, IEnumerable<Revision> revisions)
    {
        using RevisionWriter writer = new(store, wiki, feed);
        foreach (Revision revision in revisions)
        {
            writer.Add(revision);
        }

        writer.InsertPending();
        writer.NamePages();
    }

    public void Dispose() =>
        Array.ForEach(
            [_insertMany, _insertOne, _addPage, _findPage, _addEditor, _findEditor, _refineEditor, _namePage],
            statement => statement.Dispose()
        );

    private static string Insert(int rows, Feed feed) =>
        $"INSERT OR IGNORE INTO revisions VALUES {string.Join(',', Enumerable.Repeat($"(?,?,{feed.Id},?,?,?)", rows))}";

    private void Add(Revision revision)
    {
        _last = ReferenceEquals(_last?.Page, revision.Page) ? _last : RowOf(revision.Page);
        _last.Latest = Math.Max(_last.Latest, revision.Id);
        _pending.Add((_last.Row, RowOf(revision.Editor), revision));
        if (_pending.Count == RowsAtOnce)
        {
            InsertPending();
        }
    }

    private void InsertPending()
    {
        bool full = _pending.Count == RowsAtOnce;
        for (int row = 0; row < _pending.Count; row++)
        {
            (long page, long editor, Revision revision) = _pending[row];
            (Statement insert, int at) = full ? (_insertMany, 5 * row) : (_insertOne, 0);
            insert
                .Bind(at + 1, page)
                .Bind(at + 2, revision.Id)
                .Bind(at + 3, revision.Line)
                .Bind(at + 4, revision.Time)
                .Bind(at + 5, editor);
            if (!full || row == RowsAtOnce - 1)
            {
                insert.Run();
            }
        }

        _pending.Clear();
    }

    private PageRow RowOf(WikiPage page)
    {
        if (_pages.Count == Remembered / 4)
        {
            NamePages();
        }

        ref PageRow? row = ref CollectionsMarshal.GetValueRefOrAddDefault(_pages, page, out _);
        if (row is null)
        {
            string key = page.Id is { } id ? $"#{id}" : $":{page.Title}";
            long? added = Added(_addPage.Bind(1, wiki.Name).Bind(2, key));
            row = new(page, added ?? _findPage.Bind(1, wiki.Name).Bind(2, key).Run()!.Value);
        }

        return row;
    }

    private long RowOf(Editor editor)
    {
        if (_editors.Count == Remembered)
        {
            _editors.Clear();
        }

        UInt128 hash = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(editor.Name.AsSpan()), (int)editor.Kind);
        ref long row = ref CollectionsMarshal.GetValueRefOrAddDefault(_editors, hash, out bool known);
        if (!known)
        {
            string scope = editor.Kind is EditorKind.Ip or EditorKind.Hidden ? "" : wiki.AccountScope;
            long? added = Added(_addEditor.Bind(1, scope).Bind(2, editor.Name).Bind(3, (int)editor.Kind));
            row = added ?? _findEditor.Bind(1, scope).Bind(2, editor.Name).Run()!.Value;
            if (added is null && editor.Kind == EditorKind.Bot)
            {
                _refineEditor.Bind(1, row).Bind(2, (int)editor.Kind).Run();
            }
        }

        return row;
    }

    private long? Added(Statement insert)
    {
        insert.Run();
        return raw.sqlite3_changes(store.Sql.Handle) > 0 ? raw.sqlite3_last_insert_rowid(store.Sql.Handle) : null;
    }

    /// <summary>A page that was moved goes by the title of its latest revision.</summary>
    private void NamePages()
    {
        foreach (PageRow row in _pages.Values)
        {
            _namePage
                .Bind(1, feed.Id)
                .Bind(2, row.Row)
                .Bind(3, row.Page.Title)
                .Bind(4, row.Page.Namespace)
                .Bind(5, row.Latest)
                .Run();
        }

        _pages.Clear();
    }

    private sealed record PageRow(WikiPage Page, long Row)
    {
        public long Latest { get; set; } = long.MinValue;
    }
}
