using System.Buffers.Text;

namespace MbiSbm.Ingest;

/// <summary>Times as seconds since 1970 in UTC.</summary>
internal static class Timestamps
{
    /// <summary>The fixed layout of dumps and replies: 2016-01-31T23:59:59Z, or the same with a space.</summary>
    public static long? Parse(ReadOnlySpan<char> text)
    {
        Span<byte> ascii = stackalloc byte[32];
        return System.Text.Ascii.FromUtf16(text, ascii, out int length) == default ? Parse(ascii[..length]) : null;
    }

    public static long? Parse(ReadOnlySpan<byte> text)
    {
        bool laidOut =
            text.Length >= 19
            && text[4] == '-'
            && text[13] == ':'
            && text[19..] is [] or [(byte)'Z'] or [(byte)'.', (byte)'0'];
        return !laidOut
            ? null
            : Of(
                (Number(text[..4]), Number(text[5..7]), Number(text[8..10])),
                (Number(text[11..13]), Number(text[14..16]), Number(text[17..19])),
                zone: null
            );
    }

    /// <summary>A time on the clocks of a zone, or of UTC. Null if the calendar has no such time.</summary>
    public static long? Of(
        (int Year, int Month, int Day) date,
        (int Hour, int Minute, int Second) time,
        TimeZoneInfo? zone
    )
    {
        if (
            date is not ( >= 1970 and < 3000, >= 1 and <= 12, >= 1)
            || date.Day > DateTime.DaysInMonth(date.Year, date.Month)
            || time is not ( >= 0 and < 24, >= 0 and < 60, >= 0 and < 60)
        )
        {
            return null;
        }

        DateTime local = new(date.Year, date.Month, date.Day, time.Hour, time.Minute, time.Second);
        return new DateTimeOffset(local, zone?.GetUtcOffset(local) ?? TimeSpan.Zero).ToUnixTimeSeconds();
    }

    private static int Number(ReadOnlySpan<byte> digits) =>
        Utf8Parser.TryParse(digits, out int value, out int used) && used == digits.Length ? value : -1;
}
