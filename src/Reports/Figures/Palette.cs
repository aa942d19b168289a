using OxyPlot;

namespace MbiSbm.Reports;

/// <summary>
/// A community's colour in every figure: Okabe and Ito's colour-blind-safe set, then Paul Tol's muted one.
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
        "#332288",
        "#999933",
        "#882255",
        "#000000",
        "#44AA99",
        "#DDCC77",
    ];

    /// <summary>Communities from this number on share a grey, since more colours cannot be told apart.</summary>
    public static int Count => Colours.Length;

    public static string Hex(int index) => index < Count ? Colours[index] : Rest;

    public static OxyColor Colour(int index, byte opacity = 255) =>
        OxyColor.FromAColor(opacity, OxyColor.Parse(Hex(index)));

    public static string Name(int community) => community < Count ? $"{community + 1}" : "others";
}
