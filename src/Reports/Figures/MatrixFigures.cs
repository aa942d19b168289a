using System.Globalization;
using MbiSbm.Analysis;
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
    private const int LargestGrid = 32;

    /// <summary>The bi-adjacency matrix in community order, with a strip of each community's colour along it.</summary>
    public static Figure Adjacency(FittedNetwork fitted)
    {
        Network network = fitted.Network;
        int pages = network.Pages.Count;
        int users = network.Users.Count;
        int rows = Math.Min(Bins, pages);
        int columns = Math.Min(Bins, users);
        int[][] ranks = Array.ConvertAll(
            Network.Sides,
            side =>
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
        double high = (double)pages / rows;
        double wide = (double)users / columns;
        double most = counts.Max();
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
            axis.MajorGridlineStyle = LineStyle.None;
            axis.IntervalLength = 90;
            axis.MinimumMajorStep = 1;
        }

        axes[1].StartPosition = 1;
        axes[1].EndPosition = 0;
        PlotModel plot = Plots.New(axes[0], axes[1]);
        plot.Series.Add(series);
        return new(
            "adjacency",
            $"The bi-adjacency matrix by community and then degree, binned to {rows} × {columns}. "
                + "Stronger cells hold more edges.",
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
            Plots.Named("Community", [.. communities.Select(community => $"{community + 1}")]),
            Plots.Named("Label", labels, downwards: true)
        );
        RectangleBarSeries series = new() { StrokeThickness = 0, FontSize = communities.Length > 6 ? 11 : 13 };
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
                        Title = Count(count),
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

    /// <summary>The largest communities' pages, as bars.</summary>
    public static Figure Sizes(Branch[] communities, IReadOnlyList<string> names)
    {
        Branch[] shown =
            [.. communities.Where(one => !one.IsEmpty).OrderByDescending(one => one.Pages.Length).Take(Palette.Count)];
        LinearAxis pages = Plots.Axis("Pages", 0);
        pages.MinimumMajorStep = 1;
        PlotModel plot = Plots.New(
            pages,
            Plots.Named(null, [.. shown.Select(one => Plots.Legend(names, one.Number))], downwards: true, 30)
        );
        RectangleBarSeries series = new() { StrokeThickness = 0 };
        foreach ((int row, Branch one) in shown.Index())
        {
            series.Items.Add(new(0, row - 0.38, one.Pages.Length, row + 0.38) { Color = Palette.Colour(one.Number) });
        }

        plot.Series.Add(series);
        return new(
            "sizes",
            "The pages of each community."
                + (communities.Length > Palette.Count ? $" The largest {Palette.Count} are shown." : ""),
            plot,
            64 + (22 * shown.Length),
            ["community", "name", "pages", "users"],
            communities.Select(one => (object?[])[one.Number + 1, one.Name, one.Pages.Length, one.Users.Length])
        );
    }

    /// <summary>
    /// The edges from each community's pages to each one's users, over what their degrees would give.
    /// </summary>
    public static Figure? Rates(FittedNetwork fitted, IReadOnlyList<string> names)
    {
        // A table of all against all is kept only for the largest communities, which come first.
        int k = Math.Min(fitted.K, Model.FitOptions.MostTabulated);
        long[][] edges = [.. Enumerable.Range(0, k + 1).Select(_ => new long[k + 1])];
        int Row(Side side, int node) => Math.Min(k, fitted.Community(side, node));
        foreach (Edge edge in fitted.Network.Edges)
        {
            edges[Row(Side.Page, edge.Page)][Row(Side.User, edge.User)]++;
        }

        double[] ofPages = Array.ConvertAll(edges, row => (double)row.Sum());
        double[] ofUsers = [.. Enumerable.Range(0, k).Select(column => (double)edges.Sum(row => row[column]))];
        (int Row, int Column, double Value)[] rates =
        [
            .. from row in Enumerable.Range(0, k)
            from column in Enumerable.Range(0, k)
            where ofPages[row] * ofUsers[column] > 0
            select (
                row,
                column,
                edges[row][column] * (double)fitted.Network.EdgeCount / (ofPages[row] * ofUsers[column])
            ),
        ];
        return fitted.K < 2 || rates.Length == 0
            ? null
            : new(
                "rates",
                "The rate of edges between communities. At 1 there are as many as the degrees alone would give."
                    + Cut(fitted.K),
                Grid(
                    "Users of community",
                    "Pages of community",
                    names,
                    rates,
                    rate => rate.ToString(rate < 10 ? "0.00" : "0", CultureInfo.InvariantCulture)
                ),
                460,
                ["page_community", "user_community", "edges", "rate"],
                rates.Select(cell =>
                    (object?[])[cell.Row + 1, cell.Column + 1, edges[cell.Row][cell.Column], Math.Round(cell.Value, 4)]
                )
            );
    }

    /// <summary>How many nodes of each community before are in each community after.</summary>
    public static Figure? Flows(Comparison comparison, IReadOnlyList<string>? names)
    {
        (int Row, int Column, double Value)[] flows =
        [
            .. comparison.Flows.Select(flow => (flow.Before, flow.After, (double)flow.Pages + flow.Users)),
        ];
        return flows.Length == 0
            ? null
            : new(
                "flows",
                "The nodes that are in both runs, by their community in each."
                    + Cut(flows.Max(flow => Math.Max(flow.Row, flow.Column)) + 1),
                Grid("Community now", "Community before", names, flows, count => Count((int)count)),
                420,
                ["previous_community", "community", "pages", "users"],
                comparison.Flows.Select(flow => (object?[])[flow.Before + 1, flow.After + 1, flow.Pages, flow.Users])
            );
    }

    private static string Cut(int k) => k > LargestGrid ? $" The first {LargestGrid} are shown." : "";

    private static string Count(int count) => count < 10_000 ? $"{count}" : $"{(count + 500) / 1000}k";

    /// <summary>Communities against communities. Cells have their numbers while there is room for them.</summary>
    private static PlotModel Grid(
        string across,
        string down,
        IReadOnlyList<string>? names,
        (int Row, int Column, double Value)[] cells,
        Func<double, string> text
    )
    {
        int size = Math.Min(LargestGrid, cells.Max(cell => Math.Max(cell.Row, cell.Column)) + 1);
        string[] numbers = [.. Enumerable.Range(1, size).Select(number => $"{number}")];
        string[] legends = [.. Enumerable.Range(0, size).Select(community => Plots.Legend(names, community))];
        PlotModel plot = Plots.New(Plots.Named(across, numbers), Plots.Named(down, legends, downwards: true, 20));
        plot.Axes[0].MajorStep = Math.Ceiling(size / 12.0);
        plot.Axes[1].FontSize = size > 20 ? 11 : 13;
        RectangleBarSeries series = new() { StrokeThickness = 0, FontSize = size > 6 ? 12 : 13 };
        cells = Array.FindAll(cells, cell => cell.Row < size && cell.Column < size);
        double most = Math.Log(1 + cells.Select(cell => cell.Value).Append(1).Max());
        foreach ((int row, int column, double value) in cells)
        {
            series.Items.Add(
                new(column - 0.48, row - 0.48, column + 0.48, row + 0.48)
                {
                    Color = Shade(0.04 + (0.7 * Math.Log(1 + value) / most)),
                    Title = size <= 8 ? text(value) : null,
                }
            );
        }

        plot.Series.Add(series);
        return plot;
    }

    private static OxyColor Shade(double share) => OxyColor.FromAColor((byte)(255 * share), Plots.Blue);

    private static void AddStrips(RectangleBarSeries series, FittedNetwork fitted)
    {
        double top = -0.03 * fitted.Network.Pages.Count;
        double left = -0.03 * fitted.Network.Users.Count;
        foreach (Side side in Network.Sides)
        {
            double start = 0;
            foreach (IGrouping<int, int> members in fitted.Members(side).OrderBy(members => members.Key))
            {
                double end = start + members.Count();
                series.Items.Add(side == Side.Page ? new(left, start, left / 4, end) : new(start, top, end, top / 4));
                series.Items[^1].Color = Palette.Colour(members.Key);
                start = end;
            }
        }
    }
}
