using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>
/// A stand-in for a mirror of the dumps, with listings as nginx writes them. It cuts each transfer at 40% of its file.
/// </summary>
internal sealed class DumpServer : IDisposable
{
    /// <summary>They run from 2016 into 2018.</summary>
    public static readonly Edit[] Edits = History.Generate(2400, pagesEach: 30, usersEach: 60);

    private readonly LocalServer _server;
    private long _sent;

    public DumpServer()
    {
        _server = new(AnswerAsync);
        var halves = Edits
            .ToLookup(edit => edit.PageId % 2)
            .Select(half => Encoding.UTF8.GetBytes(History.Xml(half)))
            .ToArray();
        var stubs = halves
            .Select(
                (half, at) =>
                    Add($"enwiki/20190101/enwiki-20190101-stub-meta-history{at + 1}.xml.gz", Packed.Gzip(half))
            )
            .ToArray();
        var files = stubs.ToDictionary(
            path => Path.GetFileName(path),
            path => new
            {
                size = Files[path].Length,
                url = $"/{path}",
                sha1 = Hash(path, HashAlgorithmName.SHA1),
            }
        );
        Add(
            "enwiki/20190101/dumpstatus.json",
            JsonSerializer.SerializeToUtf8Bytes(new { jobs = new { xmlstubsdump = new { status = "done", files } } })
        );
        Add("enwiki/20190120/dumpstatus.json", """{"jobs":{"xmlstubsdump":{"status":"in-progress"}}}"""u8.ToArray());
        foreach (var year in Edits.GroupBy(edit => edit.Time.Year))
        {
            Add(
                $"other/mediawiki_history/2018-12/enwiki/2018-12.enwiki.{year.Key}.tsv.bz2",
                Packed.Bzip2(Encoding.UTF8.GetBytes(History.Tsv(year)))
            );
        }

        Add("other/mediawiki_history/2019-01/enwiki/2019-01.enwiki.2016.tsv.bz2", [1]);
        const string Content = "other/mediawiki_content_history/enwiki";
        var parts = halves
            .Select(
                (half, at) =>
                    Add($"{Content}/2019-01-01/xml/bzip2/enwiki-2019-01-01-p{at}p9.xml.bz2", Packed.Bzip2(half))
            )
            .ToArray();
        Add(
            $"{Content}/2019-01-01/xml/bzip2/SHA256SUMS",
            Encoding.UTF8.GetBytes(
                string.Concat(
                    parts.Select(path => $"{Hash(path, HashAlgorithmName.SHA256)}  {Path.GetFileName(path)}\n")
                )
            )
        );
        Add($"{Content}/2019-02-01/xml/bzip2/enwiki-2019-02-01-p1p9.xml.bz2", [1]);
    }

    public Dictionary<string, byte[]> Files { get; } = [];

    public string Url => $"{_server.Url}/mirror";

    /// <summary>The bytes of dump files that were sent.</summary>
    public long Sent => Interlocked.Read(ref _sent);

    /// <summary>The bytes of the dump files that were asked for, each once.</summary>
    public long Asked => _server.Requests.Distinct().Where(IsDump).Sum(path => Files[path["/mirror/".Length..]].Length);

    /// <summary>Called before each transfer.</summary>
    public Func<Task> Before { get; set; } = () => Task.CompletedTask;

    public string Add(string path, byte[] content)
    {
        Files[path] = content;
        return path;
    }

    public void Dispose() => _server.Dispose();

    private static bool IsDump(string path) => Path.GetExtension(path) is ".gz" or ".bz2" or ".7z";

    private string Hash(string path, HashAlgorithmName kind) =>
        Convert.ToHexStringLower(CryptographicOperations.HashData(kind, Files[path]));

    private async Task AnswerAsync(HttpContext context)
    {
        var path = context.Request.Path.Value!["/mirror/".Length..];
        if (Files.TryGetValue(path, out var content))
        {
            await (IsDump(path) ? TransferAsync(context, path) : context.Response.Body.WriteAsync(content).AsTask());
            return;
        }

        var entries = Files
            .Where(file => file.Key.StartsWith(path, StringComparison.Ordinal))
            .Select(file =>
                file.Key[path.Length..].Split('/') is [var folder, _, ..]
                    ? ($"{folder}/", "-")
                    : (file.Key[path.Length..], $"{file.Value.Length}")
            )
            .Distinct()
            .ToArray();
        context.Response.StatusCode = entries.Length == 0 ? 404 : 200;
        var lines = entries.Select(one => $"<a href=\"{one.Item1}\">{one.Item1}</a>  02-Jan-2019 09:15  {one.Item2}");
        await context.Response.WriteAsync($"<pre><a href=\"../\">../</a>\r\n{string.Join("\r\n", lines)}\r\n</pre>");
    }

    private async Task TransferAsync(HttpContext context, string path)
    {
        await Before();
        var (content, tag, asked) = (
            Files[path],
            $"\"{Hash(path, HashAlgorithmName.SHA256)[..8]}\"",
            context.Request.Headers
        );
        context.Response.Headers.ETag = tag;
        if (asked.IfNoneMatch == tag)
        {
            context.Response.StatusCode = 304;
            return;
        }

        var start = asked.IfRange == tag ? int.Parse(asked.Range.ToString()[6..^1]) : 0;
        context.Response.StatusCode = start > 0 ? 206 : 200;
        context.Response.Headers.ContentRange =
            start > 0 ? $"bytes {start}-{content.Length - 1}/{content.Length}" : default;
        context.Response.ContentLength = content.Length - start;
        var count = Math.Min(content.Length - start, (content.Length * 2 / 5) + 1);
        if (!context.RequestAborted.IsCancellationRequested)
        {
            // Kestrel closes the connection after a reply that is shorter than it claims.
            Interlocked.Add(ref _sent, count);
            await context.Response.Body.WriteAsync(content.AsMemory(start, count));
        }
    }
}
