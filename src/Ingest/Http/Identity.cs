using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>What a request says about who makes it.</summary>
internal sealed partial class Identity(WebOptions options)
{
    private bool _hasWarned;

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

        if (!Recognised().IsMatch(contact))
        {
            const string Problem =
                "Wikimedia recognises as a contact only an email address, a URL with https://, or [[User:Name]]. With "
                    + "any other it allows 10 requests a minute in place of 200. Mend `contact`.";
            if (WikimediaHosts.Include(request.Url))
            {
                throw new InvalidDataException(Problem);
            }

            if (!_hasWarned)
            {
                _hasWarned = true;
                options.Warn(Problem);
            }
        }

        // Wikimedia's own form of a user's name has the parentheses that the comment has too.
        contact = OnWiki().Replace(contact, "$1");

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

    [GeneratedRegex(@"[^\s@]+@[^\s@]+\.\w|https?://\S|\[\[User:[^\]]+\]\]|^\(?\w+:[\w-]+; User:.")]
    private static partial Regex Recognised();

    [GeneratedRegex(@"^\((\w+:[\w-]+; User:.+)\)$")]
    private static partial Regex OnWiki();
}
