using System.Text.RegularExpressions;

namespace MbiSbm.Reports;

/// <summary>Puts Hebrew and Arabic in drawing order and joins Arabic's letters, as PDFsharp does not.</summary>
internal static partial class RightToLeft
{
    /// <summary>
    /// How many forms each letter from U+0621 has. Unicode lists them in that order from U+FE80: alone, last, first
    /// and middle.
    /// </summary>
    private const string Forms = "122224242444442222444444440000004444444224";

    /// <summary>Null for a script whose letters would need more than that, such as Persian's own or India's.</summary>
    public static string? Drawn(string text) =>
        NeedsShaping().IsMatch(text)
            ? null
            : Run().Replace(text, run => string.Concat(Pieces().Matches(Joined(run.Value)).Reverse()));

    private static string Joined(string text)
    {
        int Count(int at) => at >= 0 && at < text.Length ? Forms.ElementAtOrDefault(text[at] - 0x621) % 8 : 0;
        char Shaped(char letter, int at)
        {
            int form = (Count(at - 1) == 4 && Count(at) > 1 ? 1 : 0) + (Count(at) == 4 && Count(at + 1) > 1 ? 2 : 0);
            return Count(at) == 0 ? letter : (char)(0xFE80 + Forms[..(letter - 0x621)].Sum(one => one % 8) + form);
        }

        return string.Concat(text.Select(Shaped));
    }

    [GeneratedRegex(@"[\u064B-\u065F\u0670-\u06EF\u0700-\u0DFF\u0F00-\u109F\u1780-\u18AF]")]
    private static partial Regex NeedsShaping();

    [GeneratedRegex(@"[\u0590-\u06FF]([^\p{Lu}\p{Ll}()]*[\u0590-\u06FF])?( \d+)?")]
    private static partial Regex Run();

    /// <summary>Numbers still read from the left.</summary>
    [GeneratedRegex(@"\d+|.")]
    private static partial Regex Pieces();
}
