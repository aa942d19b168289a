using System.Globalization;
using System.Text.RegularExpressions;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>Reads [window].</summary>
internal static partial class WindowReader
{
    private static readonly string[] Times = ["yyyy-MM-dd'T'HH:mm:ssK", "yyyy-MM-dd'T'HH:mmK"];

    public static Window Read(RecipeTable table, DateTimeOffset now)
    {
        long? to = Time(table, "to", isEnd: true);
        if (table.OneOf("from", "last") == "last")
        {
            to ??= now.ToUnixTimeSeconds();
            return new(Math.Max(0, to.Value - Seconds(table)), to);
        }

        long? from = Time(table, "from", isEnd: false);
        return from > to ? throw table.Error("to", "is before `from`.") : new(from, to);
    }

    /// <summary>A bare date stands for the whole of its day.</summary>
    private static long? Time(RecipeTable table, string key, bool isEnd)
    {
        if (!table.Has(key))
        {
            return null;
        }

        // Edits are timed to the second, and pandas writes nine digits after it.
        string text = Fraction().Replace((table[key] as string ?? "").Trim().Replace(' ', 'T'), "");
        bool isDay = text.Length == "2016-10-31".Length;
        return
            DateTimeOffset.TryParseExact(
                isDay ? $"{text}T00:00" : text,
                Times,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset time
            ) && time.Year is >= 1970 and < 9999
            ? time.ToUnixTimeSeconds() + (isDay && isEnd ? 86_399 : 0)
            : throw table.Error(key, "must be a date such as 2016-10-31, or a time such as 2016-10-31T12:00:00Z.");
    }

    [GeneratedRegex(@"(?<=:\d\d:\d\d)[.,]\d+")]
    private static partial Regex Fraction();

    private static long Seconds(RecipeTable table) =>
        table["last"] is string { Length: > 1 } text
        && uint.TryParse(text[..^1], out uint count)
        && count > 0
        && "hdw".Contains(text[^1])
            ? count
                * text[^1] switch
                {
                    'h' => 3600L,
                    'd' => 86_400L,
                    _ => 604_800L,
                }
            : throw table.Error(
                "last",
                "must be a number of hours, days or weeks, such as \"12h\", \"90d\" or \"4w\"."
            );
}
