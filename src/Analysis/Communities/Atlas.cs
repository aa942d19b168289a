using System.Collections.Concurrent;
using System.Globalization;
using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>The countries' names, and their outlines at 1:110 million.</summary>
public static class Atlas
{
    /// <summary>Outlines this coarse leave coastal cities at sea, so land this many degrees away counts.</summary>
    private const double Offshore = 1.5;

    private static readonly string[][] Lines =
        Array.ConvertAll(Input.BuiltIn.Lines(typeof(Atlas), "countries.txt"), line => line.Split('|'));

    private static readonly Dictionary<string, string> Names = Lines.ToDictionary(line => line[0], line => line[1]);
    private static readonly ConcurrentDictionary<(int, int), string?> Cells = [];

    public static IReadOnlyList<Ring> Rings { get; } =
    [.. Lines.SelectMany(line => line[2..].Select(steps => Ring.Of(line[0], steps)))];

    public static string Name(string code) => Names.GetValueOrDefault(code, code);

    /// <summary>Places on islands too small for the outlines count towards the whole, and are not listed.</summary>
    public static Share[] CountriesOf(IEnumerable<Node> nodes) =>
        Array.FindAll(Share.Of(nodes.Select(CountryOf)), country => country.Value != "");

    /// <summary>The code of a node's country: its own, or else that of its place, to half a degree.</summary>
    internal static string? CountryOf(Node node) =>
        node.Country is null && node.Location is { } place
            ? Cells.GetOrAdd(
                ((int)Math.Floor(2 * East(place)), (int)Math.Floor(2 * place.Latitude)),
                cell => At((5 * cell.Item1) + 2.5, (5 * cell.Item2) + 2.5) ?? ""
            )
            : node.Country;

    /// <summary>The longitude from -180 up to 180.</summary>
    public static double East(GeoPoint place) => ((place.Longitude + 540) % 360) - 180;

    private static string? At(double x, double y)
    {
        Ring[] near = [.. Rings.Where(ring => ring.IsNear(x, y, 10 * Offshore))];
        return near.Where(ring => ring.Holds(x, y))
                .CountBy(ring => ring.Country)
                .FirstOrDefault(rings => rings.Value % 2 == 1)
                .Key
            ?? near.Where(ring => ring.Distance(x, y) <= 10 * Offshore).MinBy(ring => ring.Distance(x, y))?.Country;
    }

    /// <summary>An outline of a country or of a hole in it, in tenths of a degree east and north.</summary>
    public sealed record Ring(string Country, (int X, int Y)[] Points)
    {
        private readonly (int West, int East, int South, int North) _box = (
            Points.Min(point => point.X),
            Points.Max(point => point.X),
            Points.Min(point => point.Y),
            Points.Max(point => point.Y)
        );

        public static Ring Of(string country, string steps)
        {
            int x = 0;
            int y = 0;
            int[] numbers = Array.ConvertAll(steps.Split(' '), text => int.Parse(text, CultureInfo.InvariantCulture));
            return new(country, [.. numbers.Chunk(2).Select(step => (x += step[0], y += step[1]))]);
        }

        public bool IsNear(double x, double y, double margin) =>
            x >= _box.West - margin && x <= _box.East + margin && y >= _box.South - margin && y <= _box.North + margin;

        /// <summary>A point is inside if a ray from it crosses the ring an odd number of times.</summary>
        public bool Holds(double x, double y) =>
            Points.Zip(Points.Prepend(Points[^1])).Count(side => Crosses(side.First, side.Second, x, y)) % 2 == 1;

        public double Distance(double x, double y) => Points.Min(point => double.Hypot(point.X - x, point.Y - y));

        private static bool Crosses((int X, int Y) a, (int X, int Y) b, double x, double y) =>
            (a.Y > y) != (b.Y > y) && x < a.X + ((y - a.Y) * (b.X - a.X) / (b.Y - a.Y));
    }
}
