using System.Buffers;
using System.Text;
using Dapper;

namespace MbiSbm.Ingest;

/// <summary>
/// Finds the pages that a scope selects, and numbers them. A page known by title alone joins the one with an id and
/// that title, so a page can have several rows in the store; that of its id is its main one. Titles wait in a temporary
/// table, which SQLite sorts.
/// </summary>
internal sealed class ScopedPages
{
    private readonly Store _store;
    private readonly Scope _scope;
    private readonly DatasetSummary _summary;
    private readonly HashSet<int> _excluded;

    /// <summary>By main row: the position of the page's source from 1, the page's first row, and its number.</summary>
    private readonly (int Source, int First, int Number)[] _pages;

    /// <summary>By row: the page's next row, or -1 after its last; 0 for a row that is not selected.</summary>
    private readonly int[] _next;

    /// <param name="store">The store, in a transaction that will be rolled back.</param>
    /// <param name="scope">What to select.</param>
    /// <param name="summary">Told which pages were left out, and which the files do not hold.</param>
    public ScopedPages(Store store, Scope scope, DatasetSummary summary)
    {
        _store = store;
        _scope = scope;
        _summary = summary;
        _excluded = [.. Marks.Of(store, scope).ExcludedPages];
        _next = new int[store.Sql.ExecuteScalar<int>("SELECT coalesce(max(id), 0) + 1 FROM pages")];
        _pages = new (int, int, int)[_next.Length];
        store.Sql.Execute(
            """
            CREATE TEMP TABLE scoped (wiki, title, id, main, record);
            CREATE TEMP TABLE titled (title PRIMARY KEY, id, main) WITHOUT ROWID
            """
        );
    }

    /// <summary>Each selected page in the store's order: its number, its source, and its rows until the next.</summary>
    public IEnumerable<(int Number, SourceScope Source, List<int> Rows)> All()
    {
        List<int> rows = [];
        foreach ((int source, int first, int number) in _pages.Where(page => page.Source > 0))
        {
            rows.Clear();
            for (int row = first; row > 0; row = _next[row])
            {
                rows.Add(row);
            }

            yield return (number, _scope.Sources[source - 1], rows);
        }
    }

    public void Select(CancellationToken cancellation)
    {
        IGrouping<string, (int Index, SourceScope Item)>[] wikis =
            [.. _scope.Sources.Index().GroupBy(source => source.Item.Wiki)];
        string[] order = [.. wikis.Select(wiki => wiki.Key).Order(StringComparer.Ordinal)];
        foreach (IGrouping<string, (int Index, SourceScope Item)> wiki in wikis)
        {
            IndexTitles(wiki.Key, [.. wiki.Select(source => source.Item)]);
            HashSet<string?> matched = [];
            foreach ((int source, _) in wiki)
            {
                Add(source, Array.IndexOf(order, wiki.Key), matched, cancellation);
            }

            // A live page is stored only once it has an edit in the window.
            _summary.Absent.AddRange(
                wiki.Where(source => !FeedsOf(source.Item).Any(feed => feed.IsLive))
                    .SelectMany(source => Stored(source.Item.Selection)?.Pages ?? [])
                    .Where(page => !matched.Contains(page.Title))
                    .Select(page => (wiki.Key, page.Title))
            );
        }
    }

    /// <summary>Numbers the selected pages by wiki and title, and writes them in that order.</summary>
    public void Write(PageFile file)
    {
        using FileStream pages = file.Create();
        using Statement sorted = new(_store, "SELECT main, record FROM scoped ORDER BY wiki, title, id");
        while (sorted.Step())
        {
            _pages[sorted.Integer(0)].Number = _summary.PageNumbers++;
            pages.Write(sorted.Blob(1));
        }
    }

    /// <summary>UTF-8 that sorts as UTF-16 does, which puts U+E000 to U+FFFF after the higher planes.</summary>
    private static byte[] SortKey(string title)
    {
        byte[] key = Encoding.UTF8.GetBytes(title);
        key.AsSpan().Replace<byte>(0xEE, 0xF5);
        key.AsSpan().Replace<byte>(0xEF, 0xF6);
        return key;
    }

