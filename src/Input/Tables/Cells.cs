using System.Globalization;
using System.Text;

namespace MbiSbm.Input;

/// <summary>The typed values of spreadsheets and Parquet files, as a text table would hold them.</summary>
internal static class Cells
{
    public static string Text(object? value) =>
        value switch
        {
            null or double.NaN or float.NaN => "",
            string text => text.Trim(),
            byte[] bytes => Encoding.UTF8.GetString(bytes).Trim(),
            double whole when double.IsInteger(whole) && Math.Abs(whole) < 1e15 => Formatted((long)whole, "D"),
            DateTime { Year: < 1901 } clock => Formatted(clock.AddMilliseconds(500), "HH:mm:ss"),
            DateTime { TimeOfDay.Ticks: 0 } day => Formatted(day, "yyyy-MM-dd"),
            DateTime time => Formatted(time.AddMilliseconds(1), time.Kind == DateTimeKind.Utc ? "u" : "s"),
            DateOnly day => Formatted(day, "yyyy-MM-dd"),
            TimeOnly clock => Formatted(clock, "HH:mm:ss"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private static string Formatted(IFormattable value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture);
}
