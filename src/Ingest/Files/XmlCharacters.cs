using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>How XML spells characters: the encoding of a file, and references such as <c>&amp;amp;</c>.</summary>
internal static partial class XmlCharacters
{
    /// <summary>Stands for bytes that are no text. XML does not allow it, whereas real dumps hold U+FFFD.</summary>
    public const char Undecodable = '\uFFFF';

    /// <summary>The encoding that a file marks, else the one that it declares, else UTF-8.</summary>
    public static Encoding EncodingOf(string path)
    {
        Encoding encoding = (Encoding)(TextFile.Marked(path) ?? Declared(path) ?? Encoding.UTF8).Clone();
        encoding.DecoderFallback = new DecoderReplacementFallback($"{Undecodable}");
        return encoding;
    }

    /// <summary>Replaces the references in a text, and gives its new length; or -1 if one is not XML's.</summary>
    public static int Unescape(Span<char> text)
    {
        int length = 0;
        for (ReadOnlySpan<char> rest = text; !rest.IsEmpty;)
        {
            if (rest[0] != '&')
            {
                text[length++] = rest[0];
                rest = rest[1..];
            }
            else if (rest.IndexOf(';') is > 0 and int end && Rune.TryCreate(Referred(rest[1..end]), out Rune rune))
            {
                length += rune.EncodeToUtf16(text[length..]);
                rest = rest[(end + 1)..];
            }
            else
            {
                return -1;
            }
        }

        return length;
    }

    private static int Referred(ReadOnlySpan<char> name) =>
        name switch
        {
            "amp" => '&',
            "lt" => '<',
            "gt" => '>',
            "quot" => '"',
            "apos" => '\'',
            ['#', 'x', .. var digits] => Number(digits, NumberStyles.AllowHexSpecifier),
            ['#', .. var digits] => Number(digits, NumberStyles.None),
            _ => -1,
        };

    private static int Number(ReadOnlySpan<char> digits, NumberStyles style) =>
        int.TryParse(digits, style, CultureInfo.InvariantCulture, out int number) ? number : -1;

    private static Encoding? Declared(string path) =>
        Declaration().Match(TextFile.Head(path)).Groups[1] is { Success: true, Value: string name }
            ? TextFile.EncodingNamed(name) ?? throw new InvalidDataException($"{path}: unknown encoding \"{name}\".")
            : null;

    [GeneratedRegex("""^<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]{1,40})["']""")]
    private static partial Regex Declaration();
}
