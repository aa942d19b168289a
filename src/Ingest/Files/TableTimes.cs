using System.Globalization;
using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>Reads the times of one table, in whichever form its maker wrote them.</summary>
/// <param name="file">The table's wiki, and the zone and the order of dates if the recipe gives them.</param>
/// <param name="column">The whole column afresh, in which a day above 12 can show the order.</param>
internal sealed partial class TableTimes(FileReading file, Func<IEnumerable<string>> column)
{
    private static readonly string[] ShortYears = ["d-MMM-yy", "d-MMM-yy H:mm"];

    private readonly TimeZoneInfo? _zone = file.Options.Zone();
    private readonly PrintedTimes _printed = new(file);
    private DateOrder? _order = file.Options.DateOrder;
    private bool? _yearMayBeFirst;

    /// <summary>A time of day goes with the date of another column.</summary>
    public static string Joined(string date, string time) =>
        date.Length > 0 && time.Length < 16 && time is [_, ':', ..] or [_, _, ':', ..] && date != time
            ? $"{date} {time}"
        : time.Length == 0 ? date
        : time;

    /// <summary>Whether a time is written to the day or the minute. A number does not show it.</summary>
    public static bool LacksSeconds(string text) =>
        text.AsSpan().Count(':') < 2 && !decimal.TryParse(text, CultureInfo.InvariantCulture, out _);

    public long? Read(Table table, string text) =>
        Table.IsMissing(text)
            ? null
            : (_zone is null ? Timestamps.Parse(text) : null)
                ?? Numeric(Table.InFull(text.Replace(',', '.')) ?? text)
                ?? Written(text, table, _zone)
                ?? _printed.Read(BesideOffset().Replace(text, ""), clock => Written(Respelt(clock), table, null))
                ?? Written(Respelt(BesideOffset().Replace(text, "")), table, _zone)
                ?? throw table.Error($"{Table.Quote(text)} {FaultOf(text)}");

    /// <summary>Databases put a year such as 0000 or 9999 where there is no time.</summary>
    private static string FaultOf(string text) =>
        Year().Match(text) is { Success: true } year && Part(year, "y") is < 1970 or >= 3000
            ? "is outside the years 1970 to 2999. If it stands for no time, leave the field empty."
            : "is not a time. Write it as in 2016-01-31T23:59:59Z.";

    /// <summary>ISO's basic form, an East Asian date, or a spreadsheet's 31-Jan-16, in the usual form.</summary>
    private static string Respelt(string text) =>
        DateTime.TryParseExact(text, ShortYears, CultureInfo.InvariantCulture, default, out DateTime day)
            ? day.ToString("s", CultureInfo.InvariantCulture)
            : OtherForm()
                .Replace(text, form =>
                    form.Result(form.Groups["h"].Success ? "${y}-${m}-${d}T${h}:${i}:${s}" : "${y}-${m}-${d}")
                );

    private static int Part(Match match, string name) =>
        match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

    /// <summary>Whatever follows a date cannot hide its order.</summary>
    private static Match DateOf(string text) => DateAndTime().Match(text.Split('T', ',', ' ')[0]);

    private static DateOrder? Shown(Match date) =>
        date.Groups["a"].Length is 0 or 4 ? null
        : Part(date, "a") > 12 ? DateOrder.Dmy
        : Part(date, "b") > 12 ? DateOrder.Mdy
        : null;

    /// <summary>The ranges cannot be confused for any time since wikis began.</summary>
    private long? Numeric(string text)
    {
        if (
            !decimal.TryParse(
                text.Replace(',', '.'),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out decimal n
            )
        )
        {
            return null;
        }

        int Digits(long unit, int modulus) => (int)((long)n / unit % modulus);
        return n switch
        {
            >= 30_000 and < 80_000 => Local(DateTime.FromOADate((double)n).AddMilliseconds(500)),
            >= 19_700_101 and < 30_000_000 => Timestamps.Of(
                (Digits(10_000, 10_000), Digits(100, 100), Digits(1, 100)),
                default,
                _zone
            ),
            >= 600_000_000 and < 10_000_000_000 => (long)n,
            >= 600_000_000_000 and < 10_000_000_000_000 => (long)(n / 1000),
            >= 600_000_000_000_000 and < 10_000_000_000_000_000 => (long)(n / 1_000_000),
            >= 600_000_000_000_000_000 and < 9_000_000_000_000_000_000 => (long)(n / 1_000_000_000),
            >= 19_700_000_000_000 and < 30_000_000_000_000 => Timestamps.Of(
                (Digits(10_000_000_000, 10_000), Digits(100_000_000, 100), Digits(1_000_000, 100)),
                (Digits(10_000, 100), Digits(100, 100), Digits(1, 100)),
                _zone
            ),
            _ => null,
        };
    }

