using System.Globalization;
using MbiSbm.Analysis;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MbiSbm.Reports;

/// <summary>When one community's edits were made.</summary>
internal static class ActivityFigures
{
    private const int Height = 220;
    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 48, 60, 120, 600, 6000, 24_000];

    /// <summary>All communities are drawn over the same months.</summary>
    public static Figure? Months(IReadOnlyList<Activity> activity, int community)
    {
        static int Number(string month) =>
            (12 * int.Parse(month[..4], CultureInfo.InvariantCulture))
            + int.Parse(month[5..], CultureInfo.InvariantCulture)
            - 1;
        static string Name(int month) => FormattableString.Invariant($"{month / 12:0000}-{(month % 12) + 1:00}");
        if (activity[community].Months.Count == 0)
        {
            return null;
        }

        int[] known = [.. activity.SelectMany(one => one.Months.Keys).Select(Number)];
        int[] months = [.. Enumerable.Range(known.Min(), known.Max() - known.Min() + 1)];
        long Edits(int month) => activity[community].Months.GetValueOrDefault(Name(month));
        LinearAxis axis = Plots.Axis(null, months[0] - 0.5, months[^1] + 0.5);
        axis.MajorStep = MonthSteps.First(step => months.Length <= (step < 12 ? 5 : 8) * step);
        axis.LabelFormatter = month => Name((int)Math.Round(month))[..(axis.MajorStep < 12 ? 7 : 4)];
        return new(
            $"months_{community + 1}",
            "Edits to its pages by month, from the network's users.",
            Steps(axis, "Edits", community, months.Select(month => (month - 0.5, (double)Edits(month)))),
            Height,
            ["month", "edits"],
            months.Select(month => (object?[])[Name(month), Edits(month)])
        );
    }

    /// <summary>The edits of each community in each slice, one upon another.</summary>
    public static Figure Growth(SliceResults slices, IReadOnlyList<string> names)
    {
        string[] labels = FlowFigure.Labels(slices.Periods);
        SliceActivity[][] rows = [.. slices.Activity.Chunk(slices.Activity.Count / labels.Length)];
        LinearAxis across = Plots.Named(null, labels);
        across.MajorStep = Math.Ceiling(labels.Length * (labels[0].Length + 2) / 48.0);
        PlotModel plot = Plots.New(across, Plots.Axis("Edits", 0));

        // Each area reaches down to the axis, and is covered by those of the communities before it.
        int[] shown = [.. Enumerable.Range(0, Math.Min(rows[0].Length, Palette.Count + 1))];
        foreach (int community in Enumerable.Reverse(shown))
        {
            double Top(SliceActivity[] row) =>
                row[..(community == shown[^1] ? ^0 : community + 1)].Sum(one => one.Edits);
            plot.Series.Add(Area(community, rows.Select((row, at) => (at - 0.5, Top(row)))));
        }

        return new(
            "activity",
            "How the communities grew and shrank: the edits of their pages in each period, one upon another.",
            NodeMarks.WithKey(Figure.Plotted("activity", plot, 280), 280, shown, names),
            ["from", "community", "edits"],
            from slice in slices.Periods.Zip(rows)
            from one in slice.Second
            select (object?[])[slice.First.From, one.Community + 1, one.Edits]
        );
    }

    /// <summary>From the hours that the fit knows, or else from the edits. Null if they have no time of day.</summary>
    public static Figure? Rhythm(IReadOnlyList<Activity>? activity, CommunityMarks? marks, int community)
    {
        long[]? edits = activity?.Any(one => one.Hours.Skip(1).Sum() > 0) == true ? activity[community].Hours : null;
        IReadOnlyList<double>? shares =
            marks?.Rhythm
            ?? (
                edits?.Sum() is > 0 and long all
                    ? Array.ConvertAll(edits, count => Math.Round((double)count / all, 4))
                    : null
            );
        if (shares is null)
        {
            return null;
        }

        LinearAxis axis = Plots.Axis("Hour of the day, UTC", 0, 24);
        axis.MajorStep = 3;
        return new(
            $"rhythm_{community + 1}",
            $"The daily rhythm of its users, with every {(marks?.Rhythm is null ? "edit" : "user")} counted alike. "
                + $"The busiest eight hours are {CovariateTables.BusiestHours(shares)}.",
            Steps(axis, "Per cent", community, shares.Select((share, hour) => ((double)hour, 100 * share))),
            Height,
            ["hour", "share"],
            shares.Select((share, hour) => (object?[])[hour, share])
        );
    }

    /// <summary>Bars of width 1 as one shape, which keeps decades of months small.</summary>
    private static AreaSeries Area(int community, IEnumerable<(double From, double Value)> bars)
    {
        AreaSeries area = new() { Fill = Palette.Colour(community), StrokeThickness = 0, MinimumSegmentLength = 0.1 };
        area.Points.AddRange(
            bars.SelectMany(bar => (DataPoint[])[new(bar.From, bar.Value), new(bar.From + 1, bar.Value)])
        );
        return area;
    }

    private static PlotModel Steps(
        Axis across,
        string title,
        int community,
        IEnumerable<(double From, double Value)> bars
    )
    {
        LinearAxis up = Plots.Axis(title, 0);
        up.MinimumMajorStep = 1;
        up.IntervalLength = 40;
        PlotModel plot = Plots.New(across, up);
        plot.Padding = new(4, 8, 26, 4);
        plot.Series.Add(Area(community, bars));
        return plot;
    }
}
