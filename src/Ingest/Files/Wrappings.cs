using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>Takes off what scripts leave around the values of an edit table.</summary>
internal static partial class Wrappings
{
    private static readonly SearchValues<char> Marks = SearchValues.Create("|:/{[(");

    /// <summary>The text within Python's b'…', which is how the database's binary columns get printed.</summary>
    public static string Text(string field) =>
        field is ['b', '\'', .., '\''] or ['b', '"', .., '"'] ? Unescaped(field[2..^1]) : field;

    /// <summary>
    /// A name or an address without WikiWho's 0|, a link's prefix, or the object that was printed with it.
    /// </summary>
    public static string Editor(string field)
    {
        field = Text(field);
        if (!field.AsSpan().ContainsAny(Marks) || Wrapped().Match(field) is not { Success: true } match)
        {
            return field;
        }

        Group quoted = match.Groups["quoted"];
        return quoted.Success ? Unescaped(quoted.Value) : match.Groups["name"].Value;
    }

    /// <summary>Whether a name holds what MediaWiki allows in none.</summary>
    public static bool IsLeftOver(string name) => name.AsSpan().ContainsAny("|{}[]");

    private static string Unescaped(string text) =>
        Escape()
            .Replace(
                text,
                escape =>
                    escape.Value[1] switch
                    {
                        'x' when escape.Length > 2 => Encoding.UTF8.GetString(
                            Convert.FromHexString(escape.Value.Replace("\\x", "", StringComparison.Ordinal))
                        ),
                        'u' when escape.Length > 2 => $"{(char)Convert.ToInt32(escape.Value[2..], 16)}",
                        _ => escape.Value[1..],
                    }
            );

    [GeneratedRegex(@"(\\x[0-9a-fA-F]{2})+|\\u[0-9a-fA-F]{4}|\\.")]
    private static partial Regex Escape();

    [GeneratedRegex(
        """
            ^( [0-9]+\|(?<name>.+)
             | ((https?://[^/]+)?/wiki/)?(User:|Special:Contributions/)(?<name>.+)
             | \[(?<mark>['"])(?<quoted>[^,]+)\k<mark>\]
             | (\{|(User|Contributor)\().*?\b(text|user_text|name|username|ip)['"]?[:=]\ *
               (?<mark>['"])(?<quoted>(\\.|[^\\])+?)\k<mark>.*
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Wrapped();
}
