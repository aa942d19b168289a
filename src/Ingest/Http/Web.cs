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
    private readonly Refusals _refusals = new(options);

    /// <summary>For replies, and for files, whose bytes must come as they are for a range to mean anything.</summary>
    private readonly Lazy<HttpMessageInvoker>[] _clients = Array.ConvertAll(
        [DecompressionMethods.GZip, DecompressionMethods.None],
        (DecompressionMethods packing) =>
            new Lazy<HttpMessageInvoker>(() =>
                new(transport ?? new SocketsHttpHandler { AllowAutoRedirect = false, AutomaticDecompression = packing })
            )
    );

    public bool IsOffline => options.Offline;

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
                        isTransient: !request.MayBeTooLarge,
                        error
                    )
                    {
                        IsTooLarge = request.MayBeTooLarge,
                    };
                }
            },
            cancellation
        );

    /// <summary>Saves a file whole or not at all. False if the server has no such file.</summary>
    public async Task<bool> DownloadAsync(
        Uri url,
        string path,
        Action<string, long, long> progress,
        CancellationToken cancellation
    ) => await DownloadAsync(new RemoteFile(url), path, progress, cancellation) is not Fetched { IsMissing: true };

    internal Task<Fetched> DownloadAsync(
        RemoteFile file,
        string path,
        Action<string, long, long> progress,
        CancellationToken cancellation
    )
    {
        Download download = new(this, file, path, options, clock) { Progress = progress };
        return _resilience.RunAsync(download.Request, timeout: null, download.AttemptAsync, cancellation);
    }

    /// <summary>Asks for a file's first byte.</summary>
    internal Task<bool> ExistsAsync(Uri url, CancellationToken cancellation)
    {
        Request request = Request.ToFiles(url) with { IsFile = true, Headers = [("Range", "bytes=0-0")] };
        return _resilience.RunAsync(
            request,
            options.Timeout,
            async attempt =>
            {
                using HttpResponseMessage response = await SendAsync(request, attempt);
                return response.IsSuccessStatusCode;
            },
            cancellation
        );
    }

    /// <summary>What a wiki is told, if the contact is of a form that Wikimedia recognises.</summary>
    internal string UserAgentFor(Uri wiki) =>
        new Identity(options with { Warn = problem => throw new InvalidDataException(problem) }).UserAgent(
            new(wiki, Service.Wiki)
        );

    internal void CheckDisk(string folder, long bytes, string purpose) =>
        Disk.Check(options.FreeBytes, folder, bytes, purpose);

    /// <summary>Makes no request to a service for as long as it asked.</summary>
    internal void Hold(Request request, TimeSpan wait)
    {
        if (wait > TimeSpan.FromSeconds(10))
        {
            options.Warn($"{request.Url.Host} asks for a pause of {wait.TotalSeconds:0} s. Waiting.");
        }

        _resilience.PacerOf(request).Hold(wait);
    }

    public void Dispose()
    {
        foreach (Lazy<HttpMessageInvoker> client in _clients.Where(client => client.IsValueCreated))
        {
            client.Value.Dispose();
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

    /// <summary>
    /// A fault in reading is the server's and may pass. One in writing, such as a full disk, is ours.
    /// </summary>
    internal static async Task CopyAsync(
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

    internal async Task<HttpResponseMessage> SendAsync(Request request, CancellationToken stop)
    {
        if (options.Offline)
        {
            throw new FetchException($"{request.Place} is needed, and the run is --offline. Run once without it.");
        }

        _refusals.ThrowIfBlocked(request);
        Uri url = request.Url;
        for (int redirects = 0; redirects <= MostRedirects; redirects++)
        {
            using HttpRequestMessage message = Message(request, url);
            HttpResponseMessage response = await _clients[request.IsFile ? 1 : 0].Value.SendAsync(message, stop);
            int status = (int)response.StatusCode;
            _refusals.Note(request, status);
            if (response.Headers.RetryAfter is { } after)
            {
                Hold(request, after.Delta ?? after.Date!.Value - (response.Headers.Date ?? clock.GetUtcNow()));
            }

            if (request.Service == Service.IpApi && IpApi.Pause(new(false, response.Headers, [])) is { } pause)
            {
                Hold(request, pause);
            }

            if (
                status == 200
                || (status == 404 && request.MayBeMissing)
                || (request.IsFile && status is 206 or 304 or 416)
            )
            {
                return response;
            }

            response.Dispose();
            _refusals.ThrowIfBlocked(request);
            if (status == 429)
            {
                _resilience.PacerOf(request).SlowDown();
            }

            url =
                status is >= 300 and < 400 && response.Headers.Location is { } location
                    ? Redirected(request, url, location)
                : status is 500 or 504 && request.MayBeTooLarge
                    ? throw new FetchException($"HTTP {status}") { IsTooLarge = true }
                : status == 429 ? throw new FetchException(_refusals.TooMany(request), isTransient: true)
                : status is 408 or >= 500 ? throw new FetchException($"HTTP {status}", isTransient: true)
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
        foreach ((string name, string value) in request.Headers)
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        message.Headers.Authorization = _identity.Token(request, url) is { Length: > 0 } token
            ? new("Bearer", token)
            : null;
        return message;
    }
}
