using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>
/// What identifies pages and editors in any store. It only reads, so a store of an older format stays as it is. The
/// keys hold names and addresses, and must not be written out.
/// </summary>
/// <param name="path">The store.</param>
public sealed class StoreKeys(string path)
{
    public string? Id => Note<string>("id");

    /// <summary>
    /// Tells by its wiki and title whether a page is excluded by the last run, or names an erased editor.
    /// </summary>
    public Func<string, string, bool> Withheld()
    {
        EditorSet erased = (Note<Erasures>(Erasures.Note) ?? Erasures.None).Editors;
        ExcludedTitles excluded = new(
            new(Note<string[]>(Exclusions.EditorsNote) ?? [], Note<string[]>(Exclusions.PagesNote) ?? [])
        );
        return (wiki, title) => excluded.Contain(wiki, title) || erased.AreNamedIn(title, null);
    }

    /// <summary>Null for a row that is gone. One that is erased is known only within its own store.</summary>
    public string?[] Editors(int[] rows) =>
        Keys("SELECT id, iif(name = '', @Id, '') || scope || char(10) || name FROM editors", rows);

    public string?[] Pages(int[] rows) =>
        Keys("SELECT id, iif(wiki = '', @Id, wiki) || char(10) || key FROM pages", rows);

    /// <summary>The one way by which a name leaves a store. It is null for all but a plain account's.</summary>
    public string?[] AccountNames(int[] rows) =>
        Array.ConvertAll(
            Keys("SELECT id, name FROM editors", rows),
            name => Editor.Named(name).IsAccount && !Wrappings.IsLeftOver(name!) ? name : null
        );

    private string?[] Keys(string query, int[] rows)
    {
        HashSet<int> wanted = [.. rows];
        Dictionary<int, string> keys = Query(sql =>
            sql.Query<(int Row, string Key)>(query, new { Id = Id ?? path }, buffered: false)
                .Where(one => wanted.Contains(one.Row))
                .ToDictionary()
        );
        return Array.ConvertAll(rows, keys.GetValueOrDefault);
    }

    private T? Note<T>(string key)
        where T : class =>
        Query(sql => sql.ExecuteScalar<string>("SELECT json FROM notes WHERE key = @key", new { key })) is { } json
            ? JsonSerializer.Deserialize<T>(json)
            : null;

    private T Query<T>(Func<SqliteConnection, T> read)
    {
        NativeSqlite.Configure();
        SqliteConnectionStringBuilder settings = new()
        {
            DataSource = path,
            Pooling = false,
            Mode = SqliteOpenMode.ReadOnly,
        };
        using SqliteConnection sql = new(settings.ConnectionString);
        try
        {
            return read(sql);
        }
        catch (SqliteException error)
        {
            throw new InvalidDataException($"{path}: the store cannot be read. {error.Message}", error);
        }
    }
}
