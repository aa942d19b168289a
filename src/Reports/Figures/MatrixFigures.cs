using System.Globalization;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MbiSbm.Reports;

/// <summary>The figures that are grids.</summary>
internal static class MatrixFigures
{
    private const int Bins = 64;
    private const int LargestGrid = 32;

    /// <summary>The bi-adjacency matrix in community order, with a strip of each community's colour along it.</summary>
    public static Figure Adjacency(FittedNetwork fitted, IReadOnlyList<string> names)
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
            $"The edges, with pages and users by community and then degree, in {rows} × {columns} cells.",
            NodeMarks.WithKey(
                Figure.Plotted("adjacency", plot, 440),
                440,
                Enumerable.Range(0, fitted.K),
                names,
                [
                    .. from edges in new[] { most / 16, most / 4, most }.Select(Math.Ceiling).Distinct()
                    select (6.0, Math.Sqrt(edges / most), ((int)edges).Of("edge")),
                ]
            ),
            ["page_bin", "user_bin", "edges"],
            cells.Select(cell => (object?[])[cell.Row + 1, cell.Column + 1, cell.Edges])
        );
    }

    public static Figure Confusion(Confusion confusion, int k)
    {
        int Size(string label) => Enumerable.Range(0, k).Sum(community => confusion.Count(label, community));
        string[] labels = [.. confusion.Labels.Intersect(confusion.Labels.OrderByDescending(Size).Take(LargestGrid))];
        int[] communities = [.. Enumerable.Range(0, Math.Min(k, LargestGrid))];
        PlotModel plot = Plots.New(
            Plots.Named("Community", [.. communities.Select(community => $"{community + 1}")]),
            Plots.Named("Label", labels, downwards: true, 24)
        );
        plot.Axes[0].MajorStep = Math.Ceiling(communities.Length / 12.0);
        RectangleBarSeries series = new() { StrokeThickness = 0, FontSize = communities.Length > 6 ? 11 : 13 };
        foreach ((int row, string label) in labels.Index())
        {
            double total = Size(label);
            foreach (int column in communities.Where(community => confusion.Count(label, community) > 0))
            {
                int count = confusion.Count(label, column);
                series.Items.Add(
                    new(column - 0.5, row - 0.5, column + 0.5, row + 0.5)
                    {
                        Color = Palette.Colour(column, (byte)(20 + (180 * count / total))),
                        Title = communities.Length <= 12 ? Count(count) : null,
                    }
                );
            }
        }

        plot.Series.Add(series);
        bool cut = confusion.Labels.Count > labels.Length || k > communities.Length;
        return new(
            "confusion",
            "Pages and users by label and community. The stronger a cell, the more of its label it holds."
                + (cut ? $" The largest {LargestGrid} of each are shown." : ""),
            plot,
            80 + (labels.Length * Math.Clamp(320 / labels.Length, 17, 44)),
            ["label", "community", "nodes"],
            from label in confusion.Labels
            from community in Enumerable.Range(0, k)
            where confusion.Count(label, community) > 0
            select (object?[])[label, community + 1, confusion.Count(label, community)]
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
                    + (fitted.K > LargestGrid ? $" The first {LargestGrid} are shown." : ""),
                Grid(rates, names),
                ["page_community", "user_community", "edges", "rate"],
                rates.Select(cell =>
                    (object?[])[cell.Row + 1, cell.Column + 1, edges[cell.Row][cell.Column], Math.Round(cell.Value, 4)]
                )
            );
    }

    private static string Count(int count) => count < 10_000 ? $"{count}" : $"{(count + 500) / 1000}k";

    /// <summary>Communities against communities. Cells have their numbers while there is room for them.</summary>
    private static (string, int) Grid((int Row, int Column, double Value)[] cells, IReadOnlyList<string> names)
    {
        static string Text(double rate) => rate.ToString(rate < 10 ? "0.00" : "0", CultureInfo.InvariantCulture);
        int size = Math.Min(LargestGrid, cells.Max(cell => Math.Max(cell.Row, cell.Column)) + 1);
        string[] numbers = [.. Enumerable.Range(1, size).Select(number => $"{number}")];
        PlotModel plot = Plots.New(
            Plots.Named("Users of community", numbers),
            Plots.Named("Pages of community", numbers, downwards: true)
        );
        plot.Axes[0].MajorStep = plot.Axes[1].MajorStep = Math.Ceiling(size / 16.0);
        RectangleBarSeries series = new() { StrokeThickness = 0, FontSize = size > 6 ? 12 : 13 };
        cells = Array.FindAll(cells, cell => cell.Row < size && cell.Column < size);
        double most = cells.Select(cell => cell.Value).Append(1).Max();
        double Strength(double value) => 0.04 + (0.7 * Math.Log(1 + value) / Math.Log(1 + most));
        foreach ((int row, int column, double value) in cells)
        {
            series.Items.Add(
                new(column - 0.48, row - 0.48, column + 0.48, row + 0.48)
                {
                    Color = Shade(Strength(value)),
                    Title = size <= 8 ? Text(value) : null,
                }
            );
        }

        plot.Series.Add(series);
        double[] scale = size <= 8 ? [] : [1, Math.Sqrt(most), most];
        return NodeMarks.WithKey(
            Figure.Plotted("rates", plot, 420),
            420,
            Enumerable.Range(0, size),
            names,
            Array.ConvertAll(scale, value => (6.0, Strength(value), Text(value)))
        );
    }

    private static OxyColor Shade(double share) =>
        OxyColor.FromAColor((byte)(255 * share), OxyColor.Parse(Plots.Blue));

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
