using System.Globalization;
using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>Reads the localised dates of a history page. What it cannot be sure of stays unknown.</summary>
internal sealed partial class HistoryDates
{
    private readonly TimeZoneInfo _zone;
    private readonly (string Name, int Month)[] _months;

    /// <param name="zone">The zone of the page's clock.</param>
    /// <param name="language">The page's language.</param>
    /// <param name="ownNames">The months from 1 as the page lists them, which only older pages do.</param>
    public HistoryDates(TimeZoneInfo zone, string? language, string?[]? ownNames)
    {
        _zone = zone;
        CultureInfo culture = (CultureInfo)Culture(language).Clone();
        DateTimeFormatInfo names = culture.DateTimeFormat;
        names.Calendar = culture.OptionalCalendars.OfType<GregorianCalendar>().FirstOrDefault() ?? names.Calendar;
        string?[][] lists =
            [[.. ownNames?.Skip(1) ?? []], names.MonthNames, names.MonthGenitiveNames, names.AbbreviatedMonthNames];
        _months =
        [
            .. lists.SelectMany(list => list.Select((name, index) => (name?.ToLowerInvariant() ?? "", index + 1))),
        ];
    }

    public long? Read(string text)
    {
        text = string.Concat(text.Select(c => char.IsDigit(c) ? (char)('0' + char.GetNumericValue(c)) : c));
        Match clock = Clock().Matches(text).LastOrDefault() ?? DottedClock().Match(text);
        string rest = text.Remove(clock.Index, clock.Length);
        int[] numbers = [.. Digits().Matches(rest).Select(number => Number(number))];
        (int Year, int, int)? date = numbers switch
        {
            [> 1000 and int year, int month, int day] => (year, month, day),
            [int day, int month, > 1000 and int year] when !rest.Contains('/') && !rest.Contains('-') => (
                year,
                month,
                day
            ),
            [> 1000 and int year, int day] => (year, Month(rest), day),
            [int day, > 1000 and int year] => (year, Month(rest), day),
            _ => null,
        };

        int seconds = clock.Groups[3].Success ? Number(clock.Groups[3]) : 0;

        // Other calendars, such as the Thai and the Persian, have years outside this range.
        return clock.Success && date is { Year: >= 2000 and < 2400 }
            ? Timestamps.Of(date.Value, (Number(clock.Groups[1]), Number(clock.Groups[2]), seconds), _zone)
            : null;
    }

    private static int Number(Capture digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private static CultureInfo Culture(string? language)
    {
        try
        {
            return CultureInfo.GetCultureInfo(language ?? "", predefinedOnly: true);
        }
        catch (CultureNotFoundException)
        {
            return CultureInfo.InvariantCulture;
        }
    }

    [GeneratedRegex(@"(?<![0-9:])([0-9]{1,2})(?::|h| h )([0-9]{2})(?:min|:([0-9]{2})(?:\.[0-9]+)?)?")]
    private static partial Regex Clock();

    [GeneratedRegex(@"(?<![0-9.])([0-9]{1,2})\.([0-9]{2})(?![0-9.])")]
    private static partial Regex DottedClock();

    [GeneratedRegex("[0-9]{1,6}")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\p{L}[\p{L}\p{M}]{2,}")]
    private static partial Regex Word();

    /// <summary>The one month that a word abbreviates or ends with (Hebrew prefixes a letter), or 0.</summary>
    private int Month(string text) =>
        Word()
            .Matches(text.ToLowerInvariant())
            .SelectMany(word =>
                _months.Where(month =>
                    month.Name.Length > 2
                    && (month.Name.StartsWith(word.Value, StringComparison.Ordinal) || word.Value[1..] == month.Name)
                )
            )
            .Select(month => month.Month)
            .Distinct()
            .ToArray()
            is [int only]
            ? only
            : 0;
}
