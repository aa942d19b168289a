using System.Xml.Linq;
using MbiSbm.Graph;

namespace MbiSbm.Reports;

/// <summary>
/// The SVG of figures that show nodes. A plotting library would not keep each mark's community, which the page filters
/// by.
/// </summary>
internal static class NodeMarks
{
    private const int RowHeight = 18;

    /// <summary>The room for a line of a key.</summary>
    private const double LineEms = 35;

    /// <summary>A page's square or a user's circle.</summary>
    public static XElement Of(Side side, int community, double x, double y, double radius)
    {
        XElement mark =
            side == Side.Page
                ? Element("rect", ("x", x - radius), ("y", y - radius), ("width", 2 * radius), ("height", 2 * radius))
                : Element("circle", ("cx", x), ("cy", y), ("r", radius));
        mark.SetAttributeValue("fill", Palette.Hex(community));
        mark.SetAttributeValue("data-community", community + 1);
        return mark;
    }

    /// <summary>A drawing with a key below, and the height of both.</summary>
    /// <param name="drawing">An element, or its text.</param>
    /// <param name="height">That of the drawing.</param>
    /// <param name="communities">Those that it shows.</param>
    /// <param name="names">Their names, which are wrapped and never cut.</param>
    /// <param name="scale">Some marks, and what their size or shade stands for.</param>
    public static (string Elements, int Height) WithKey(
        object drawing,
        int height,
        IEnumerable<int> communities,
        IReadOnlyList<string>? names,
        params (double Radius, double Opacity, string Meaning)[] scale
    )
    {
        XElement key = Lettering("key");
        void Add(double x, double y, double radius, string colour, double opacity, string text) =>
            key.Add(
                Element("circle", ("cx", x), ("cy", y), ("r", radius), ("fill", colour), ("fill-opacity", opacity)),
                Text(x + 9, y + 4.5, text)
            );
        foreach ((int at, (double radius, double opacity, string meaning)) in scale.Index())
        {
            Add(10 + (Figure.Width / scale.Length * at), height + 12, radius, Plots.Blue, opacity, meaning);
        }

        int[] shown = [.. communities.Select(community => Math.Min(community, Palette.Count)).Distinct().Order()];
        string[] legends = Array.ConvertAll(shown, one =>
            one < Palette.Count ? Plots.Label($"{one + 1} {names?.ElementAtOrDefault(one)}".TrimEnd(), 200) : "others"
        );
        int columns = shown.Length > 6 && legends.All(legend => Ems(legend) <= LineEms / 2) ? 2 : 1;
        int row = scale.Length > 0 ? columns : 0;
        foreach ((int community, string legend) in shown.Zip(legends))
        {
            foreach ((int line, string text) in Wrapped(legend).Index())
            {
                int y = height + 12 + (RowHeight * (row / columns));
                Add(10 + (Figure.Width / 2 * (row++ % columns)), y, line == 0 ? 5 : 0, Palette.Hex(community), 1, text);
            }
        }

        return (
            ((drawing as XElement)?.ToString(SaveOptions.DisableFormatting) ?? drawing)
                + key.ToString(SaveOptions.DisableFormatting),
            height + 6 + (RowHeight * ((row + columns - 1) / columns))
        );
    }

    /// <summary>A group for text.</summary>
    public static XElement Lettering(string name) =>
        Element("g", ("class", name), ("font-family", "Helvetica, Arial, sans-serif"), ("font-size", 13));

    public static XElement Element(string name, params IEnumerable<(string Name, object Value)> attributes) =>
        new(
            name,
            attributes.Select(one => new XAttribute(
                one.Name,
                one.Value is double number ? Math.Round(number, 2) : one.Value
            ))
        );

    public static XElement Text(double x, double y, string text)
    {
        XElement element = Element("text", ("x", x), ("y", y));
        element.Add(text);
        return element;
    }

    private static double Ems(string text) => text.Sum(TextWidths.Width);

    private static List<string> Wrapped(string text)
    {
        List<string> lines = [""];
        foreach (string word in text.Split(' '))
        {
            lines.AddRange(lines[^1].Length > 3 && Ems($"{lines[^1]} {word}") > LineEms ? [""] : []);
            lines[^1] = $"{lines[^1]} {word}".TrimStart();
        }

        return lines;
    }
}
