using System.Globalization;
using System.Text.RegularExpressions;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>[slices]: how far apart the slices start, and how long each is, as in "1y", "6mo", "4w" or "30d".</summary>
internal sealed partial record SliceSettings(string Every, string Width)
{
    private const int Most = 1000;

    public static SliceSettings Read(RecipeTable table)
    {
        string Span(string key, string? fallback) =>
            (table.Text(key) ?? fallback) is { } text && Form().IsMatch(text)
                ? text
                : throw table.Error(
                    key,
                    "must be years, months, weeks or days, as in \"1y\", \"6mo\", \"4w\" or \"30d\"."
                );
        string every = Span("every", null);
        string width = Span("width", every);
        return (Months(every) > 0) != (Months(width) > 0)
                ? throw table.Error("width", "and `every` must both be in years or months, or both in weeks or days.")
            : After(DateTime.UnixEpoch, width) < After(DateTime.UnixEpoch, every)
                ? throw table.Error("width", "is less than `every`, which would leave edits out.")
            : new(every, width);
    }

    /// <summary>
    /// The slices of a window. They start with a year, a month, a Monday or a day, unless the window cuts them.
    /// </summary>
    /// <param name="window">The recipe's.</param>
    /// <param name="edits">The times of the first and the last edit, for a window that is open.</param>
    public List<Window> Of(Window window, (long First, long Last) edits)
    {
        static long Seconds(DateTime time) => (long)(time - DateTime.UnixEpoch).TotalSeconds;
        List<Window> slices = [];
        DateTime start = Boundary(DateTime.UnixEpoch.AddSeconds(window.From ?? edits.First).Date);
        for (; slices.Count == 0 || slices[^1].To < (window.To ?? edits.Last); start = After(start, Every))
        {
            long end = Seconds(After(start, Width)) - 1;
            slices.Add(
                slices.Count < Most
                    ? new(Math.Max(Seconds(start), window.From ?? 0), Math.Min(end, window.To ?? end))
                    : throw new InvalidDataException(
                        $"[slices] would make over {Most:N0}. Raise `every`, or narrow [window]."
                    )
            );
        }

        return slices;
    }

    private static int Count(string span) =>
        int.Parse(Form().Match(span).Groups[1].Value, CultureInfo.InvariantCulture);

    private static int Months(string span) => Count(span) * span[^1] switch { 'y' => 12, 'o' => 1, _ => 0 };

    private static DateTime After(DateTime start, string span) =>
        Months(span) > 0 ? start.AddMonths(Months(span)) : start.AddDays(Count(span) * (span[^1] == 'w' ? 7 : 1));

    [GeneratedRegex(@"^([1-9][0-9]{0,2})(y|mo|w|d)\z")]
    private static partial Regex Form();

    /// <summary>Quarters and half years start where the calendar's do.</summary>
    private DateTime Boundary(DateTime day) =>
        Every[^1] switch
        {
            'y' => new(day.Year, 1, 1),
            'o' => new(day.Year, day.Month - (12 % Count(Every) == 0 ? (day.Month - 1) % Count(Every) : 0), 1),
            'w' => day.AddDays(-(((int)day.DayOfWeek + 6) % 7)),
            _ => day,
        };
}
