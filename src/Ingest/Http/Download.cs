using System.Net;
using System.Security.Cryptography;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>
/// Downloads one file over one connection. What has come lies beside its path with the version that it is of, so a cut
/// transfer goes on from there, in this run or the next. The file gets its name only when its size and hash are right.
/// </summary>
internal sealed class Download(Web web, RemoteFile file, string path, WebOptions options, TimeProvider clock)
{
    public Request Request { get; } = Request.ToFiles(file.Url) with { IsFile = true };

    public required Action<string, long, long> Progress { get; init; }

    private string PartPath => $"{path}.part";

    private string VersionPath => $"{path}.version";

    private string? Version => File.Exists(VersionPath) ? File.ReadAllText(VersionPath) : null;

    /// <summary>
    /// A transfer that is cut after it has brought something is no failed attempt, and goes on at once.
    /// </summary>
    public async ValueTask<Fetched> AttemptAsync(CancellationToken cancellation)
    {
        using FileStream turn = await FileLock.TakeAsync($"{path}.lock", cancellation);
        if (File.Exists(path))
        {
            return new(Version);
        }

        Fetched? fetched = null;
        using (
            FileStream part = new(PartPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0)
        )
        {
            for (long most = part.Length; fetched is null; most = part.Length)
            {
                try
                {
                    fetched = await TransferAsync(part, cancellation);
                }
                catch (FetchException error) when (error.IsTransient && part.Length > most && CanResume)
                {
                    continue;
                }
            }
        }

        return Finish(fetched);
    }

    private bool CanResume => Version?.StartsWith("W/", StringComparison.Ordinal) == false || file.Hash is not null;

    private static string? VersionOf(HttpResponseMessage response) =>
        (response.Headers.ETag is { IsWeak: false } strong ? strong.Tag : null)
        ?? response.Content.Headers.LastModified?.ToString("R")
        ?? response.Headers.ETag?.ToString();

    private async Task<Fetched> TransferAsync(FileStream part, CancellationToken cancellation)
    {
        using CancellationTokenSource idle = new(options.Timeout, clock);
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, idle.Token);
        try
        {
            using HttpResponseMessage response = await web.SendAsync(
                Request with { Headers = Headers(part.Length) },
                stop.Token
            );
            if (Outcome(response, part) is { } early)
            {
                return early;
            }

            long start = Begin(response, part);
            long? total =
                response.Content.Headers.ContentRange?.Length ?? (start + response.Content.Headers.ContentLength);
            Disk.Check(options.FreeBytes, Path.GetDirectoryName(path)!, (total ?? 0) - start, file.Name);
            await Web.CopyAsync(
                response,
                part,
                length =>
                {
                    idle.CancelAfter(options.Timeout);
                    Progress($"Downloading {file.Name} (MB)", (start + length) >> 20, (total ?? file.Size ?? 0) >> 20);
                },
                stop.Token
            );
            return part.Length < (total ?? file.Size)
                ? throw new FetchException("the download was cut", isTransient: true)
                : new(Version);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new FetchException("the download stood still", isTransient: true);
        }
    }

    private List<(string, string)> Headers(long have)
    {
        List<(string, string)> headers = have > 0 && CanResume ? [("Range", $"bytes={have}-")] : [];
        if (headers.Count > 0 && Version is { } version && !version.StartsWith("W/", StringComparison.Ordinal))
        {
            headers.Add(("If-Range", version));
        }

        if (file.Known is { } known)
        {
            headers.Add((known.EndsWith('"') ? "If-None-Match" : "If-Modified-Since", known));
        }

        return headers;
    }

    /// <summary>The end of a download whose reply brings nothing to save; null if it does.</summary>
    private Fetched? Outcome(HttpResponseMessage response, FileStream part)
    {
        if (
            response.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable
            && response.Content.Headers.ContentRange?.Length != part.Length
        )
        {
            part.SetLength(0);
            throw new FetchException("the server refuses to go on", isTransient: true);
        }

        bool isPage = file.Url.Query.Length > 0 || file.Url.AbsolutePath.Contains(".htm", StringComparison.Ordinal);
        return response.StatusCode switch
        {
            HttpStatusCode.NotFound => new(null, IsMissing: true),
            HttpStatusCode.RequestedRangeNotSatisfiable => new(Version),
            HttpStatusCode.NotModified => new(file.Known, IsUnchanged: true),
            _ when file.Known is not null && VersionOf(response) == file.Known => new(file.Known, IsUnchanged: true),
            _ when response.Content.Headers.ContentType?.MediaType == "text/html" && !isPage =>
                throw new FetchException("a web page came in place of the file", isTransient: true),
            _ => null,
        };
    }

    /// <summary>Moves to where the reply starts, and returns that place.</summary>
    private long Begin(HttpResponseMessage response, FileStream part)
    {
        bool goesOn = response.StatusCode == HttpStatusCode.PartialContent;
        long start = goesOn ? response.Content.Headers.ContentRange?.From ?? long.MaxValue : 0;
        if (start > part.Length || (goesOn && VersionOf(response) is { } now && Version is { } before && now != before))
        {
            part.SetLength(0);
            throw new FetchException("the server sent another part than was asked for", isTransient: true);
        }

        part.SetLength(part.Position = start);
        if (!goesOn)
        {
            File.Delete(VersionPath);
            if (VersionOf(response) is { } version)
            {
                File.WriteAllText(VersionPath, version);
            }
        }

        return start;
    }

    private Fetched Finish(Fetched fetched)
    {
        string? fault = fetched.IsMissing || fetched.IsUnchanged ? null : Fault();
        if (fault is not null || fetched.IsMissing || fetched.IsUnchanged)
        {
            File.Delete(PartPath);
            File.Delete(VersionPath);
            return fault is null
                ? fetched
                : throw new FetchException(
                    $"{file.Name}: {fault}, so it was not read. Run again, or use another mirror."
                );
        }

        File.Move(PartPath, path, overwrite: true);
        return fetched;
    }

    private string? Fault()
    {
        using FileStream content = new(PartPath, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 20);
        HashAlgorithmName kind = file.Hash?.Length switch
        {
            32 => HashAlgorithmName.MD5,
            40 => HashAlgorithmName.SHA1,
            _ => HashAlgorithmName.SHA256,
        };
        return file.Size is { } size && size != content.Length
                ? $"it has {content.Length} bytes, not the published {size}"
            : file.Hash is { } hash
            && !Convert
                .ToHexString(Digests.Of(kind, content))
                .Equals(hash, StringComparison.OrdinalIgnoreCase)
                ? $"its {kind.Name} hash is not the published one"
            : null;
    }
}
