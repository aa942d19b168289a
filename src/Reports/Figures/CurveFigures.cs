using MbiSbm.Analysis;
using OxyPlot;
using OxyPlot.Axes;

namespace MbiSbm.Reports;

/// <summary>The curves about a fit, and about a series of runs.</summary>
internal static class CurveFigures
{
    private const int Height = 290;

    public static Figure? Rhythms(FitSummary fit, IReadOnlyList<string> names)
    {
        CommunityMarks[] shown = [.. fit.Marks?.Where(marks => marks.Rhythm is not null).Take(Palette.Count) ?? []];
        if (shown.Length == 0)
        {
            return null;
        }

        LinearAxis hours = Plots.Axis("Hour of the day, UTC", 0, 23);
        hours.MajorStep = 3;
        PlotModel plot = Plots.New(hours, Plots.Axis("Per cent of activity"));
        foreach ((int community, _, IReadOnlyList<double>? rhythm) in shown)
        {
            IEnumerable<DataPoint> points = rhythm!.Select((share, hour) => new DataPoint(hour, 100 * share));
            plot.Series.Add(Plots.Line(null, community - 1, points));
        }

        return new(
            "rhythms",
            "When in the day each community's users edit. Every user counts alike.",
            NodeMarks.WithKey(
                Figure.Plotted("rhythms", plot, Height),
                Height,
                shown.Select(one => one.Community - 1),
                names
            ),
            ["community", "hour", "share"],
            shown.SelectMany(marks => marks.Rhythm!.Select((share, hour) => (object?[])[marks.Community, hour, share]))
        );
    }

    public static Figure? OverTime(IReadOnlyList<RunPoint> history)
    {
        if (history.Count < 2)
        {
            return null;
        }

        LinearAxis runs = Plots.Named("End of the window", [.. history.Select(run => run.Until)]);
        runs.MajorStep = Math.Ceiling(history.Count / 4.0);
        PlotModel plot = Plots.New(runs, Plots.Axis("Matched NMI", 0, 1.02));
        void Add(string title, int index, Func<RunPoint, double?> value)
        {
            if (history.Any(run => value(run) is not null))
            {
                DataPoint Point(RunPoint run, int at) => new(at, value(run) ?? double.NaN);
                plot.Series.Add(Plots.Line(title, index, history.Select(Point)));
            }
        }

        Add("against the labels", 0, run => run.MatchedNmi);
        Add("against the run before", 1, run => run.Agreement);
        return new(
            "over_time",
            $"NMI over the runs from {history[0].Run} to {history[^1].Run}.",
            plot,
            Height,
            ["run", "matched_nmi", "agreement"],
            history.Select(run => (object?[])[run.Run, Cell.Of(run.MatchedNmi).Number, Cell.Of(run.Agreement).Number])
        );
    }
}
