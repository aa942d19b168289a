using System.Numerics;
using MbiSbm.Graph;
using OxyPlot;
using OxyPlot.Series;

namespace MbiSbm.Reports;

/// <summary>A drawing of the network, or of a sample of it that can still be seen.</summary>
internal static class NetworkFigure
{
    private const int MostPages = 200;
    private const int MostUsers = 600;
    private const int MostEdges = 3000;

    public static Figure Of(FittedNetwork fitted)
    {
        Network network = fitted.Network;
        int[] pages = Best(fitted, Side.Page, MostPages, page => network.Degree(Side.Page, page));
        int[] ties = new int[network.Users.Count];
        foreach (int user in pages.SelectMany(page => network.Links(Side.Page).Of(page).ToArray()))
        {
            ties[user]++;
        }

        int[] users = Best(fitted, Side.User, MostUsers, user => ties[user]);
        int[] numbers = Network.Renumbering(users, network.Users.Count);
        (int, int)[] edges =
        [
            .. pages.SelectMany(
                (page, number) =>
                    network
                        .Links(Side.Page)
                        .Of(page)
                        .ToArray()
                        .Where(user => numbers[user] >= 0)
                        .Select(user => (number, pages.Length + numbers[user]))
            ),
        ];
        (Side Side, int Node)[] nodes =
        [
            .. pages.Select(page => (Side.Page, page)),
            .. users.Select(user => (Side.User, user)),
        ];
        Vector2[] at = ForceLayout.Of(nodes.Length, edges);

        PlotModel plot = Plots.New(Plots.Hidden(-0.03, 1.03), Plots.Hidden(-0.03, 1.03), "Community");
        int stride = (edges.Length / MostEdges) + 1;
        plot.Series.Add(
            Plots.Strokes(
                OxyColor.Parse("#9099A2AB"),
                0.45,
                edges
                    .Where((_, index) => index % stride == 0)
                    .Select(edge =>
                        (DataPoint[])[new(at[edge.Item1].X, at[edge.Item1].Y), new(at[edge.Item2].X, at[edge.Item2].Y)]
                    )
            )
        );
        double largest = nodes.Max(node => Math.Log(1 + network.Degree(node.Side, node.Node)));
        Plots.AddNodes(
            plot,
            nodes.Select(
                (node, index) =>
                    (
                        node.Side,
                        fitted.Community(node.Side, node.Node),
                        new ScatterPoint(
                            at[index].X,
                            at[index].Y,
                            0.8 + (3.2 * Math.Log(1 + network.Degree(node.Side, node.Node)) / largest)
                        )
                    )
            )
        );
        string sample =
            nodes.Length == network.NodeCount
                ? ""
                : $" A sample: the {pages.Length} pages with the most users and "
                    + $"the {users.Length} users with the most ties to them, drawn from each community by its size.";
        return new(
            "network",
            "Pages are squares and users circles, sized by log degree and placed by their edges alone."
                + sample
                + (stride > 1 ? $" One edge in {stride} is drawn." : ""),
            plot,
            460,
            ["side", "community", "degree", "x", "y"],
            nodes.Select(
                (node, index) =>
                    (object?[])
                        [
                            node.Side.Name(),
                            fitted.Community(node.Side, node.Node) + 1,
                            network.Degree(node.Side, node.Node),
                            Math.Round(at[index].X, 3),
                            Math.Round(at[index].Y, 3),
                        ]
            )
        );
    }

    /// <summary>From each community its share of the nodes with the highest merit above 0.</summary>
    private static int[] Best(FittedNetwork fitted, Side side, int count, Func<int, int> merit) =>
        [
            .. fitted
                .Members(side)
                .SelectMany(members =>
                    members
                        .Where(node => merit(node) > 0)
                        .OrderByDescending(merit)
                        .Take((int)Math.Ceiling((double)count * members.Count() / fitted.Network.Nodes(side).Count))
                ),
        ];
}
