using System.Numerics;
using System.Xml.Linq;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>A drawing of the network. Pages have their names on hover, and users have none.</summary>
internal static class NetworkFigure
{
    private const int MostEdges = 3000;
    private const int Height = 430;
    private const int Margin = 10;

    public static Figure Of(FittedNetwork fitted)
    {
        Network network = fitted.Network;
        NetworkLayout layout = NetworkLayout.Of(fitted);
        int pages = layout.Nodes.Count(node => node.Side == Side.Page);
        int stride = (layout.Edges.Length / MostEdges) + 1;
        (string elements, int height) = NodeMarks.WithKey(
            Drawing(fitted, layout, stride),
            Height,
            layout.Nodes.Select(node => fitted.Community(node.Side, node.Node))
        );
        string sample =
            layout.Nodes.Length == network.NodeCount
                ? ""
                : $" A sample: the {pages} pages with the most users and the {layout.Nodes.Length - pages} users with "
                    + "the most ties to them, drawn from each community by its size.";
        return new(
            "network",
            "Pages are squares and users circles, sized by log degree and placed by their edges alone."
                + sample
                + (stride > 1 ? $" One edge in {stride} is drawn." : ""),
            elements,
            height,
            ["side", "community", "degree", "x", "y", "page"],
            layout.Nodes.Zip(
                layout.At,
                (node, at) =>
                    (object?[])
                        [
                            node.Side.Name(),
                            fitted.Community(node.Side, node.Node) + 1,
                            network.Degree(node.Side, node.Node),
                            Math.Round(at.X, 3),
                            Math.Round(at.Y, 3),
                            NameOf(network, node),
                        ]
            )
        );
    }

    private static string? NameOf(Network network, (Side Side, int Node) node) =>
        node.Side == Side.Page ? network.Pages[node.Node].Id : null;

    private static XElement Drawing(FittedNetwork fitted, NetworkLayout layout, int stride)
    {
        Vector2[] at = Array.ConvertAll(
            layout.At,
            point => new Vector2(
                Margin + (point.X * (Figure.Width - (2 * Margin))),
                Margin + ((1 - point.Y) * (Height - (2 * Margin)))
            )
        );
        string Line((int Page, int User) edge) =>
            Invariant($"M{at[edge.Page].X:0.#} {at[edge.Page].Y:0.#}L{at[edge.User].X:0.#} {at[edge.User].Y:0.#}");
        double[] sizes = Array.ConvertAll(
            layout.Nodes,
            node => Math.Log(2 + fitted.Network.Degree(node.Side, node.Node))
        );
        double largest = sizes.DefaultIfEmpty().Max();
        XElement drawing = NodeMarks.Element("g", ("class", "marks"), ("fill-opacity", 0.85));
        drawing.Add(
            NodeMarks.Element(
                "path",
                ("stroke", "#808890"),
                ("stroke-opacity", 0.4),
                ("stroke-width", 0.4),
                ("d", string.Concat(layout.Edges.Where((_, index) => index % stride == 0).Select(Line)))
            )
        );
        foreach ((int index, (Side Side, int Node) node) in layout.Nodes.Index().Reverse())
        {
            drawing.Add(
                NodeMarks.Of(
                    node.Side,
                    fitted.Community(node.Side, node.Node),
                    at[index].X,
                    at[index].Y,
                    0.8 + (3.2 * sizes[index] / largest),
                    NameOf(fitted.Network, node)
                )
            );
        }

        return drawing;
    }
}
