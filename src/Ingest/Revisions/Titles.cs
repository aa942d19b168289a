using System.Text;
using System.Text.RegularExpressions;
using System.Web;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>The one spelling of a page's title.</summary>
public static partial class Titles
{
    /// <summary>A title as a person may have typed or pasted it: a URL, percent-encoded, or with underscores.</summary>
    public static string Normalise(string text, Wiki wiki)
    {
        // MediaWiki allows no title that holds % and two hex digits, so decoding cannot damage one.
        string title = Spaced(Uri.UnescapeDataString(FromUrl(text.Trim()) ?? text));
        bool georgian = title is [>= '\u10D0' and <= '\u10FF', ..];
        return title.Length == 0 || georgian || wiki.IsCaseSensitive
            ? title
            : char.ToUpperInvariant(title[0]) + title[1..];
    }

    /// <summary>The title in the address of a wiki's page, or null if the text is not such an address.</summary>
    public static string? FromUrl(string text) =>
        PageUrl().Match(text) switch
        {
            { Success: false } => null,
            { } url when url.Groups["query"].Success => HttpUtility.UrlDecode(url.Groups["query"].Value),
            { } url => url.Groups["path"].Value,
        };

    /// <summary>Single spaces for underscores and runs of space, in Unicode's form C.</summary>
    public static string Spaced(string text)
    {
        text = text.Replace('_', ' ').Trim();
        if (Ascii.IsValid(text) && !text.Contains("  ", StringComparison.Ordinal))
        {
            return text;
        }

        return Spelling.Composed(Spaces().Replace(text, " "));
    }

    /// <summary>
    /// Whether a title names an editor: a user's page, or a page outside the articles that holds an address. Where the
    /// namespace is unknown, the prefixes of the larger Wikipedias stand in for it.
    /// </summary>
    public static bool IsPersonal(string title, int? space) =>
        space is 2 or 3
        || (
            space != 0
            && title.Contains(':')
            && (UserPrefix().IsMatch(title) || HoldsAddress().IsMatch(title[(title.IndexOf(':') + 1)..]))
        );

    /// <summary>Whether a title is in the users' namespaces of any Wikipedia.</summary>
    public static bool IsOfUser(string title) => NamespaceNames.Of(null).Prefix(Spaced(title)) is 2 or 3;

    [GeneratedRegex(
        """
            ^[^:]{0,16}([Uu]ser|Benutzer|[Gg]ebruiker|[Uu]tente|[Uu]tilisat|[Uu]su[aá]ri
            |[Уу]частни|[Ww]ikipedyst|משתמש|利用者|사용자|用户|用戶|使用者
            |[Aa]nvändar|[Bb]ruk?g?er|[Kk]äyttäjä|[Кк]ористувач|[Ww]ikipedist|[Uu]živatel|[Kk]ullanıcı|کاربر|مستخدم
            |[Pp]engguna|[Tt]hành\ viên|[Ss]zerkesztő)
            [^:]{0,16}:(?!\ )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex UserPrefix();

    [GeneratedRegex(@"[0-9]{1,3}(\.[0-9]{1,3}){3}|([0-9A-Fa-f]{1,4}::?){2}[0-9A-Fa-f]{0,4}:")]
    private static partial Regex HoldsAddress();

    [GeneratedRegex(@"^https?://[^/]+/(?:[^#]*?[?&]title=(?<query>[^&#]+)|(?:.*?index\.php|wiki)/(?<path>[^?#]+))")]
    private static partial Regex PageUrl();

    [GeneratedRegex(@"[ \u00A0\u2000-\u200A\u3000]+")]
    private static partial Regex Spaces();
}
