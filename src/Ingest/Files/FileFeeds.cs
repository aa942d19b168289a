using Dapper;

namespace MbiSbm.Ingest;

/// <summary>Brings sources' files and URLs into the store, unless it has them already.</summary>
/// <param name="context">The store and the rest.</param>
/// <param name="hashOf">The hash of a file's content.</param>
internal sealed class FileFeeds(IngestContext context, Func<string, string> hashOf)
{
    /// <summary>
    /// Raised whenever a reader is mended so that it reads some file otherwise. Stored files are then read again.
    /// </summary>
    public const int ReaderVersion = 2;

    /// <summary>For a URL that cannot be fetched again, the key of its earlier reading.</summary>
    private readonly Dictionary<string, string> _standIns = [];

    /// <summary>
    /// A file is known by its content, and a URL by its address, since published dumps do not change. All that decides
    /// how it is read is part of its key too.
    /// </summary>
    public string KeyOf(Source source, string file)
    {
        string key = "file:" + Hashes.Of(ContentOf(file), HowRead(source), ReaderVersion);
        return _standIns.GetValueOrDefault(key, key);
    }

    public IEnumerable<FileJob> Missing(IEnumerable<Source> sources) =>
        sources
            .SelectMany(source =>
                source.Files.Select(file => new FileJob(
                    KeyOf(source, file),
                    Source.IsUrl(file) ? file : Path.GetFileName(file),
                    file,
                    source.Wiki,
                    source.Reading
                )
                {
                    Lineage = Hashes.Of(source.Wiki.Name, file)[..32],
                })
            )
            .DistinctBy(job => job.Key)
            .Where(job => context.Store.FindFeed(job.Key) is null);

    public async Task ReadAsync(IEnumerable<Source> sources)
    {
        FileJob[] jobs = [.. Missing(sources)];
        List<FileJob> elsewhere = [];
        foreach ((int done, FileJob planned) in jobs.Index())
        {
            if ((Source.IsUrl(planned.Path) ? await FetchedAsync(planned) : planned) is not { } job)
            {
                continue;
            }

            if (context.ReadElsewhere is not null)
            {
                elsewhere.Add(job);
                continue;
            }

            void Report(double share) =>
                context.Progress($"Reading {Path.GetFileName(job.Origin)}", (long)(share * 100), 100);
            job.Run(context.Store, context.Now, Report, context.Cancellation);
            context.Progress("Reading files", done + 1, jobs.Length);
            DropDownload(job);
        }

        foreach (
            (FileJob job, string part) in elsewhere.Zip(
                elsewhere.Count == 0 ? [] : await context.ReadElsewhere!(elsewhere)
            )
        )
        {
            job.Merge(context.Store, part, context.Now, context.Cancellation);
            DropDownload(job);
        }
    }

    private static object HowRead(Source source) =>
        new
        {
            source.Wiki.Name,
            source.Wiki.IsCaseSensitive,
            source.Wiki.AccountScope,
            source.Wiki.Language,
            source.Wiki.Database,
            source.Reading,
        };

    private string ContentOf(string file) => Source.IsUrl(file) ? file : hashOf(file);

    /// <summary>Null if the file is gone and an earlier reading of it stands in, since old dumps are removed.</summary>
    private async Task<FileJob?> FetchedAsync(FileJob job)
    {
        try
        {
            return job with { Path = await DownloadAsync(job) };
        }
        catch (Exception error) when (error is FetchException or InvalidDataException && Earlier(job) is { } earlier)
        {
            context.Warn(
                $"{job.Origin} cannot be fetched again, so it is taken as it was read before, by an older version or "
                    + "with other settings."
            );
            _standIns[job.Key] = earlier;
            return null;
        }
    }

    private string? Earlier(FileJob job) =>
        context.Store.Sql.ExecuteScalar<string>(
            """
            SELECT key FROM feeds f WHERE origin = @Origin AND (lineage = @Lineage OR lineage IS NULL AND @Name =
                (SELECT wiki FROM page_names JOIN pages ON pages.id = page WHERE feed = f.id)) ORDER BY id DESC
            """,
            new
            {
                job.Origin,
                job.Lineage,
                job.Wiki.Name,
            }
        );

    private static void DropDownload(FileJob job)
    {
        if (Source.IsUrl(job.Origin))
        {
            File.Delete(job.Path);
        }
    }

    private async Task<string> DownloadAsync(FileJob job)
    {
        Uri url = new(job.Path);
        string name = string.Concat(url.Segments[^1].Where(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-'));
        string path = Path.Combine(context.Downloads, $"{job.Key[^12..]}-{name}");
        return File.Exists(path) || await context.Web.DownloadAsync(url, path, context.Progress, context.Cancellation)
            ? path
            : throw new InvalidDataException(
                $"{url}: the server has no such file. Old dumps are removed; check the date."
            );
    }
}
