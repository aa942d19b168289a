using System.Net;
using System.Text;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>The way to every outside service. Requests are made one at a time.</summary>
/// <param name="options">Who is asking.</param>
/// <param name="clock">The time.</param>
/// <param name="random">The source of jitter.</param>
/// <param name="transport">What carries the requests, if not sockets.</param>
public sealed class Web(WebOptions options, TimeProvider clock, Random random, HttpMessageHandler? transport = null)
    : IDisposable
{
    private const int MostRedirects = 8;

    private readonly Resilience _resilience = new(options, clock, random);
    private readonly Identity _identity = new(options);
    private readonly Lazy<HttpMessageInvoker> _client = new(() =>
        new(
            transport
                ?? new SocketsHttpHandler
                {
                    AllowAutoRedirect = false,
                    AutomaticDecompression = DecompressionMethods.GZip,
                }
        )
    );

    public bool IsOffline => options.Offline;

    /// <summary>Told of a long wait that a server asked for.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>
    /// Fetches a reply and reads it. A reply that cannot be read is asked for again, like any other fault.
    /// </summary>
    internal Task<T> FetchAsync<T>(Request request, Func<Reply, T> read, CancellationToken cancellation) =>
        _resilience.RunAsync(
            request,
            options.Timeout * request.Patience,
            async attempt =>
            {
                using HttpResponseMessage response = await SendAsync(request, attempt);
                using MemoryStream body = new();
                await CopyAsync(response, body, length => CheckSize(request, length, response), attempt);
                try
                {
                    return read(new(response.StatusCode == HttpStatusCode.NotFound, response.Headers, body.ToArray()));
                }
                catch (Exception error) when (Json.IsMalformed(error))
                {
                    throw new FetchException(
                        "the reply is cut, or is not what this service sends",
                        isTransient: true,
                        error
                    );
                }
            },
            cancellation
        );

    /// <summary>Saves a file whole or not at all. False if the server has no such file.</summary>
    public Task<bool> DownloadAsync(
        Uri url,
        string path,
        Action<string, long, long> progress,
        CancellationToken cancellation
    ) =>
        DownloadAsync(
            new Request(url, WikimediaHosts.Include(url) ? Service.Wiki : Service.Other),
            path,
            progress,
            cancellation
        );

    internal Task<bool> DownloadAsync(
        Request request,
        string path,
        Action<string, long, long> progress,
        CancellationToken cancellation
    ) =>
        _resilience.RunAsync(
            request,
            timeout: null,
            async attempt =>
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                string part = $"{path}.{Environment.ProcessId}.part";
                using CancellationTokenSource idle = new(options.Timeout, clock);
                using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(
                    attempt,
                    idle.Token
                );
                try
                {
                    using HttpResponseMessage response = await SendAsync(
                        request with
                        {
                            MayBeMissing = true,
                        },
                        stop.Token
                    );
                    if (response.StatusCode == HttpStatusCode.NotFound)
                    {
                        return false;
                    }

                    await SaveAsync(
                        response,
                        part,
                        length =>
                        {
                            idle.CancelAfter(options.Timeout);
                            progress(
                                $"Downloading {request.Url.Segments[^1]} (MB)",
                                length >> 20,
                                response.Content.Headers.ContentLength >> 20 ?? 0
                            );
                        },
                        stop.Token
                    );
                    File.Move(part, path, overwrite: true);
                    return true;
                }
                catch (OperationCanceledException) when (!attempt.IsCancellationRequested)
                {
                    throw new FetchException("the download stood still", isTransient: true);
                }
                finally
                {
                    File.Delete(part);
                }
            },
            cancellation
        );

    /// <summary>Makes no request to a service for as long as it asked.</summary>
    internal void Hold(Request request, TimeSpan wait)
    {
        if (wait > TimeSpan.FromMinutes(1))
        {
            Warn($"{request.Url.Host} asks for a pause of {wait.TotalSeconds:0} s. Waiting.");
        }

        _resilience.PacerOf(request).Hold(wait);
    }

    public void Dispose()
    {
        if (_client.IsValueCreated)
        {
            _client.Value.Dispose();
        }
    }

    private static void CheckSize(Request request, long length, HttpResponseMessage response)
    {
        if (Math.Max(length, response.Content.Headers.ContentLength ?? 0) > Limits.DocumentBytes)
        {
            throw new FetchException(
                $"{request.Place}: the reply is past the limit of {Limits.DocumentBytes >> 20} MB."
            );
        }
    }

    private static async Task SaveAsync(
        HttpResponseMessage response,
        string path,
        Action<long> onRead,
        CancellationToken stop
    )
    {
        bool isPage =
            response.RequestMessage?.RequestUri is { } url
            && (url.Query.Length > 0 || url.AbsolutePath.Contains(".htm", StringComparison.Ordinal));
        if (response.Content.Headers.ContentType?.MediaType == "text/html" && !isPage)
        {
            throw new FetchException("a web page came in place of the file", isTransient: true);
        }

        await using FileStream file = File.Create(path);
        await CopyAsync(response, file, onRead, stop);
    }

    /// <summary>
    /// A fault in reading is the server's and may pass. One in writing, such as a full disk, is ours.
    /// </summary>
    private static async Task CopyAsync(
        HttpResponseMessage response,
        Stream target,
        Action<long> onRead,
        CancellationToken stop
    )
    {
        await using Stream body = await response.Content.ReadAsStreamAsync(stop);
        byte[] buffer = new byte[1 << 16];
        for ((long length, int read) = (0, 1); read > 0; length += read)
        {
            onRead(length);
            try
            {
                read = await body.ReadAsync(buffer, stop);
            }
            catch (Exception error) when (error is IOException or InvalidDataException)
            {
                throw new FetchException("the reply was cut", isTransient: true, error);
            }

            target.Write(buffer, 0, read);
        }
    }

    private async Task<HttpResponseMessage> SendAsync(Request request, CancellationToken stop)
    {
        if (options.Offline)
        {
            throw new FetchException($"{request.Place} is needed, and the run is --offline. Run once without it.");
        }

        Uri url = request.Url;
        for (int redirects = 0; redirects <= MostRedirects; redirects++)
        {
            using HttpRequestMessage message = Message(request, url);
            HttpResponseMessage response = await _client.Value.SendAsync(message, stop);
            int status = (int)response.StatusCode;
            if (response.Headers.RetryAfter is { } after)
            {
                Hold(request, after.Delta ?? after.Date!.Value - (response.Headers.Date ?? clock.GetUtcNow()));
            }

            if (request.Service == Service.IpApi && IpApi.Pause(new(false, response.Headers, [])) is { } pause)
            {
                Hold(request, pause);
            }

            if (status == 200 || (status == 404 && request.MayBeMissing))
            {
                return response;
            }

            response.Dispose();
            url =
                status is >= 300 and < 400 && response.Headers.Location is { } location
                    ? Redirected(request, url, location)
                : status is 408 or 429 or >= 500 ? throw new FetchException($"HTTP {status}", isTransient: true)
                : throw new FetchException(
                    $"{request.Place}: HTTP {status}. Check the address, and that you have access."
                );
        }

        throw new FetchException($"{request.Place}: the redirects do not end.");
    }

    /// <summary>
    /// A server may not lower the security, send addresses on to another host, or point at this machine.
    /// </summary>
    private static Uri Redirected(Request request, Uri from, Uri location) =>
        Uri.TryCreate(from, location, out Uri? to)
        && (to.Scheme == Uri.UriSchemeHttps || to.Scheme == from.Scheme)
        && (from.IsLoopback || !to.IsLoopback)
        && (request.Body is null || to.Host == from.Host)
            ? to
            : throw new FetchException(
                $"{request.Place}: its redirect to {Table.Quote(location.OriginalString)} is refused."
            );

    private HttpRequestMessage Message(Request request, Uri url)
    {
        HttpRequestMessage message = new(request.Body is null ? HttpMethod.Get : HttpMethod.Post, url);
        message.Content = request.Body is null
            ? null
            : new StringContent(request.Body, Encoding.UTF8, "application/json");
        message.Headers.TryAddWithoutValidation("User-Agent", _identity.UserAgent(request));
        message.Headers.TryAddWithoutValidation("Accept", request.Accept ?? "*/*");
        message.Headers.Authorization = _identity.Token(request, url) is { Length: > 0 } token
            ? new("Bearer", token)
            : null;
        return message;
    }
}
