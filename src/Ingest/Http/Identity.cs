namespace MbiSbm.Ingest;

/// <summary>What a request says about who makes it.</summary>
internal sealed class Identity(WebOptions options)
{
    /// <summary>The form of Wikimedia's policy: client/version (contact) library/version.</summary>
    public string UserAgent(Request request) =>
        $"mbisbm/{options.Version} "
        + $"{(request.Service == Service.Wiki ? $"({Contact(request)}) " : "")}.NET/{Environment.Version.Major}";

    /// <summary>The token, if it is meant for this address. A redirect cannot carry it to another origin.</summary>
    public string? Token(Request request, Uri url)
    {
        bool meant =
            url.IsLoopback
            || (url.Scheme == Uri.UriSchemeHttps && (WikimediaHosts.Include(url) || url.Host == options.TokenHost));
        string? token = request.TakesToken && meant && SameOrigin(url, request.Url) ? options.Token()?.Trim() : null;
        return token?.Any(c => c is <= ' ' or > '~') == true
            ? throw new InvalidDataException("MBISBM_TOKEN holds a character that no token has. Set it again.")
            : token;
    }

    public static bool SameOrigin(Uri a, Uri b) => a.Scheme == b.Scheme && a.Authority == b.Authority;

    private string Contact(Request request)
    {
        string contact = options.Contact?.Trim() ?? "";
        bool placeholder =
            WikimediaHosts.Include(request.Url) && contact.Contains("@example.", StringComparison.Ordinal);
        if (contact.Length == 0 || placeholder)
        {
            throw new InvalidDataException(
                $"Asking {request.Url.Host} needs your own contact, an email address or URL at which its operators can "
                    + "reach you. Set contact in the recipe, or MBISBM_CONTACT."
            );
        }

        // A header holds only ASCII, and a parenthesis or line break would end the comment.
        return string.Concat(
            contact
                .EnumerateRunes()
                .Select(rune =>
                    rune.Value is < ' ' or > '~' or '(' or ')' or '\\'
                        ? Uri.EscapeDataString(rune.ToString())
                        : rune.ToString()
                )
        );
    }
}
