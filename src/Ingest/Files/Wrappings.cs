using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>Takes off what scripts leave around the values of an edit table.</summary>
internal static partial class Wrappings
{
    private static readonly SearchValues<char> Marks = SearchValues.Create("|:/{[(");
    private static readonly char[] Directions = [.. " \u200E\u200F\u202A\u202B\u202C\u2066\u2067\u2068\u2069"];

    /// <summary>The text within Python's b'…', which is how the database's binary columns get printed.</summary>
    public static string Text(string field) =>
        field is ['b', '\'', .., '\''] or ['b', '"', .., '"'] ? Unescaped(field[2..^1])
        : field is [.., '\'' or '"', ')'] && field.StartsWith("bytearray(b", StringComparison.Ordinal)
            ? Text(field[10..^1])
        : field;

    /// <summary>
    /// A name or an address without percent-encoding, WikiWho's 0|, a link's prefix, or the object around it.
    /// </summary>
    public static string Editor(string field, NamespaceNames namespaces)
    {
        // No name may hold % and two hex digits. Text that is copied from a page has marks of direction around it.
        field = Uri.UnescapeDataString(Text(field)).Trim(Directions);
        if (!field.AsSpan().ContainsAny(Marks))
        {
            return field;
        }

        if (Wrapped().Match(field) is { Success: true } match)
        {
            Group quoted = match.Groups["quoted"];
            field = quoted.Success ? Unescaped(quoted.Value) : match.Groups["name"].Value.Trim(Directions);
        }

        // No name has a slash, so that is the end of Special:Contributions in some language.
        return namespaces.Prefix(field) is 2 or 3 ? field[(field.IndexOf(':') + 1)..]
            : field.Split('/') is [string page, string name] && page.Contains(':') && Addresses.Parse(page) is null
                ? name
            : field;
    }

    /// <summary>Whether a name holds what MediaWiki allows in none, or an address among other text.</summary>
    public static bool IsLeftOver(string name) =>
        name.AsSpan().ContainsAny("|{}[]")
        || (
            (name.AsSpan().Count('.') > 2 || name.AsSpan().Count(':') > 6)
            && InnerAddress().Match(name) is { Success: true } inner
            && inner.Length < name.Length
        );

    private static string Unescaped(string text) =>
        Escape()
            .Replace(text, escape => escape.Value[1] switch
                {
                    'x' when escape.Length > 2 => Encoding.UTF8.GetString(
                        Convert.FromHexString(escape.Value.Replace("\\x", "", StringComparison.Ordinal))
                    ),
                    'u' when escape.Length > 2 => $"{(char)Convert.ToInt32(escape.Value[2..], 16)}",
                    _ => escape.Value[1..],
                });

    [GeneratedRegex(@"(\\x[0-9a-fA-F]{2})+|\\u[0-9a-fA-F]{4}|\\.")]
    private static partial Regex Escape();

    [GeneratedRegex(@"[0-9]{1,3}(\.[0-9]{1,3}){3}|[0-9A-Fa-f]{1,4}(:[0-9A-Fa-f]{1,4}){7}")]
    private static partial Regex InnerAddress();

    [GeneratedRegex(
        """
            ^( [0-9]+\|(?<name>.+)
             | ((https?://[^/]+)?/wiki/)?(User:|Special:Contributions/)(?<name>.+)
             | (https?://[^/]+)?/wiki/(?<name>.+)
             | (?<name>.+?)\ \((talk|[^()|]+\|[^()]+)\)
             | [\[(]b?(?<mark>['"])(?<quoted>[^,]+)\k<mark>,?[\])]
             | (\{|(User|Contributor)\().*?\b(text|user_text|name|username|ip)['"]?[:=]\ *
               (?<mark>['"])(?<quoted>(\\.|[^\\])+?)\k<mark>.*
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Wrapped();
}
