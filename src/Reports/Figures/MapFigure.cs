using System.Globalization;
using MbiSbm.Graph;
using OxyPlot;
using OxyPlot.Series;

namespace MbiSbm.Reports;

/// <summary>Pages and users on a map of the world. Places are binned, so that no mark is one person's.</summary>
internal static class MapFigure
{
    private const int MostMarks = 2500;

    public static Figure? Of(FittedNetwork fitted)
    {
        double cell = 2;
        KeyValuePair<Bin, int>[] bins = Bins(fitted, cell);
        while (bins.Length > MostMarks && cell < 30)
        {
            bins = Bins(fitted, cell *= 2);
        }

        if (bins.Length == 0)
        {
            return null;
        }

        (double south, double north) = (
            Math.Min(-58, bins.Min(bin => bin.Key.North) - 4),
            Math.Max(80, bins.Max(bin => bin.Key.North) + 4)
        );
        PlotModel plot = Plots.New(Plots.Hidden(-180, 180), Plots.Hidden(south, north), "Community");
        plot.Legends[0].LegendFontSize = plot.Legends[0].LegendTitleFontSize = 11;
        plot.Series.Add(Plots.Strokes(OxyColor.Parse("#9AA3AB"), 0.5, Coasts()));
        double largest = Math.Log(1 + bins.Max(bin => bin.Value));
        Plots.AddNodes(
            plot,
            bins.Take(MostMarks)
                .Select(bin =>
                    (
                        bin.Key.Side,
                        bin.Key.Community,
                        new ScatterPoint(
                            bin.Key.East,
                            bin.Key.North,
                            (bin.Key.Side == Side.Page ? 0.7 : 1) * (1 + (3 * Math.Log(1 + bin.Value) / largest))
                        )
                    )
                )
        );
        return new(
            "map",
            $"Users (circles) and pages (squares) that have a place, binned to {cell}°. Size grows with the count. "
                + "Coastlines: Natural Earth.",
            plot,
            (int)(1.45 * (north - south)) + 70,
            ["side", "community", "lat", "lon", "count"],
            bins.Select(bin =>
                (object?[])[bin.Key.Side.Name(), bin.Key.Community + 1, bin.Key.North, bin.Key.East, bin.Value]
            )
        );
    }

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
                                        Middle(((place.Longitude + 540) % 360) - 180)
                                    )
                                    : null
                        )
                )
                .OfType<Bin>()
                .CountBy(bin => bin)
                .OrderByDescending(bin => bin.Value),
        ];
    }

    private static IEnumerable<IEnumerable<DataPoint>> Coasts() =>
        Assets
            .Text("coastline.txt")
            .Split('\n')
            .Where(line => line is [not '#', ..])
            .Select(line =>
                line.Split(' ')
                    .Select(pair =>
                        Array.ConvertAll(pair.Split(','), text => double.Parse(text, CultureInfo.InvariantCulture))
                    )
                    .Select(pair => new DataPoint(pair[0], pair[1]))
            );

    private sealed record Bin(Side Side, int Community, double North, double East);
}
