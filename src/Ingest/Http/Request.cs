using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>The rate budgets.</summary>
internal enum Service
{
    /// <summary>Wikis, and Wikimedia's other services. They share one budget, and are told the contact.</summary>
    Wiki,

    IpApi,

    /// <summary>Hosts of plain downloads.</summary>
    Other,
}

internal sealed record Request(Uri Url, Service Service)
{
    public string? Accept { get; init; }

    /// <summary>A JSON body, which makes the request a POST.</summary>
    public string? Body { get; init; }

    /// <summary>Whether the request is to an Action API, which may get the operator's token.</summary>
    public bool TakesToken { get; init; }

    /// <summary>Whether 404 is an answer, and not a failure.</summary>
    public bool MayBeMissing { get; init; }

    /// <summary>Whether a timeout is the query's own fault, and so is not retried.</summary>
    public bool MayBeTooLarge { get; init; }

    /// <summary>Whether it asks for a file, or for a part or a version of one.</summary>
    public bool IsFile { get; init; }

    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    /// <summary>How many times the usual timeout the service may take.</summary>
    public double Patience { get; init; } = 1;

    /// <summary>The address for messages.</summary>
    public string Place => Url.GetLeftPart(UriPartial.Path);

    /// <summary>A request to a host of files, where a file may be missing.</summary>
    public static Request ToFiles(Uri url) =>
        new(url, WikimediaHosts.Include(url) ? Service.Wiki : Service.Other) { MayBeMissing = true };

    public static Uri With(Uri url, params IEnumerable<(string Name, string Value)> query) =>
        new(
            url.AbsoluteUri
                + (url.Query.Length > 0 ? '&' : '?')
                + string.Join(
                    '&',
                    query.Select(pair => $"{Uri.EscapeDataString(pair.Name)}={Uri.EscapeDataString(pair.Value)}")
                )
        );
}

internal sealed record Reply(bool IsMissing, HttpResponseHeaders Headers, byte[] Body)
{
    public string Text() => Encoding.UTF8.GetString(Body);

    public JsonElement Json() => JsonElement.Parse(Body, new JsonDocumentOptions { MaxDepth = Limits.Nesting });

    public long? Number(string header) =>
        Headers.TryGetValues(header, out IEnumerable<string>? values) && int.TryParse(values.First(), out int value)
            ? value
            : null;
}
