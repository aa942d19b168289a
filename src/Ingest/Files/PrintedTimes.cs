using System.Globalization;
using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>Reads a table's dates in words: in English, or as the wiki's history pages print them.</summary>
internal sealed partial class PrintedTimes(FileReading file)
{
    /// <summary>The zones that wikis print and whose letters have one meaning, in hours east of Greenwich.</summary>
    private static readonly Dictionary<string, int> Offsets = new()
    {
        ["UTC"] = 0,
        ["GMT"] = 0,
        ["WET"] = 0,
        ["WEST"] = 1,
        ["CET"] = 1,
        ["CEST"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
        ["IDT"] = 3,
        ["JST"] = 9,
        ["KST"] = 9,
    };

    private readonly TimeZoneInfo? _zone = file.Options.Zone();
    private readonly Lazy<HistoryDates> _own = new(() => new(TimeZoneInfo.Utc, file.Wiki.Language, null));

    public long? Read(string text)
    {
        if (!WordAndYear().IsMatch(text))
        {
            return null;
        }

        Match letters = ZoneLetters().Match(text);
        int? offset = Offsets.TryGetValue(letters.Groups[1].Value, out int hours) ? 3600 * hours : null;
        text = offset is null ? text : text[..letters.Index];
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

    private long? InUtc(long? clock, int? offset)
    {
        if (clock is null || offset is not null)
        {
            return clock - offset;
        }

        if (_zone is null)
        {
            file.Warn(
                "Dates in words name no known zone, and were taken for UTC. Many wikis print local time: "
                    + "set `time_zone`."
            );
        }

        return clock
            - (long)(_zone?.GetUtcOffset(DateTimeOffset.FromUnixTimeSeconds(clock.Value).DateTime).TotalSeconds ?? 0);
    }

    [GeneratedRegex(@"^(?=.*(?<!\d)\d{4}(?!\d))(?=.*([\p{L}-[a-zA-Z]]|\p{L}{3}|[0-9]\. [0-9]))")]
    private static partial Regex WordAndYear();

    [GeneratedRegex(@" *\(?\b([A-Z]{3,4})\)?$")]
    private static partial Regex ZoneLetters();

    [GeneratedRegex("(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", RegexOptions.CultureInvariant)]
    private static partial Regex EnglishMonth();
}
