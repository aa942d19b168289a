using System.Text.Json;
using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>The SQLite file that holds everything ingested. It is the only file with addresses or user names.</summary>
internal sealed class Store : IDisposable
{
    private const int Corrupt = 11;
    private const int NotADatabase = 26;
    private const string IdNote = "id";

    /// <summary>Opens a store, creating or migrating it as needed.</summary>
    public Store(string path)
    {
        NativeSqlite.Configure();
        SqliteConnectionStringBuilder settings = new() { DataSource = path, Pooling = false };
        Sql = new(settings.ConnectionString);
        try
        {
            Sql.Open();

            // The rollback journal leaves one whole file to copy, and works on a cluster's shared folder.
            Sql.Execute("PRAGMA page_size = 8192; PRAGMA cache_size = -49152");
            Migrations.Apply(Sql, Migrations.Steps);
        }
        catch (Exception error)
        {
            Sql.Dispose();
            if (error is SqliteException { SqliteErrorCode: Corrupt or NotADatabase })
            {
                throw new InvalidDataException($"{path}: the store is damaged. Restore it, or move it away.", error);
            }

            throw;
        }
    }

    public SqliteConnection Sql { get; }

    public static string? IdOf(string path)
    {
        using Store store = new(path);
        return store.Note<string>(IdNote);
    }

    /// <summary>Tells this store from one made in its place, whose rows would stand for other editors.</summary>
    public string Id(TimeProvider clock)
    {
        string id = Note<string>(IdNote) ?? $"{clock.GetUtcNow().UtcTicks:x}";
        SaveNote(IdNote, id);
        return id;
    }

    public Feed? FindFeed(string key) =>
        Sql.Query<(long Id, string Origin, long ReadAt)>(
                "SELECT id, origin, read_at FROM feeds WHERE key = @key",
                new { key }
            )
            .Select(row => new Feed(row.Id, key, row.Origin, row.ReadAt))
            .SingleOrDefault();

    /// <summary>Adds a feed, or notes that it has been read again.</summary>
    public Feed TouchFeed(string key, string origin, long now)
    {
        Sql.Execute(
            "INSERT INTO feeds (key, origin, read_at) VALUES (@key, @origin, @now) ON CONFLICT DO UPDATE SET read_at = "
                + "@now",
            new
            {
                key,
                origin,
                now,
            }
        );
        return FindFeed(key)!;
    }

    public T? Note<T>(string key)
        where T : class =>
        Sql.ExecuteScalar<string>("SELECT json FROM notes WHERE key = @key", new { key }) is { } json
            ? JsonSerializer.Deserialize<T>(json)
            : null;

    public void SaveNote<T>(string key, T value) =>
        Sql.Execute(
            "INSERT INTO notes VALUES (@key, @json) ON CONFLICT DO UPDATE SET json = @json WHERE json <> @json",
            new { key, json = JsonSerializer.Serialize(value) }
        );

    public void DropNotes(string prefix) =>
        Sql.Execute("DELETE FROM notes WHERE substr(key, 1, length(@prefix)) = @prefix", new { prefix });

    public void Dispose() => Sql.Dispose();
}

/// <summary>One file's content, or one live wiki.</summary>
/// <param name="Id">Its row.</param>
/// <param name="Key">What identifies it in any store.</param>
/// <param name="Origin">A file's name or a URL, for people.</param>
/// <param name="ReadAt">When it was last read.</param>
internal sealed record Feed(long Id, string Key, string Origin, long ReadAt)
{
    public const string LivePrefix = "live:";

    public bool IsLive => Key.StartsWith(LivePrefix, StringComparison.Ordinal);
}
