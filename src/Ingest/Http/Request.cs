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

    /// <summary>How many times the usual timeout the service may take.</summary>
    public double Patience { get; init; } = 1;

    /// <summary>The address for messages.</summary>
    public string Place => Url.GetLeftPart(UriPartial.Path);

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
