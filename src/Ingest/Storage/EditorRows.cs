using Dapper;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>Gives editors their rows in the store. It remembers a bounded number.</summary>
internal sealed class EditorRows(Store store, Wiki wiki) : IDisposable
{
    private const int Remembered = 3_000_000;

    private readonly Statement _add = new(store, "INSERT OR IGNORE INTO editors VALUES (NULL, ?, ?, ?)");
    private readonly Statement _find = new(store, "SELECT id FROM editors WHERE scope = ? AND name = ?");

    /// <summary>For each name its row, or 0 if the editor was erased.</summary>
    private readonly List<int> _rows = [];
    private TextIndex _names = new();

    /// <summary>
    /// Moves the accounts of a live feed into their wiki's present scope. A release may learn that a wiki does share
    /// its accounts, or does not, and such a feed is never read again, so its editors would otherwise be there twice.
    /// </summary>
    public static void Rescope(Store store, Wiki wiki, Feed feed)
    {
        const string Strays = "e.scope <> @scope AND e.kind NOT IN (0, 4) AND e.name <> ''";
        string note = $"scope:{feed.Key}";
        if (store.Note<string>(note) != wiki.AccountScope)
        {
            store.Sql.Execute(
                $"""
                INSERT OR IGNORE INTO editors SELECT NULL, @scope, name, kind FROM editors e
                WHERE {Strays} AND id IN (SELECT editor FROM revisions WHERE feed = @Id);
                UPDATE revisions SET editor = n.id FROM editors e JOIN editors n ON (n.scope, n.name) = (@scope, e.name)
                WHERE feed = @Id AND editor = e.id AND {Strays}
                """,
                new { scope = wiki.AccountScope, feed.Id }
            );
            store.SaveNote(note, wiki.AccountScope);
        }
    }

    /// <summary>Null for an editor who was erased.</summary>
    public long? Of(Editor editor)
    {
        if (_rows.Count == Remembered)
        {
            _rows.Clear();
            _names = new();
        }

        int number = _names.Add(editor.Name);
        if (number == _rows.Count)
        {
            _rows.Add(store.Erasures.Editors.Contain(editor.Name) ? 0 : checked((int)Stored(editor)));
        }

        return _rows[number] > 0 ? _rows[number] : null;
    }

    public void Dispose()
    {
        _add.Dispose();
        _find.Dispose();
    }

    private long Stored(Editor editor)
    {
        string scope = editor.Kind is EditorKind.Ip or EditorKind.Hidden ? "" : wiki.AccountScope;
        return _add.Bind(1, scope).Bind(2, editor.Name).Bind(3, (long)editor.Kind).Insert()
            ?? _find.Bind(1, scope).Bind(2, editor.Name).Run()!.Value;
    }
}
