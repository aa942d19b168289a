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

    /// <summary>A drawing, as an element or its text, with a key below, and the height of both.</summary>
    public static (string Elements, int Height) WithKey(
        object drawing,
        int height,
        IEnumerable<int> communities,
        IReadOnlyList<string>? names
    )
    {
        int[] shown = [.. communities.Select(community => Math.Min(community, Palette.Count)).Distinct().Order()];
        int columns = shown.Length > 6 ? 2 : 1;
        XElement key = Lettering("key");
        foreach ((int position, int community) in shown.Index())
        {
            int x = 10 + (Figure.Width / 2 * (position % columns));
            int y = height + 12 + (RowHeight * (position / columns));
            key.Add(
                Element("circle", ("cx", x), ("cy", y), ("r", 5), ("fill", Palette.Hex(community))),
                Text(
                    x + 9,
                    y + 4.5,
                    community < Palette.Count ? Plots.Legend(names, community, 62 / columns) : "others"
                )
            );
        }

        return (
            ((drawing as XElement)?.ToString(SaveOptions.DisableFormatting) ?? drawing)
                + key.ToString(SaveOptions.DisableFormatting),
            height + 6 + (RowHeight * ((shown.Length + columns - 1) / columns))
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
}
