using System.Globalization;
using System.Runtime.InteropServices;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>Gives pages their rows in the store, and a feed's names for them. It remembers a bounded number.</summary>
/// <param name="store">The store.</param>
/// <param name="wiki">The pages' wiki.</param>
/// <param name="feed">The feed that names them.</param>
/// <param name="names">The table that the names go to.</param>
internal sealed class PageRows(Store store, Wiki wiki, Feed feed, string names) : IDisposable
{
    private const int Remembered = 1_500_000;

    private readonly Statement _add = new(store, "INSERT OR IGNORE INTO pages (wiki, key) VALUES (?, ?)");
    private readonly Statement _find = new(store, "SELECT id FROM pages WHERE wiki = ? AND key = ?");

    // A page that was moved goes by the title of its latest revision.
    private readonly Statement _name = new(
        store,
        $"""
        INSERT INTO {names} VALUES (?1, ?2, ?3, ?4, ?5, NULL) ON CONFLICT DO UPDATE
        SET title = ?3, namespace = ?4, latest_revision = ?5 WHERE (?5, ?3) > (latest_revision, title)
        """
    );

    private readonly List<(long Latest, int Row, int Namespace)> _known = [];
    private readonly NamespaceNames _namespaces = wiki.Namespaces;
    private TextIndex _keys = new();
    private (WikiPage? Page, int Number) _last;

    /// <summary>The row of the page of a revision; null if its title names an erased editor.</summary>
    public long? Of(WikiPage page, long revision)
    {
        _last = ReferenceEquals(_last.Page, page) ? _last : (page, NumberOf(page));
        if (_last.Number < 0)
        {
            return null;
        }

        ref (long Latest, int Row, int Namespace) known = ref CollectionsMarshal.AsSpan(_known)[_last.Number];
        known.Latest = Math.Max(known.Latest, revision);
        return known.Row;
    }

    public void Flush()
    {
        foreach ((int number, (long latest, int row, int space)) in _known.Index())
        {
            _name
                .Bind(1, feed.Id)
                .Bind(2, (long)row)
                .Bind(3, _keys.Texts[number].Split('|', 3)[2])
                .Bind(4, space == int.MinValue ? null : (long?)space)
                .Bind(5, latest)
                .Run();
        }

        _known.Clear();
        _keys = new();
        _last = default;
    }

    public void Dispose()
    {
        _add.Dispose();
        _find.Dispose();
        _name.Dispose();
    }

    private int NumberOf(WikiPage page)
    {
        string key = string.Create(CultureInfo.InvariantCulture, $"{page.Id}|{page.Namespace}|{page.Title}");
        if (_keys.Find(key) is >= 0 and int number)
        {
            return number;
        }

        int? space = page.Namespace ?? _namespaces.Guess(page.Title);
        if (store.Erasures.Editors.AreNamedIn(page.Title, space))
        {
            return -1;
        }

        if (_known.Count == Remembered)
        {
            Flush();
        }

        string name = page.Id is { } id ? $"#{id}" : $":{page.Title}";
        long row =
            _add.Bind(1, wiki.Name).Bind(2, name).Insert() ?? _find.Bind(1, wiki.Name).Bind(2, name).Run()!.Value;
        _known.Add((long.MinValue, checked((int)row), space ?? int.MinValue));
        return _keys.Add(key);
    }
}
