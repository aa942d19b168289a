using System.Text.Json;
using Dapper;
using MbiSbm.Input;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>The SQLite file that holds everything ingested. It is the only file with addresses or user names.</summary>
public sealed class Store : IDisposable
{
    /// <summary>The path of a store that is never written to the disk.</summary>
    public const string InMemory = ":memory:";

    private const int Corrupt = 11;
    private const int NotADatabase = 26;
    private const string IdNote = "id";

    /// <summary>Opens a store, creating or migrating it as needed.</summary>
    public Store(string path)
    {
        NativeSqlite.Configure();
        if (path != InMemory && !Path.Exists(path))
        {
            // SQLite takes an empty file for a new database, and gives its journals the same permissions.
            OwnFiles.Create(path).Dispose();
        }

        SqliteConnectionStringBuilder settings = new() { DataSource = path, Pooling = false };
        Sql = new(settings.ConnectionString);
        try
        {
            Sql.Open();

            // The rollback journal leaves one whole file to copy, and works on a cluster's shared folder.
            Sql.Execute("PRAGMA page_size = 8192; PRAGMA cache_size = -49152; PRAGMA temp.cache_size = -16384");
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

    /// <summary>Whether any editor or revision is being kept out.</summary>
    public bool HasErasures => Erasures.Standing > 0;

    internal SqliteConnection Sql { get; }

    /// <summary>The free bytes of the disk that a folder is on.</summary>
    internal Func<string, long> FreeBytes { get; init; } = Disk.FreeBytes;

    internal Erasures Erasures
    {
        get => field ??= Note<Erasures>(Erasures.Note) ?? Erasures.None;
        set
        {
            field = value;
            SaveNote(Erasures.Note, value);
        }
    }

    public static string? IdOf(string path)
    {
        using Store store = new(path);
        return store.Note<string>(IdNote);
    }

    /// <summary>How many editors and revisions have been erased from the store at a path.</summary>
    public static int ErasuresOf(string path)
    {
        using Store store = new(path);
        return store.Erasures.Count;
    }

    /// <summary>Tells this store from one made in its place, whose rows would stand for other editors.</summary>
    public string Id(TimeProvider clock)
    {
        string id = Note<string>(IdNote) ?? $"{clock.GetUtcNow().UtcTicks:x}";
        SaveNote(IdNote, id);
        return id;
    }

    /// <summary>The feeds whose rows a feed may hold: itself, and the earlier ones of its lineage.</summary>
    internal long[] Ancestors(Feed feed) =>
        [.. Sql.Query<long>("SELECT id FROM feeds WHERE id = @Id OR (lineage = @Lineage AND id < @Id)", feed)];

    internal Feed? FindFeed(string key) =>
        Sql.Query<(long Id, string Origin, long ReadAt, string? Lineage)>(
                "SELECT id, origin, read_at, lineage FROM feeds WHERE key = @key",
                new { key }
            )
            .Select(row => new Feed(row.Id, key, row.Origin, row.ReadAt, row.Lineage))
            .SingleOrDefault();

    internal Feed NeededFeed(string key) =>
        FindFeed(key) ?? throw new InvalidDataException($"{Sql.DataSource} lacks a source that the run used: {key}.");

    /// <summary>Adds a feed, or notes that it has been read again.</summary>
    internal Feed TouchFeed(string key, string origin, long now, string? lineage = null)
    {
        Sql.Execute(
            "INSERT INTO feeds VALUES (NULL, @key, @origin, @now, @lineage) ON CONFLICT DO UPDATE SET read_at = @now",
            new { key, origin, now, lineage }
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
            new { key, json = Erasures.Scrubbed(key, JsonSerializer.Serialize(value)) }
        );

    public void DropNotes(string prefix) =>
        Sql.Execute("DELETE FROM notes WHERE substr(key, 1, length(@prefix)) = @prefix", new { prefix });

    public void Dispose() => Sql.Dispose();

    internal void DropNote(string key) => Sql.Execute("DELETE FROM notes WHERE key = @key", new { key });

    /// <summary>A rebuild takes a journal beside the store and a temporary copy, which may be on one disk.</summary>
    internal void CheckRoom()
    {
        const string Purpose = "Rebuilding the store";
        FileInfo file = new(Sql.DataSource);
        string temporary = ((string[])["SQLITE_TMPDIR", "TMPDIR"])
            .Select(Environment.GetEnvironmentVariable)
            .Append("/var/tmp")
            .FirstOrDefault(Directory.Exists) ?? Path.GetTempPath();
        Disk.Check(FreeBytes, file.DirectoryName!, 2 * file.Length, Purpose);
        Disk.Check(FreeBytes, temporary, file.Length, Purpose);
    }

    /// <summary>
    /// Clears the pages that earlier writes have freed. If another program has put the store into WAL mode, the old
    /// pages stay until a checkpoint, which a reader can hold up.
    /// </summary>
    internal void Rebuild()
    {
        Sql.Execute("VACUUM");
        if (Sql.ExecuteScalar<bool>("PRAGMA wal_checkpoint(TRUNCATE)"))
        {
            throw new IOException(
                $"Another program is reading {Sql.DataSource}, so what was deleted is still in the file. Close that "
                    + "program, and give the same command again."
            );
        }
    }
}

/// <summary>One file's content, or one live wiki.</summary>
/// <param name="Id">Its row.</param>
/// <param name="Key">What identifies it in any store.</param>
/// <param name="Origin">A file's name or a URL, for people.</param>
/// <param name="ReadAt">When it was last read.</param>
/// <param name="Lineage">What the versions of one file have in common.</param>
public sealed record Feed(long Id, string Key, string Origin, long ReadAt, string? Lineage)
{
    public const string LivePrefix = "live:";

    public bool IsLive => Key.StartsWith(LivePrefix, StringComparison.Ordinal);
}
