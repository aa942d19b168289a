using MbiSbm.Graph;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MbiSbm.Reports;

/// <summary>The figures that are grids.</summary>
internal static class MatrixFigures
{
    private const int Bins = 64;
    private const int LargestConfusion = 12;

    /// <summary>The bi-adjacency matrix in community order, with a strip of each community's colour along it.</summary>
    public static Figure Adjacency(FittedNetwork fitted)
    {
        Network network = fitted.Network;
        (int pages, int users) = (network.Pages.Count, network.Users.Count);
        (int rows, int columns) = (Math.Min(Bins, pages), Math.Min(Bins, users));
        int[][] ranks = Array.ConvertAll(Network.Sides, side =>
            Network.Renumbering(
                [
                    .. fitted
                        .Members(side)
                        .OrderBy(members => members.Key)
                        .SelectMany(members => members.OrderByDescending(node => network.Degree(side, node))),
                ],
                network.Nodes(side).Count
            )
        );
        int[] counts = new int[rows * columns];
        foreach (Edge edge in network.Edges)
        {
            counts[
                ((long)ranks[0][edge.Page] * rows / pages * columns) + ((long)ranks[1][edge.User] * columns / users)
            ]++;
        }

        (int Row, int Column, int Edges)[] cells =
        [
            .. counts.Select((edges, at) => (at / columns, at % columns, edges)).Where(cell => cell.edges > 0),
        ];
        (double high, double wide, double most) = ((double)pages / rows, (double)users / columns, counts.Max());
        RectangleBarSeries series = new() { StrokeThickness = 0 };
        foreach ((int row, int column, int edges) in cells)
        {
            series.Items.Add(
                new(column * wide, row * high, (column + 1) * wide, (row + 1) * high)
                {
                    Color = Shade(Math.Sqrt(edges / most)),
                }
            );
        }

        AddStrips(series, fitted);
        LinearAxis[] axes = [Plots.Axis("Users", -0.03 * users, users), Plots.Axis("Pages", -0.03 * pages, pages)];
        foreach (Axis axis in axes)
        {
            (axis.MajorGridlineStyle, axis.IntervalLength, axis.MinimumMajorStep) = (LineStyle.None, 90, 1);
        }

        (axes[1].StartPosition, axes[1].EndPosition) = (1, 0);
        PlotModel plot = Plots.New(axes[0], axes[1]);
        plot.Series.Add(series);
        return new(
            "adjacency",
            $"The bi-adjacency matrix by community and then degree, binned to {rows} × {columns}. "
                + "Darker cells hold more edges.",
            plot,
            460,
            ["page_bin", "user_bin", "edges"],
            cells.Select(cell => (object?[])[cell.Row + 1, cell.Column + 1, cell.Edges])
        );
    }

    public static Figure Confusion(Confusion confusion, int k)
    {
        string[] labels = [.. confusion.Labels.Take(LargestConfusion)];
        int[] communities = [.. Enumerable.Range(0, Math.Min(k, LargestConfusion))];
        PlotModel plot = Plots.New(
            Plots.Named("Community", [.. communities.Select(Palette.Name)]),
            Plots.Named("Label", labels, downwards: true)
        );
        RectangleBarSeries series = new()
        {
            StrokeColor = OxyColors.White,
            FontSize = communities.Length > 6 ? 10 : 13,
        };
        foreach ((int row, string label) in labels.Index())
        {
            double total = Enumerable.Range(0, k).Sum(community => confusion.Count(label, community));
            foreach (int column in communities.Where(community => confusion.Count(label, community) > 0))
            {
                int count = confusion.Count(label, column);
                series.Items.Add(
                    new(column - 0.5, row - 0.5, column + 0.5, row + 0.5)
                    {
                        Color = Palette.Colour(column, (byte)(20 + (130 * count / total))),
                        Title = count < 10_000 ? $"{count}" : $"{(count + 500) / 1000}k",
                    }
                );
            }
        }

        plot.Series.Add(series);
        bool cut = confusion.Labels.Count > labels.Length || k > communities.Length;
        return new(
            "confusion",
            "Pages and users by label and community."
                + (cut ? $" The first {LargestConfusion} of each are shown." : ""),
            plot,
            Math.Min(400, 80 + (44 * labels.Length)),
            ["label", "community", "nodes"],
            from label in confusion.Labels
            from community in Enumerable.Range(0, k)
            where confusion.Count(label, community) > 0
            select (object?[])[label, community + 1, confusion.Count(label, community)]
        );
    }

    private static OxyColor Shade(double share) =>
        OxyColor.Interpolate(OxyColors.White, OxyColor.Parse("#1B2733"), share);

    private static void AddStrips(RectangleBarSeries series, FittedNetwork fitted)
    {
        (double top, double left) = (-0.03 * fitted.Network.Pages.Count, -0.03 * fitted.Network.Users.Count);
        foreach (Side side in Network.Sides)
        {
            double start = 0;
            foreach (IGrouping<int, int> members in fitted.Members(side).OrderBy(members => members.Key))
            {
                double end = start + members.Count();
                series.Items.Add(side == Side.Page ? new(left, start, left / 4, end) : new(start, top, end, top / 4));
                (series.Items[^1].Color, start) = (Palette.Colour(members.Key), end);
            }
        }
    }
}