    /// <summary>Notes the highest id for each title, if the wiki has pages without ids that would ask.</summary>
    private void IndexTitles(string wiki, SourceScope[] sources)
    {
        _store.Sql.Execute("DELETE FROM titled");
        bool Has(char mark) =>
            _store.Sql.ExecuteScalar<bool>(
                $"SELECT count(*) FROM (SELECT 1 FROM pages WHERE wiki = @wiki AND key >= '{mark}' AND key < "
                    + $"'{(char)(mark + 1)}' LIMIT 1)",
                new { wiki }
            );
        using Statement add = new(
            _store,
            "INSERT INTO titled VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET id = ?2, main = ?3 WHERE ?2 > id"
        );
        foreach (SourceScope source in Has('#') && Has(':') ? sources : [])
        {
            foreach (PageName name in PageNames.Of(_store, FeedsOf(source)).Where(name => name.Id is not null))
            {
                add.Bind(1, name.Title).Bind(2, name.Id).Bind(3, (long)name.Row).Run();
            }
        }
    }

    private void Add(int position, long wiki, HashSet<string?> matched, CancellationToken cancellation)
    {
        SourceScope source = _scope.Sources[position];
        Selection? selection = Stored(source.Selection);
        Selection? places = Stored(source.Places);
        using Statement find = new(_store, "SELECT id, main FROM titled WHERE title = ?");
        using Statement add = new(_store, "INSERT INTO scoped VALUES (?, ?, ?, ?, ?)");
        ArrayBufferWriter<byte> record = new();
        foreach (PageName name in PageNames.Of(_store, FeedsOf(source)))
        {
            cancellation.ThrowIfCancellationRequested();
            (long? id, int main) = name.Id is null ? ByTitle(find, name) : (name.Id, name.Row);
            ChosenPage? chosen = selection?.Find(id, name.Title);
            matched.Add(chosen?.Title);
            if (selection is not null && chosen is null)
            {
                _summary.Skip("pages that were not chosen", name.IsLive ? 0 : 1);
            }
            else if (name.Namespace is { } space && source.Namespaces?.Contains(space) == false)
            {
                _summary.Skip("pages in other namespaces", 1);
            }
            else if (_excluded.Contains(name.Row) || _excluded.Contains(main))
            {
                _summary.Skip("pages that the recipe excludes", 1);
            }
            else if (Join(main, name.Row, position))
            {
                string title = chosen?.Id is null ? name.Title : chosen.Title;
                Place? place = (places?.Find(id, title) ?? chosen)?.Place;
                DatasetPage page = new(source, id, title, place, Titles.IsPersonal(title, name.Namespace))
                {
                    Row = main,
                    Namespace = name.Namespace,
                };
                PageFile.Encode(page, position, record);
                add.Bind(1, wiki)
                    .Bind(2, SortKey(title))
                    .Bind(3, id)
                    .Bind(4, (long)main)
                    .Bind(5, record.WrittenSpan)
                    .Run();
            }
        }
    }

    private static (long? Id, int Main) ByTitle(Statement find, PageName name)
    {
        (long? Id, int Main) found = (null, name.Row);
        for (find.Bind(1, name.Title); find.Step();)
        {
            found = (find.Integer(0), (int)find.Integer(1));
        }

        return found;
    }

    /// <summary>Adds a row to a page. Returns whether the page is new.</summary>
    private bool Join(int main, int row, int source)
    {
        ref (int Source, int First, int Number) page = ref _pages[main];
        bool isNew = page.Source == 0;
        page.Source = isNew ? source + 1 : page.Source;
        if (_scope.Sources[page.Source - 1].Label != _scope.Sources[source].Label)
        {
            _summary.Skip("labels of pages that an earlier source had labelled", 1);
        }

        if (_next[row] == 0)
        {
            _next[row] = isNew ? -1 : page.First;
            page.First = row;
        }

        return isNew;
    }

    private Feed[] FeedsOf(SourceScope source) => [.. source.Feeds.Select(_store.NeededFeed)];

    private Selection? Stored(string? key) =>
        key is null
            ? null
            : _store.Note<Selection>(key)
                ?? throw new InvalidDataException($"{_store.Sql.DataSource} lacks the pages {key}.");
}
