using Dapper;

namespace MbiSbm.Ingest;

/// <summary>A source's files: paths and URLs as it lists them, and those of its dump.</summary>
internal sealed record SourceFiles(Source Source, IReadOnlyList<RemoteFile> OfDump)
{
    public IEnumerable<(string Origin, RemoteFile? Remote)> All =>
        Source
            .Files.Select(file => (file, Source.IsUrl(file) ? new RemoteFile(new(file)) : null))
            .Concat(OfDump.Select(file => (file.Url.AbsoluteUri, (RemoteFile?)file)));
}

/// <summary>Brings sources' files and URLs into the store, unless it has them already.</summary>
/// <param name="context">The store and the rest.</param>
/// <param name="hashOf">The hash of a file's content.</param>
internal sealed class FileFeeds(IngestContext context, Func<string, string> hashOf)
{
    /// <summary>
    /// Raised whenever a reader is mended so that it reads some file otherwise. Stored files are then read again.
    /// </summary>
    public const int ReaderVersion = 5;

    /// <summary>
    /// The store's bytes for each byte of a download, as the benchmarks find them for stubs. Other kinds take less.
    /// </summary>
    private const double StoreShare = 0.4;

    private readonly List<FileJob> _elsewhere = [];

    /// <summary>
    /// The bytes that reading some downloads takes: the largest of them, and what the store grows by.
    /// </summary>
    /// <param name="files">The downloads.</param>
    /// <param name="areKept">Whether all are downloaded before any is read, as on a cluster.</param>
    public static long DiskFor(IReadOnlyList<RemoteFile> files, bool areKept)
    {
        long[] sizes = [0, .. files.Select(file => file.Size ?? 0)];
        double stored = files.Sum(file => file.Name.EndsWith(".gz", StringComparison.Ordinal) ? file.Size ?? 0 : 0);
        return (areKept ? sizes.Sum() : sizes.Max()) + (long)(StoreShare * stored);
    }

    /// <summary>
    /// The files that the store lacks, as far as can be told without asking a server. A local one is null.
    /// </summary>
    public List<RemoteFile?> Missing(IEnumerable<SourceFiles> sources) =>
        [
            .. sources
                .SelectMany(source =>
                    source.All.Select(file =>
                        (file.Remote, Job: JobOf(source.Source, file.Origin, VersionOf(file.Origin, file.Remote)))
                    )
                )
                .DistinctBy(file => file.Job.Key)
                .Where(file => !file.Job.IsIn(context.Store))
                .Select(file => file.Remote),
        ];

    /// <summary>Returns the keys of each source's feeds.</summary>
    public async Task<List<string[]>> ReadAsync(IReadOnlyList<SourceFiles> sources)
    {
        CheckDisk([.. Missing(sources).OfType<RemoteFile>()]);
        List<string[]> keys = [];
        int done = 0;
        int all = sources.Sum(source => source.All.Count());
        foreach (SourceFiles source in sources)
        {
            List<string> own = [];
            foreach ((string origin, RemoteFile? remote) in source.All)
            {
                own.Add(
                    remote is null
                        ? Read(JobOf(source.Source, origin, null))
                        : await FetchAsync(source.Source, origin, remote)
                );
                context.Progress("Reading files", ++done, all);
            }

            keys.Add([.. own.Distinct()]);
        }

        foreach (
            (FileJob job, string part) in _elsewhere.Zip(
                _elsewhere.Count == 0 ? [] : await context.ReadElsewhere!(_elsewhere)
            )
        )
        {
            job.Merge(context.Store, part, context.Now, context.Cancellation);
        }

        if (Directory.Exists(context.Downloads))
        {
            Directory.Delete(context.Downloads, recursive: true);
        }

        return keys;
    }

    private static string NoteOf(string url) => $"url:{Hashes.Of(url)}";

    /// <summary>A published hash, or else what the server last called the file.</summary>
    private string? VersionOf(string origin, RemoteFile? remote) =>
        remote is null
            ? null
            : remote.Hash ?? (Source.IsChangeable(origin) ? context.Store.Note<string>(NoteOf(origin)) : null);

