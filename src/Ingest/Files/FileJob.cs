using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>The reading of one file into a store, whole or not at all.</summary>
/// <param name="Key">The feed's key.</param>
/// <param name="Origin">The file's name or URL.</param>
/// <param name="Path">Where the file is.</param>
/// <param name="Wiki">The wiki that it is from.</param>
/// <param name="Options">How to read it.</param>
public sealed record FileJob(string Key, string Origin, string Path, Wiki Wiki, ReadingOptions Options)
{
    /// <summary>What it has in common with other versions of the file.</summary>
    public string? Lineage { get; init; }

    /// <summary>Whether its source has other files.</summary>
    public bool IsOneOfSeveral { get; init; }

    /// <summary>A folder for work files.</summary>
    public string? Scratch { get; init; }

    internal static FileNotes NotesOf(Store store, string key) => store.Note<FileNotes>($"feed:{key}") ?? new([], []);

    public bool IsIn(Store store) => store.FindFeed(Key) is not null;

    public void Run(Store store, long now, Action<double> progress, CancellationToken cancellation)
    {
        FileReading file = new(Path, Wiki, Options)
        {
            Progress = progress,
            Name = System.IO.Path.GetFileName(Origin.Split('?')[0] is { } url && Source.IsUrl(url) ? url : Origin),
            IsOneOfSeveral = IsOneOfSeveral,
            Scratch = Scratch,
        };
        Save(store, now, HistoryFile.Read(file), file.Notes, cancellation);
    }

    /// <summary>Takes the result over from a store in which the job has run.</summary>
    public void Merge(Store store, string partPath, long now, CancellationToken cancellation)
    {
        using Store part = new(partPath);
        Feed feed = part.FindFeed(Key) ?? throw new IOException($"{partPath} does not hold {Origin}.");
        Save(store, now, Stored(part, feed), NotesOf(part, Key), cancellation);
    }

    private static IEnumerable<Revision> Stored(Store part, Feed feed)
    {
        using Statement rows = new(
            part,
            """
            SELECT r.page, nullif(ltrim(p.key, '#'), p.key), n.title, n.namespace, r.id, r.time, r.kind, e.name, r.line,
                r.minor, r.text
            FROM revisions r CROSS JOIN pages p ON p.id = r.page
            CROSS JOIN page_names n ON (n.feed, n.page) = (r.feed, r.page) CROSS JOIN editors e ON e.id = r.editor
            WHERE r.feed = ?
            """
        );
        rows.Bind(1, feed.Id);
        long row = 0;
        WikiPage? page = null;
        while (rows.Step())
        {
            if (page is null || row != rows.Integer(0))
            {
                row = rows.Integer(0);
                page = new(rows.IntegerOrNull(1), rows.Text(2), (int?)rows.IntegerOrNull(3));
            }

            Editor editor = new((EditorKind)rows.Integer(6), rows.Text(7));
            yield return new(page, rows.Integer(4), rows.IntegerOrNull(5), editor, rows.Integer(8))
            {
                IsMinor = rows.Integer(9) > 0 ? rows.Integer(9) == 2 : null,
                Text = (int)rows.Integer(10),
            };
        }
    }

    private void Save(
        Store store,
        long now,
        IEnumerable<Revision> revisions,
        FileNotes notes,
        CancellationToken cancellation
    )
    {
        using SqliteTransaction transaction = store.Sql.BeginTransaction();
        RevisionWriter.Write(
            store,
            Wiki,
            store.TouchFeed(Key, Origin, now, Lineage),
            ReadAhead
                .Of(Recheck.Without(store.Erasures.WithdrawnFrom(Wiki.Name), revisions).Chunk(1024))
                .SelectMany(batch =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    return batch;
                })
        );
        store.SaveNote($"feed:{Key}", notes);
        transaction.Commit();
    }
}
