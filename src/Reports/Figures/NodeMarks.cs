using System.Xml.Linq;
using MbiSbm.Graph;

namespace MbiSbm.Reports;

/// <summary>
/// The SVG of figures that show nodes. A plotting library would not keep each mark's community and name, which the page
/// filters by and shows on hover.
/// </summary>
internal static class NodeMarks
{
    private const int KeysInRow = 10;
    private const int RowHeight = 17;

    /// <summary>A page's square or a user's circle.</summary>
    public static XElement Of(Side side, int community, double x, double y, double radius, string? title)
    {
        XElement mark =
            side == Side.Page
                ? Element("rect", ("x", x - radius), ("y", y - radius), ("width", 2 * radius), ("height", 2 * radius))
                : Element("circle", ("cx", x), ("cy", y), ("r", radius));
        mark.SetAttributeValue("fill", Palette.Hex(community));
        mark.SetAttributeValue("data-community", community + 1);
        mark.Add(title is null ? null : new XElement("title", XmlText.Clean(title)));
        return mark;
    }

    /// <summary>A drawing with a key to its communities below, and the height of both.</summary>
    public static (string Elements, int Height) WithKey(XElement drawing, int height, IEnumerable<int> communities)
    {
        int[] shown = [.. communities.Select(community => Math.Min(community, Palette.Count)).Distinct().Order()];
        XElement key = Element(
            "g",
            ("class", "key"),
            ("font-family", "Helvetica, Arial, sans-serif"),
            ("font-size", 11)
        );
        key.Add(Text(4, height + 16, "Community"));
        foreach ((int position, int community) in shown.Index())
        {
            int x = 76 + (40 * (position % KeysInRow));
            int y = height + 12 + (RowHeight * (position / KeysInRow));
            key.Add(
                Element("circle", ("cx", x), ("cy", y), ("r", 4.5), ("fill", Palette.Hex(community))),
                Text(x + 8, y + 4, Palette.Name(community))
            );
        }

        int rows = (shown.Length + KeysInRow - 1) / KeysInRow;
        return (
            drawing.ToString(SaveOptions.DisableFormatting) + key.ToString(SaveOptions.DisableFormatting),
            height + 6 + (RowHeight * rows)
        );
    }

    public static XElement Element(string name, params IEnumerable<(string Name, object Value)> attributes) =>
        new(
            name,
            attributes.Select(one => new XAttribute(
                one.Name,
                one.Value is double number ? Math.Round(number, 2) : one.Value
            ))
        );

    private static XElement Text(int x, int y, string text) =>
        new("text", new XAttribute("x", x), new XAttribute("y", y), text);
}
