using System.Xml.Linq;
using MbiSbm.Analysis;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The map of communities for print. On a ring, no line need pass through a circle.</summary>
internal static class RingFigure
{
    public static Figure? Of(Branch[] communities, IReadOnlyList<string> names)
    {
        Branch[] shown = [.. communities.Take(Palette.Count).Where(one => one.Pages.Length > 0)];
        if (shown.Length < 2)
        {
            return null;
        }

        double ring = Math.Min(190, 60 + (8 * shown.Length));
        double widest = Math.Min(42, 0.85 * ring * Math.Sin(Math.PI / shown.Length));
        (double X, double Y) centre = (Figure.Width / 2.0, ring + widest + 20);
        (double X, double Y) Place(int number, double pull = 1)
        {
            double angle = 2 * Math.PI * Array.FindIndex(shown, one => one.Number == number) / shown.Length;
            return (centre.X + (pull * ring * Math.Sin(angle)), centre.Y - (pull * ring * Math.Cos(angle)));
        }

        (int One, int Other, int Users)[] links =
        [
            .. from one in shown
            from near in one.Neighbours.Where(near => shown.Any(other => other.Number == near.Number))
            group near.Users by (Math.Min(one.Number, near.Number), Math.Max(one.Number, near.Number)) into link
            select (link.Key.Item1, link.Key.Item2, link.First()),
        ];
        int most = links.Select(link => link.Users).Append(1).Max();
        XElement drawing = NodeMarks.Lettering("ring");
        drawing.SetAttributeValue("text-anchor", "middle");
        foreach ((int one, int other, int users) in links)
        {
            string At(int number, double pull) => Invariant($"{Place(number, pull).X:0.#} {Place(number, pull).Y:0.#}");
            drawing.Add(NodeMarks.Element(
                "path",
                ("d", $"M{At(one, 1)}C{At(one, 0.45)} {At(other, 0.45)} {At(other, 1)}"),
                ("fill", "none"),
                ("stroke", "#808890"),
                ("stroke-opacity", 0.45),
                ("stroke-width", 0.5 + (7.0 * users / most))
            ));
        }

        int largest = shown.Max(one => one.Pages.Length);
        foreach (Branch one in shown)
        {
            (double x, double y) = Place(one.Number);
            double radius = Math.Max(3, widest * Math.Sqrt((double)one.Pages.Length / largest));
            (double X, double Y) label = Place(one.Number, 1 + ((radius + 10) / ring));
            drawing.Add(
                NodeMarks.Of(Graph.Side.User, one.Number, x, y, radius),
                NodeMarks.Text(label.X, label.Y + 4.5, $"{one.Number + 1}")
            );
        }

        return new(
            "communities",
            Invariant($"The map of communities. A circle's area is its pages, up to {largest:N0}, and a line's width ")
                + Invariant($"the editors that two share, up to {most:N0}.")
                + (communities.Length > Palette.Count ? $" The first {Palette.Count} are shown." : ""),
            NodeMarks.WithKey(drawing, (int)(2 * centre.Y), shown.Select(one => one.Number), names),
            ["community", "name", "pages", "users"],
            communities.Select(one => (object?[])[one.Number + 1, one.Name, one.Pages.Length, one.Users.Length])
        );
    }
}
