using System.Globalization;
using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>Reads a table's times with words: a zone's letters, or months in English or the wiki's language.</summary>
internal sealed partial class PrintedTimes(FileReading file)
{
    /// <summary>The zones whose letters have one meaning, by their hours east of Greenwich.</summary>
    private static readonly (int Hours, string[] Letters)[] Offsets =
    [
        (-7, ["MST", "PDT"]),
        (-6, ["MDT"]),
        (-5, ["EST"]),
        (-4, ["EDT"]),
        (0, ["UTC", "GMT", "WET"]),
        (1, ["WEST", "CET", "MEZ"]),
        (2, ["CEST", "MESZ", "EET"]),
        (3, ["EEST", "IDT"]),
        (8, ["HKT"]),
        (9, ["JST", "KST"]),
        (10, ["AEST"]),
        (11, ["AEDT"]),
        (12, ["NZST"]),
        (13, ["NZDT"]),
    ];

    private readonly TimeZoneInfo? _zone = file.Options.Zone();
    private readonly Lazy<HistoryDates> _own = new(() => new(TimeZoneInfo.Utc, file.Wiki.Language, null));

    /// <param name="text">The time.</param>
    /// <param name="inDigits">Reads one without words, as if it were in UTC.</param>
    public long? Read(string text, Func<string, long?> inDigits)
    {
        if (
            ZoneName().Match(text) is { Success: true } place
            && TimeZoneInfo.TryFindSystemTimeZoneById(place.Groups["name"].Value, out TimeZoneInfo? own)
            && inDigits(text[..place.Index]) is { } local
        )
        {
            return local - Offset(own, local);
        }

        Match letters = ZoneLetters().Match(text);
        string name = letters.Groups["name"].Value;
        (int hours, string[]? known) = Array.Find(Offsets, zone => zone.Letters.Contains(name));
        int? offset = known is null ? null : 3600 * hours;
        bool hasWords = WordAndYear().IsMatch(text);
        text = text.Remove(letters.Index, letters.Length);
        if (letters.Success && inDigits(text) is { } clock)
        {
            return InUtc(clock, offset);
        }

        if (!hasWords)
        {
            return null;
        }

        if (
            EnglishMonth().IsMatch(text)
            && DateTime.TryParse(
                text,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AdjustToUniversal,
                out DateTime time
            )
        )
        {
            return InUtc(
                Timestamps.Of((time.Year, time.Month, time.Day), (time.Hour, time.Minute, time.Second), null),
                time.Kind == DateTimeKind.Utc ? 0 : offset
            );
        }

        return InUtc(_own.Value.Read(text), offset);
    }

    private static long Offset(TimeZoneInfo? zone, long clock) =>
        (long)(zone?.GetUtcOffset(DateTimeOffset.FromUnixTimeSeconds(clock).DateTime).TotalSeconds ?? 0);

    private long? InUtc(long? clock, int? offset)
    {
        if (clock is null || offset is not null)
        {
            return clock - offset;
        }

        if (_zone is null)
        {
            file.Warn(
                "Some times name no known zone, and were taken for UTC. Many wikis print local time: "
                    + "set `time_zone`."
            );
        }

        return clock - Offset(_zone, clock.Value);
    }

    [GeneratedRegex(@"(?<=:\d\d(\.\d+)?) (?<name>[A-Z]\w+(/[-\w]+)+)$")]
    private static partial Regex ZoneName();

    [GeneratedRegex(@"^(?=.*(?<!\d)\d{4}(?!\d))(?=.*([\p{L}-[a-zA-Z]]|\p{L}{3}|[0-9]\. [0-9]))")]
    private static partial Regex WordAndYear();

    /// <summary>At the end, or before the year, as Unix and Java print them.</summary>
    [GeneratedRegex(
        @"\ *\(?\b(?<name>[A-Z]{3,4})\)?$ | (?<=:\d\d)\ (?<name>[A-Z]{3,4})(?=\ \d{4}$)",
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex ZoneLetters();

    [GeneratedRegex("(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", RegexOptions.CultureInvariant)]
    private static partial Regex EnglishMonth();
}
