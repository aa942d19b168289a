using System.Buffers.Binary;
using System.Globalization;
using System.Net;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>A table of ranges, as first and last address or as CIDR. Where ranges nest, the innermost wins.</summary>
internal sealed class RangeLocator : ILocator
{
    private static readonly Column Start = new(
        "start",
        "network",
        "cidr",
        "ip_range_start",
        "start_ip",
        "ip_from",
        "first",
        "from",
        "range",
        "ip"
    );
    private static readonly Column End = new("end", "ip_range_end", "end_ip", "ip_to", "last", "to");

    /// <summary>Where there are both, "country" is its name.</summary>
    private static readonly Column Code = new("country code", "country_iso_code", "iso_code", "cc");

    private readonly List<Range> _ranges = [];
    private readonly UInt128[] _firsts;

    public RangeLocator(IEnumerable<string> paths, TableOptions options)
    {
        foreach (string path in paths)
        {
            using Table table = Table.Open(path, new(Start) { Guess = RangeHeading.Guess }, options);
            Read(table);
        }

        _ranges = [.. _ranges.OrderBy(range => range.First).ThenByDescending(range => range.Last)];
        _firsts = [.. _ranges.Select(range => range.First)];
        for (int index = 1; index < _ranges.Count; index++)
        {
            Range range = _ranges[index];
            range.Parent = Holding(_ranges[index - 1], range.First);
            if (
                range.Parent is { } outer
                && outer.Location != range.Location
                && (outer.Last < range.Last || (outer.First, outer.Last) == (range.First, range.Last))
            )
            {
                throw new InvalidDataException(
                    $"{range.Path}, line {range.Line}: "
                        + $"the range overlaps that of line {outer.Line}, and they disagree. Mend one."
                );
            }
        }
    }

    public static IEnumerable<string> Names =>
        new[] { Start, End, PlaceColumns.Country, PlaceColumns.Latitude, PlaceColumns.Longitude }.Select(column =>
            column.Name
        );

    /// <summary>Each range's line, and where it is.</summary>
    public IEnumerable<(long Line, Location? Location)> Ranges => _ranges.Select(range => (range.Line, range.Location));

    public int BatchSize => 20_000;

    public Task<Location?[]> LocateAsync(IPAddress[] addresses) =>
        Task.FromResult(Array.ConvertAll(addresses, address =>
            {
                UInt128 number = Number(address);
                int at = Array.BinarySearch(_firsts, number);
                for (at = at < 0 ? ~at - 1 : at; at + 1 < _firsts.Length && _firsts[at + 1] == number;)
                {
                    at++;
                }

                return Holding(at < 0 ? null : _ranges[at], number)?.Location;
            }));

    public void Dispose() { }

    private static Range? Holding(Range? range, UInt128 number)
    {
        while (range is not null && range.Last < number)
        {
            range = range.Parent;
        }

        return range;
    }

    private static UInt128 Number(IPAddress address) =>
        BinaryPrimitives.ReadUInt128BigEndian(address.MapToIPv6().GetAddressBytes());

    private static UInt128 Number(Table table, string text) =>
        Addresses.Parse(text) is { } address ? Number(address)
        : UInt128.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out UInt128 number)
            ? number > uint.MaxValue ? number
                : Number(IPAddress.Any) + number
        : throw table.Error($"{Table.Quote(text)} is not an IP address.");

    private static (UInt128 First, UInt128 Last) Bounds(Table table, int start, int end)
    {
        string[] parts = table.Required(start).Split('/', 2);
        UInt128 first = Number(table, parts[0]);
        if (parts.Length == 1)
        {
            UInt128 last = end < 0 ? first : Number(table, table.Required(end));

            // In a table of IPv6 numbers, the first range starts at a small one.
            first =
                parts[0].All(char.IsAsciiDigit) && last < Number(IPAddress.Any)
                    ? UInt128.Parse(parts[0], CultureInfo.InvariantCulture)
                    : first;
            return last >= first ? (first, last) : throw table.Error("the range ends before it starts.");
        }

        int width = parts[0].Contains(':') ? 128 : 32;
        UInt128 hosts =
            !byte.TryParse(parts[1], out byte bits) || bits > width
                ? throw table.Error($"{Table.Quote(table[start])} is not a network in CIDR form.")
            : bits == width ? 0
            : UInt128.MaxValue >> (128 - width + bits);
        return (first & ~hosts, first | hosts);
    }

    private void Read(Table table)
    {
        int start = table.Find(Start);
        int end = table.Find(End);
        int country =
            !table.Options.Headers.ContainsKey(PlaceColumns.Country.Name) && table.Find(Code) is >= 0 and int coded
                ? coded
                : table.Find(PlaceColumns.Country);
        int latitude = table.Find(PlaceColumns.Latitude);
        int longitude = table.Find(PlaceColumns.Longitude);
        if (country < 0 && latitude < 0)
        {
            throw new TableShape(PlaceColumns.Country).NoHeader(
                table.Path,
                string.Join(",", table.Headers),
                table.Options
            );
        }

        while (table.Read())
        {
            (UInt128 first, UInt128 last) = Bounds(table, start, end);
            Place? place = table.Coordinates(latitude, longitude) is (double north, double east)
                ? new(north, east)
                : null;

            string? code =
                RangeHeading.IsNoCountry(table[country]) ? null
                : table[country] is { Length: 2 } letters && letters.All(char.IsAsciiLetter) ? letters
                : throw table.Error($"{Table.Quote(table[country])} is not a two-letter country code.");
            _ranges.Add(new(first, last, Location.Of(code, place), table.Path, table.Line));
        }
    }

    private sealed record Range(UInt128 First, UInt128 Last, Location? Location, string Path, long Line)
    {
        /// <summary>The innermost range that holds this one's start.</summary>
        public Range? Parent { get; set; }
    }
}
