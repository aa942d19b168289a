using OxyPlot;

namespace MbiSbm.Reports;

/// <summary>
/// A community's colour in every figure. The first six are Okabe and Ito's colour-blind-safe set. Each later one is far
/// from all others in CIELAB, and of a lightness that shows on both white and black.
/// </summary>
internal static class Palette
{
    private const string Rest = "#999999";

    private static readonly string[] Colours =
    [
        "#0072B2",
        "#E69F00",
        "#009E73",
        "#CC79A7",
        "#56B4E9",
        "#D55E00",
        "#7744CC",
        "#EE0055",
        "#666611",
        "#99DD33",
        "#EE33BB",
        "#FFAA88",
        "#007700",
        "#AA99FF",
        "#AA4444",
        "#55DDDD",
        "#AAAA22",
        "#227777",
        "#00DD77",
        "#BBCC88",
        "#884477",
        "#4477FF",
        "#AA7744",
        "#FF7777",
        "#66AA77",
        "#CC55FF",
        "#EEDD22",
        "#5566AA",
        "#BB1177",
        "#55AA00",
        "#EEAAEE",
        "#8899AA",
    ];

    /// <summary>Communities from this number on share a grey, since more colours cannot be told apart.</summary>
    public static int Count => Colours.Length;

    public static string Hex(int index) => index < Count ? Colours[index] : Rest;

    public static OxyColor Colour(int index, byte opacity = 255) =>
        OxyColor.FromAColor(opacity, OxyColor.Parse(Hex(index)));
}
