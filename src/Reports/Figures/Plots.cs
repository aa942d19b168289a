using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MbiSbm.Reports;

/// <summary>The look that all figures share.</summary>
internal static class Plots
{
    public static OxyColor Faint { get; } = OxyColor.Parse("#DDE1E5");

    public static PlotModel New(Axis x, Axis y, string? legendTitle = null)
    {
        PlotModel plot = new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            PlotAreaBorderColor = Faint,
            Padding = new(4, 8, 14, 4),
        };
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        plot.Axes.Add(x);
        plot.Axes.Add(y);
        plot.Legends.Add(
            new Legend
            {
                LegendTitle = legendTitle,
                LegendTitleFontWeight = FontWeights.Normal,
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = 13,
                LegendItemSpacing = 12,
                LegendLineSpacing = 3,
                LegendPadding = 2,
            }
        );
        return plot;
    }

    public static LinearAxis Axis(string? title, double minimum = double.NaN, double maximum = double.NaN) =>
        new()
        {
            Title = title,
            Minimum = minimum,
            Maximum = maximum,
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#EEF0F2"),
            MinorTickSize = 0,
            TicklineColor = Faint,
            MajorStep = (minimum, maximum) is (0, > 0 and < 2) ? 0.2 : double.NaN,
            AxisTitleDistance = 8,
            StringFormat = "#,0.###",
        };

    public static LinearAxis Hidden(double minimum, double maximum) =>
        new()
        {
            Minimum = minimum,
            Maximum = maximum,
            IsAxisVisible = false,
        };

    /// <summary>An axis with a name at each whole number from 0.</summary>
    public static LinearAxis Named(string? title, IReadOnlyList<string> names, bool downwards = false)
    {
        LinearAxis axis = Axis(title, -0.5, names.Count - 0.5);
        (axis.MajorStep, axis.MinorStep, axis.MajorGridlineStyle) = (1, 1, LineStyle.None);
        (axis.StartPosition, axis.EndPosition) = downwards ? (1, 0) : (0, 1);
        axis.LabelFormatter = value => Label(names.ElementAtOrDefault((int)Math.Round(value)) ?? "");
        return axis;
    }

    public static LineSeries Line(string? title, int index, IEnumerable<DataPoint> points)
    {
        MarkerType[] markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle];
        LineSeries line = new()
        {
            Title = title,
            Color = Palette.Colour(index),
            MarkerFill = Palette.Colour(index),
            MarkerType = markers[index % markers.Length],
            MarkerSize = 2.5,
            StrokeThickness = 1.8,
        };
        line.Points.AddRange(points);
        return line;
    }

    /// <summary>Separate thin lines in one series.</summary>
    public static LineSeries Strokes(OxyColor colour, double thickness, IEnumerable<IEnumerable<DataPoint>> lines)
    {
        LineSeries series = new()
        {
            Color = colour,
            StrokeThickness = thickness,
            MinimumSegmentLength = 1,
        };
        series.Points.AddRange(lines.SelectMany(line => line.Append(DataPoint.Undefined)));
        return series;
    }

    /// <summary>Users as circles under pages as squares, coloured by community.</summary>
    public static void AddNodes(PlotModel plot, IEnumerable<(Graph.Side Side, int Community, ScatterPoint Point)> nodes)
    {
        HashSet<int> inLegend = [];
        foreach (
            IGrouping<(Graph.Side Side, int Community), ScatterPoint> group in nodes
                .GroupBy(node => (node.Side, Community: Math.Min(node.Community, Palette.Count)), node => node.Point)
                .OrderByDescending(group => group.Key.Side)
                .ThenBy(group => group.Key.Community)
        )
        {
            bool isPage = group.Key.Side == Graph.Side.Page;
            ScatterSeries series = new()
            {
                Title = inLegend.Add(group.Key.Community) ? Palette.Name(group.Key.Community) : null,
                MarkerType = isPage ? MarkerType.Square : MarkerType.Circle,
                MarkerFill = Palette.Colour(group.Key.Community, isPage ? (byte)235 : (byte)190),
                MarkerStroke = OxyColors.White,
                MarkerStrokeThickness = isPage ? 0.4 : 0,
                EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            };
            series.Points.AddRange(group);
            plot.Series.Add(series);
        }
    }

    /// <summary>A user's text, short, and safe from XML's forbidden characters and OxyPlot's _{…} and ^{…}.</summary>
    private static string Label(string text)
    {
        StringInfo info = new(XmlText.Clean(text).ReplaceLineEndings(" "));
        string shown = info.LengthInTextElements > 14 ? info.SubstringByTextElements(0, 13) + "…" : info.String;
        return shown.Replace("{", "\u200B{", StringComparison.Ordinal);
    }
}