    /// <summary>
    /// A file is known by its content, and a URL by its address and version. So is all that decides how it is read.
    /// </summary>
    private FileJob JobOf(Source source, string origin, string? version)
    {
        Wiki wiki = source.Wiki;
        bool isUrl = Source.IsUrl(origin);
        object how = new
        {
            wiki.Name,
            wiki.IsCaseSensitive,
            wiki.AccountScope,
            wiki.Language,
            wiki.Database,
            source.Reading,
            context.Store.Erasures.Restored,
        };
        string key = "file:" + Hashes.Of(isUrl ? origin + version : hashOf(origin), how, ReaderVersion);
        string name = isUrl ? origin : Path.GetFileName(origin);

        // Where a file's name is its page's title, the same content under another name is another page.
        string? before = FileJob.NotesOf(context.Store, key).TitledBy ?? _elsewhere.Find(job => job.Key == key)?.Origin;
        return new(
            isUrl || (before ?? name) == name ? key : "file:" + Hashes.Of(key, name),
            name,
            origin,
            wiki,
            source.Reading
        )
        {
            IsOneOfSeveral = source.Files.Count > 1,
            Scratch = context.Scratch,
            Lineage = Hashes.Of(wiki.Name, origin)[..32],
        };
    }

    private void CheckDisk(RemoteFile[] files)
    {
        if (files.Sum(file => file.Size ?? 0) > 0 && !context.Web.IsOffline)
        {
            long there = Directory.Exists(context.Downloads)
                ? new DirectoryInfo(context.Downloads).GetFiles().Sum(file => file.Length)
                : 0;
            long needed = DiskFor(files, areKept: context.ReadElsewhere is not null);
            context.Web.CheckDisk(context.Downloads, needed - there, "Reading the dump");
        }
    }

    private string Read(FileJob job)
    {
        if (job.IsIn(context.Store) || _elsewhere.Exists(other => other.Key == job.Key))
        {
            return job.Key;
        }

        if (context.ReadElsewhere is not null)
        {
            _elsewhere.Add(job);
            return job.Key;
        }

        void Report(double share) =>
            context.Progress($"Reading {Path.GetFileName(job.Origin)}", (long)(share * 100), 100);
        job.Run(context.Store, context.Now, Report, context.Cancellation);
        return job.Key;
    }

    private async Task<string> FetchAsync(Source source, string origin, RemoteFile file)
    {
        string? version = VersionOf(origin, file);
        FileJob job = JobOf(source, origin, version);
        bool mayChange = file.Hash is null && Source.IsChangeable(origin);
        if (job.IsIn(context.Store) && (!mayChange || version is null || context.Web.IsOffline))
        {
            return job.Key;
        }

        string plain = string.Concat(file.Name.Where(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-'));
        string path = Path.Combine(context.Downloads, $"{job.Lineage![..12]}-{plain}");
        Fetched fetched;
        try
        {
            fetched = await context.Web.DownloadAsync(
                file with { Known = job.IsIn(context.Store) ? version : null },
                path,
                context.Progress,
                context.Cancellation
            );
        }
        catch (FetchException) when (context.Web.IsOffline && Earlier(job) is not null)
        {
            fetched = new(null, IsMissing: true);
        }

        if (fetched.IsMissing)
        {
            string earlier =
                Earlier(job)
                ?? throw new InvalidDataException(
                    $"{origin}: the server has no such file. Old dumps are removed; check the date."
                );
            context.Warn($"{origin} cannot be fetched again, so it is taken as it was read before.");
            return earlier;
        }

        job = (mayChange ? JobOf(source, origin, fetched.Version) : job) with { Path = path };
        if (mayChange)
        {
            context.Store.SaveNote(NoteOf(origin), fetched.Version);
        }

        return ReadDownload(job);
    }

    /// <summary>A download that cannot be read is deleted too, or no later run would fetch it again.</summary>
    private string ReadDownload(FileJob job)
    {
        try
        {
            Read(job);
        }
        catch (InvalidDataException)
        {
            File.Delete(job.Path);
            throw;
        }

        if (!_elsewhere.Exists(other => other.Path == job.Path))
        {
            File.Delete(job.Path);
        }

        return job.Key;
    }

    /// <summary>The key of the last reading of a URL, by an older version or with other settings.</summary>
    private string? Earlier(FileJob job) =>
        context.Store.Sql.ExecuteScalar<string>(
            """
            SELECT key FROM feeds f WHERE origin = @Origin AND (lineage = @Lineage OR lineage IS NULL AND @Name =
                (SELECT wiki FROM page_names JOIN pages ON pages.id = page WHERE feed = f.id)) ORDER BY id DESC
            """,
            new { job.Origin, job.Lineage, job.Wiki.Name }
        );
}
