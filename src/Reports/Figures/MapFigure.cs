using System.Xml.Linq;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>Pages and users on a map of the world. Places are binned, so that no mark is one person's.</summary>
internal static class MapFigure
{
    private const int MostMarks = 2500;
    private const int Height = 220;

    public static Figure? Of(FittedNetwork fitted, IReadOnlyList<string> names)
    {
        double cell = 1;
        KeyValuePair<Bin, int>[] bins = Bins(fitted, cell);
        while (bins.Length > MostMarks && cell < 30)
        {
            bins = Bins(fitted, cell *= 2);
        }

        if (bins.Length == 0)
        {
            return null;
        }

        int most = bins[0].Value;
        int[] counts = [1, (int)Math.Sqrt(most), most];
        (string, int) drawing = NodeMarks.WithKey(
            Drawing(bins),
            Height,
            bins.Select(bin => bin.Key.Community),
            names,
            [.. counts.Distinct().Select(count => (Radius(count, most), 0.8, count.Of("node")))]
        );
        return new(
            "map",
            $"Users (circles) and pages (squares) that have a place, binned to {cell}°. "
                + "Land and borders: Natural Earth.",
            drawing,
            ["side", "community", "lat", "lon", "count"],
            bins.Select(bin =>
                (object?[])[bin.Key.Side.Name(), bin.Key.Community + 1, bin.Key.North, bin.Key.East, bin.Value]
            )
        );
    }

    private static double Radius(int count, int most) => 0.9 + (2.8 * Math.Log(1 + count) / Math.Log(1 + most));

    private static KeyValuePair<Bin, int>[] Bins(FittedNetwork fitted, double cell)
    {
        double Middle(double degrees) => (Math.Floor(degrees / cell) + 0.5) * cell;
        return
        [
            .. Network
                .Sides.SelectMany(side =>
                    fitted
                        .Network.Nodes(side)
                        .Select(
                            (node, position) =>
                                node.Location is { } place
                                    ? new Bin(
                                        side,
                                        fitted.Community(side, position),
                                        Middle(place.Latitude),
                                        Middle(Atlas.East(place))
                                    )
                                    : null
                        )
                )
                .OfType<Bin>()
                .CountBy(bin => bin)
                .OrderByDescending(bin => bin.Value),
        ];
    }

    /// <summary>Its units are tenths of a degree east and south, and it opens on the part that has marks.</summary>
    private static XElement Drawing(KeyValuePair<Bin, int>[] bins)
    {
        double west = 10 * bins.Min(bin => bin.Key.East);
        double east = 10 * bins.Max(bin => bin.Key.East);
        double top = -10 * bins.Max(bin => bin.Key.North);
        double bottom = -10 * bins.Min(bin => bin.Key.North);
        double width = Math.Clamp(1.12 * Math.Max(east - west, (bottom - top) * Figure.Width / Height), 400, 3600);
        double height = width * Height / Figure.Width;
        double left = Math.Clamp((west + east - width) / 2, -1800, 1800 - width);
        double upper = Math.Clamp((top + bottom - height) / 2, -900, 900 - height);
        XElement map = NodeMarks.Element(
            "svg",
            ("class", "world"),
            ("width", Figure.Width),
            ("height", Height),
            ("viewBox", Invariant($"{left:0} {upper:0} {width:0} {height:0}"))
        );
        map.Add(
            NodeMarks.Element("path", ("class", "sea"), ("fill", "#eaf2f8"), ("d", "M-1800 -900h3600v1800h-3600z")),
            NodeMarks.Element(
                "path",
                ("class", "land"),
                ("fill", "#fbfaf6"),
                ("stroke", "#9aa3ab"),
                ("stroke-width", width / 1500),
                ("stroke-linejoin", "round"),
                ("d", string.Concat(Atlas.Rings.Select(Outline)))
            )
        );
        XElement marks = NodeMarks.Element("g", ("class", "marks"), ("fill-opacity", 0.8));
        foreach ((Bin bin, int count) in bins.Take(MostMarks))
        {
            double radius = (bin.Side == Side.Page ? 0.7 : 1) * Radius(count, bins[0].Value);
            marks.Add(
                NodeMarks.Of(bin.Side, bin.Community, 10 * bin.East, -10 * bin.North, radius * width / Figure.Width)
            );
        }

        map.Add(marks);
        return map;
    }

    private static string Outline(Atlas.Ring ring) =>
        Invariant($"M{ring.Points[0].X} {-ring.Points[0].Y}l")
        + string.Join(
            ' ',
            ring.Points.Zip(ring.Points.Skip(1), (from, to) => Invariant($"{to.X - from.X} {from.Y - to.Y}"))
        )
        + 'z';

    private sealed record Bin(Side Side, int Community, double North, double East);
}
