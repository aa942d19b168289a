using System.Text;
using System.Text.RegularExpressions;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace MbiSbm.Reports;

/// <summary>The fonts of PDF figures: the built-in one, and a user's for the scripts that it lacks.</summary>
/// <param name="file">The user's TrueType font, if any.</param>
/// <param name="warn">Is told once that some text cannot be printed.</param>
public sealed partial class Typeface(string? file, Action<string> warn)
{
    public const string Variable = "MBISBM_FONT";

    private const string BuiltIn = "DejaVuSansCondensed.ttf";

    private bool _hasWarned;

    static Typeface() => GlobalFontSettings.FontResolver = new Files();

    /// <summary>The library keeps its fonts in tables of the whole process.</summary>
    internal static Lock Turn { get; } = new();

    /// <summary>A text in runs of one font. What no font has gives way to its community's number.</summary>
    internal List<(string Text, XFont Font)> Set(string text, double size)
    {
        XFont[] fonts = [.. new[] { BuiltIn, file }.OfType<string>().Select(name => Open(name, size, text))];
        string? drawn = RightToLeft.Drawn(text.Replace("\u200B", "", StringComparison.Ordinal));
        List<(string Text, XFont? Font)> runs = [];
        foreach (Rune letter in (drawn ?? "").EnumerateRunes())
        {
            XFont? font = Array.Find(fonts, one => GlyphHelper.GlyphIndexFromCodePoint(letter.Value, one) > 0);
            runs.AddRange(runs is [.., { } last] && last.Font == font ? [] : [("", font)]);
            runs[^1] = ($"{runs[^1].Text}{letter}", font);
        }

        if (drawn is not null && runs.TrueForAll(run => run.Font is not null))
        {
            return runs!;
        }

        if (!_hasWarned)
        {
            _hasWarned = true;
            warn(
                "The PDF figures cannot print some names, and show a community's number in their place. The SVG files "
                    + $"have them all. For Chinese, Japanese or Korean, set {Variable} to a .ttf file that has them."
            );
        }

        return [(Number().Match(text) is { Success: true } number ? number.Value : "…", fonts[0])];
    }

    /// <summary>The library's subsets lose letters that are built in two steps, such as ї and ệ.</summary>
    private static XFont Open(string name, double size, string text)
    {
        bool isWhole = name == BuiltIn && text.Any(letter => letter > 'ÿ' && char.IsLetter(letter));
        PdfFontEmbedding part = isWhole ? PdfFontEmbedding.EmbedCompleteFontFile : PdfFontEmbedding.TryComputeSubset;
        try
        {
            return new(name, size, XFontStyleEx.Regular, new(PdfFontEncoding.Unicode, part));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InvalidDataException($"{Variable}: {name} cannot be read as one TrueType font (.ttf).", error);
        }
    }

    [GeneratedRegex(@"^\d+(?= )")]
    private static partial Regex Number();

    /// <summary>A font goes by its file, so none is looked for on the machine.</summary>
    private sealed class Files : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(familyName);

        public byte[] GetFont(string faceName)
        {
            using Stream font = typeof(Files).Assembly.GetManifestResourceStream(faceName) ?? File.OpenRead(faceName);
            using MemoryStream bytes = new();
            font.CopyTo(bytes);
            return bytes.ToArray();
        }
    }
}
