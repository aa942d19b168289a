using System.Globalization;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>
/// Finds the columns of ranges that have no header, as IP2Location, DB-IP and ip-location-db ship them: the addresses
/// first, then a country code somewhere, and later perhaps a latitude and a longitude.
/// </summary>
internal static class RangeHeading
{
    private static readonly string[] Continents = ["AF", "AN", "AS", "EU", "NA", "OC", "SA", "ZZ"];

    public static Heading? Guess(string[][] rows)
    {
        int width = rows[0].Length;
        bool All(int column, Func<string, bool> holds) => rows.All(row => column < row.Length && holds(row[column]));
        bool Any(int column, Func<string, bool> holds) => rows.Any(row => column < row.Length && holds(row[column]));
        bool IsCode(int column) =>
            All(column, text => IsNoCountry(text) || text is [>= 'A' and <= 'Z', >= 'A' and <= 'Z'])
            && Any(column, text => text != "");
        bool IsDegrees(int column, double most) =>
            Any(column, text => text.Contains('.'))
            && All(column, text =>
                text is ""
                || (double.TryParse(text, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) <= most)
            );

        if (
            !All(0, IsAddress)
            || Enumerable.Range(1, Math.Max(0, width - 1)).FirstOrDefault(IsCode) is not (> 0 and int country)
        )
        {
            return null;
        }

        string[] headers = [.. Enumerable.Repeat("", width)];
        (headers[0], headers[1]) = ("start", All(1, IsAddress) ? "end" : "");
        country += All(country, Continents.Contains) && IsCode(country + 1) ? 1 : 0;
        headers[country] = "country";
        if (
            Enumerable.Range(country, width - country).FirstOrDefault(at => IsDegrees(at, 90) && IsDegrees(at + 1, 180))
            is > 0
                and int north
        )
        {
            headers[north] = "lat";
            headers[north + 1] = "lon";
        }

        return new(headers);
    }

    /// <summary>Publishers' marks for unassigned ranges, proxies and satellites. NA is Namibia.</summary>
    public static bool IsNoCountry(string text) =>
        text is "-" or "--" or "??" or "ZZ" or "A1" or "A2" or "O1" or "Unknown"
        || (text is not "NA" && Table.IsMissing(text));

    private static bool IsAddress(string text) =>
        text.Length > 0 && (text.All(char.IsAsciiDigit) || Addresses.Parse(text.Split('/')[0]) is not null);
}
