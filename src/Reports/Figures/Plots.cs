using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MbiSbm.Reports;

/// <summary>The look that all figures share.</summary>
internal static class Plots
{
    public const int FontSize = 14;

    /// <summary>For what belongs to no community.</summary>
    public const string Blue = "#3F7CB0";

    /// <summary>Greys are translucent, so that they suit a light page and a dark one.</summary>
    public static OxyColor Faint { get; } = OxyColor.Parse("#50808890");

    public static PlotModel New(Axis x, Axis y)
    {
        PlotModel plot = new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = FontSize,
            PlotAreaBorderColor = Faint,
            Padding = new(4, 8, 14, 4),
        };
        x.Position = AxisPosition.Bottom;
        y.Position = AxisPosition.Left;
        plot.Axes.Add(x);
        plot.Axes.Add(y);
        plot.Legends.Add(
            new OxyPlot.Legends.Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = FontSize,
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
            MajorGridlineColor = OxyColor.Parse("#24808890"),
            MinorTickSize = 0,
            TicklineColor = Faint,
            MajorStep = (minimum, maximum) is (0, > 0 and < 2) ? 0.2 : double.NaN,
            AxisTitleDistance = 8,
            StringFormat = "#,0.###",
        };

    /// <summary>An axis with a name at each whole number from 0.</summary>
    public static LinearAxis Named(string? title, IReadOnlyList<string> names, bool downwards = false, int longest = 14)
    {
        LinearAxis axis = Axis(title, -0.5, names.Count - 0.5);
        axis.MajorStep = 1;
        axis.MinorStep = 1;
        axis.MajorGridlineStyle = LineStyle.None;
        (axis.StartPosition, axis.EndPosition) = downwards ? (1, 0) : (0, 1);
        axis.LabelFormatter = value => Label(names.ElementAtOrDefault((int)Math.Round(value)) ?? "", longest);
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

    /// <summary>A user's text, short, and safe from XML's forbidden characters and OxyPlot's _{…} and ^{…}.</summary>
    public static string Label(string text, int longest)
    {
        StringInfo info = new(XmlText.Clean(text).ReplaceLineEndings(" "));
        string shown =
            info.LengthInTextElements > longest ? info.SubstringByTextElements(0, longest - 1) + "…" : info.String;
        return shown.Replace("{", "\u200B{", StringComparison.Ordinal);
    }
}
