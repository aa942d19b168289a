using System.Globalization;

namespace MbiSbm.Input;

/// <summary>Counts in words, as in "1 page" and "2,048 pages".</summary>
public static class Plurals
{
    public static string Of(this int count, string noun, string format = "N0") => Of((long)count, noun, format);

    public static string Of(this long count, string noun, string format = "N0") =>
        count.ToString(format, CultureInfo.InvariantCulture)
        + " "
        + (count == 1 ? noun : noun is [.., 'y'] ? $"{noun[..^1]}ies" : noun is [.., 's'] ? $"{noun}es" : $"{noun}s");
}