    private long? Local(DateTime time) =>
        Timestamps.Of((time.Year, time.Month, time.Day), (time.Hour, time.Minute, time.Second), _zone);

    private long? Written(string text, Table table, TimeZoneInfo? zone)
    {
        Match match = DateAndTime().Match(text);
        if (!match.Success)
        {
            return null;
        }

        if (file.Options.DateOrder is null && YearMayBeFirst(match))
        {
            throw table.Error(
                $"{Table.Quote(text)} may have the year first or last. "
                    + "Write it with four digits, or if it is last set date_order = \"dmy\" or \"mdy\"."
            );
        }

        int a = Part(match, "a");
        int b = Part(match, "b");
        int c = Part(match, "c");
        int hour = Part(match, "h");
        int year = c < 100 ? 2000 + c : c;
        (int, int, int) date =
            match.Groups["a"].Length == 4 ? (a, b, c)
            : Order(match, table) == DateOrder.Dmy ? (year, b, a)
            : (year, a, b);
        hour = match.Groups["half"].Success ? (hour % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0) : hour;
        int offset = ((Part(match, "oh") * 60) + Part(match, "om")) * (match.Groups["sign"].Value == "-" ? -60 : 60);
        zone = match.Groups["zone"].Length > 0 ? null : zone;
        return Timestamps.Of(date, (hour, Part(match, "m"), Part(match, "s")), zone) - offset;
    }

    /// <summary>
    /// 31/01/16 is common and 16/01/31 is not, so with slashes or dots the doubt arises only if the last number takes
    /// more values than the first, as days would. A middle number above 12 is a day, and the year is then last.
    /// </summary>
    private bool YearMayBeFirst(Match date) =>
        date.Groups["a"].Length == 2
        && date.Groups["c"].Length <= 2
        && (_yearMayBeFirst ??= date.Groups["mark"].Value == "-" || LastVariesLikeADay());

    private bool LastVariesLikeADay()
    {
        HashSet<(int A, int B, int C)> dates =
        [
            .. column()
                .Select(DateOf)
                .Select(date => (Part(date, "a"), Part(date, "b"), Part(date, "c"))),
        ];
        return dates.DistinctBy(date => date.C).Count() > dates.DistinctBy(date => date.A).Count()
            && dates.All(date => date.B <= 12);
    }

    /// <summary>Dates with dots put the day first, wherever they are written.</summary>
    private DateOrder Order(Match date, Table table) =>
        _order ??=
            date.Groups["mark"].Value == "."
                ? DateOrder.Dmy
                : column().Select(text => Shown(DateOf(text))).FirstOrDefault(order => order is not null)
                    ?? throw table.Error(
                        $"{Table.Quote(date.Value)} may have the day or the month first. "
                            + "Set date_order = \"dmy\" or \"mdy\"."
                    );

    [GeneratedRegex(
        """
            ^(?<a>[0-9]{4}|[0-9]{1,2})(?<mark>[-/.])(?<b>[0-9]{1,2})\k<mark>(?<c>[0-9]{4}|[0-9]{1,2})
            ([T,\s]+(?<h>[0-9]{1,2}):(?<m>[0-9]{2})(:(?<s>[0-9]{2})([.,][0-9]+)?)?\s*((?<half>[aApP])[mM])?
            \s*(?<zone>Z|UTC|GMT|(UTC|GMT)?(?<sign>[-+])(?<oh>[0-9]{1,2}):?(?<om>[0-9]{2})?)?)?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex DateAndTime();

    [GeneratedRegex(
        """
            ^(?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})T(?<h>[0-9]{2})(?<i>[0-9]{2})(?<s>[0-9]{2})
            | ^(?<y>[0-9]{4})[年년]\s*(?<m>[0-9]{1,2})[月월]\s*(?<d>[0-9]{1,2})[日일]
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex OtherForm();

    /// <summary>The names that Go, Java and JavaScript put around an offset, which says it all.</summary>
    [GeneratedRegex(@"(?<=:\d\d[.\d ]*(GMT)?([-+][\d:]{2,5}|Z))( [A-Z]{3,4}| ?\[.+\]| \(.+\))$|(?<= )GMT(?=[-+])")]
    private static partial Regex BesideOffset();

    [GeneratedRegex("^(?<y>[0-9]{4})([-/.][0-9]|[0-9]{10}$)|^[0-9]{1,2}[-/.][0-9]{1,2}[-/.](?<y>[0-9]{4})")]
    private static partial Regex Year();
}
