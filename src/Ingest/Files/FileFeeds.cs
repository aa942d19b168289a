namespace MbiSbm.Ingest;

/// <summary>Brings sources' files and URLs into the store, unless it has them already.</summary>
/// <param name="context">The store and the rest.</param>
/// <param name="hashOf">The hash of a file's content.</param>
internal sealed class FileFeeds(IngestContext context, Func<string, string> hashOf)
{
    public static bool IsUrl(string file) =>
        file.StartsWith("https://", StringComparison.Ordinal) || file.StartsWith("http://", StringComparison.Ordinal);

    /// <summary>
    /// A file is known by its content, and a URL by its address, since published dumps do not change.
    /// </summary>
    public string KeyOf(Source source, string file)
    {
        ReadingOptions how = source.Reading;
        string content = IsUrl(file) ? file : hashOf(file);
        return "file:" + Hashes.Of(source.Wiki.Name, content, how.Encoding, how.TimeZone, how.DateOrder, how.Columns);
    }

    public IEnumerable<FileJob> Missing(IEnumerable<Source> sources) =>
        sources
            .SelectMany(source =>
                source.Files.Select(file => new FileJob(
                    KeyOf(source, file),
                    IsUrl(file) ? file : Path.GetFileName(file),
                    file,
                    source.Wiki,
                    source.Reading
                ))
            )
            .DistinctBy(job => job.Key)
            .Where(job => context.Store.FindFeed(job.Key) is null);

    public async Task ReadAsync(IEnumerable<Source> sources)
    {
        FileJob[] jobs = [.. Missing(sources)];
        List<FileJob> elsewhere = [];
        foreach ((int done, FileJob planned) in jobs.Index())
        {
            FileJob job = IsUrl(planned.Path) ? planned with { Path = await DownloadAsync(planned) } : planned;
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

    private static void DropDownload(FileJob job)
    {
        if (IsUrl(job.Origin))
        {
            File.Delete(job.Path);
        }
    }

    private async Task<string> DownloadAsync(FileJob job)
    {
        Uri url = new(job.Path);
        string name = string.Concat(url.Segments[^1].Where(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-'));
        string path = Path.Combine(context.Scratch, $"{job.Key[^12..]}-{name}");
        Request request = new(url, WikimediaHosts.Include(url) ? Service.Wiki : Service.Other);
        return
            File.Exists(path) || await context.Web.DownloadAsync(request, path, context.Progress, context.Cancellation)
            ? path
            : throw new InvalidDataException(
                $"{url}: the server has no such file. Old dumps are removed; check the date."
            );
    }
}
