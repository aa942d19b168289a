using MbiSbm.Analysis;
using MbiSbm.Model;
using OxyPlot;
using OxyPlot.Axes;

namespace MbiSbm.Reports;

/// <summary>The curves about a fit, and about a series of runs.</summary>
internal static class CurveFigures
{
    private const int Height = 290;

    public static Figure? ChoiceOfK(FitSummary fit)
    {
        KScore[] cuts = [.. fit.KScores.Where(one => one.Closeness is not null)];
        if (cuts.Length < 2)
        {
            return null;
        }

        PlotModel plot = Plots.New(Whole("Communities"), Plots.Axis("Ties of the closest two, over chance"));
        plot.Series.Add(Plots.Line(null, 0, cuts.Select(one => new DataPoint(one.K, one.Closeness!.Value))));
        return new(
            "choice_of_k",
            "The large communities, merged a pair at a time from right to left. A steep fall to a low value marks "
                + "communities that are hardly tied. Without one, all that were found are shown. "
                + $"K = {fit.K} was chosen.",
            plot,
            Height,
            ["k", "given_covariates", "score", "merit", "closeness"],
            from cut in cuts
            let score = Math.Round(cut.Score, 3)
            select (object?[])[cut.K, "false", score, score, Math.Round(cut.Closeness!.Value, 3)]
        );
    }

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
            WithKey("rhythms", plot, shown.Select(one => one.Community - 1), names),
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

        PlotModel plot = Plots.New(Runs(history), Plots.Axis("Matched NMI", 0, 1.02));
        (string, Func<RunPoint, double?>)[] lines =
        [
            ("against the labels", run => run.MatchedNmi),
            ("against the run before", run => run.Agreement),
        ];
        foreach (
            (int index, (string title, Func<RunPoint, double?> value)) in lines
                .Index()
                .Where(line => history.Any(run => line.Item.Item2(run) is not null))
        )
        {
            plot.Series.Add(
                Plots.Line(
                    title,
                    index,
                    history.Select((run, number) => new DataPoint(number, value(run) ?? double.NaN))
                )
            );
        }

        return new(
            "over_time",
            $"NMI over the runs from {history[0].Run} to {history[^1].Run}.",
            plot,
            Height,
            ["run", "matched_nmi", "agreement"],
            history.Select(run => (object?[])[run.Run, Cell.Of(run.MatchedNmi).Number, Cell.Of(run.Agreement).Number])
        );
    }

    /// <summary>Each community's pages or users in each run that recorded them.</summary>
    public static Figure? Sizes(IReadOnlyList<RunPoint> history, Graph.Side side, IReadOnlyList<string>? names)
    {
        (int Run, int Community, int Size)[] sizes =
        [
            .. history.SelectMany(
                (run, number) => run.Sizes?[(int)side].Select((size, community) => (number, community, size)) ?? []
            ),
        ];
        if (sizes.Length == 0)
        {
            return null;
        }

        PlotModel plot = Plots.New(Runs(history), Plots.Axis($"{side}s", 0, 1.05 * sizes.Max(one => one.Size)));
        foreach (
            IGrouping<int, DataPoint> line in sizes
                .GroupBy(one => one.Community, one => new DataPoint(one.Run, one.Size))
                .Take(Palette.Count)
        )
        {
            plot.Series.Add(Plots.Line(null, line.Key, line));
        }

        return new(
            $"{side.Name()}s_over_time",
            $"Each community's {side.Name()}s, run by run.",
            WithKey($"{side.Name()}s", plot, sizes.Select(one => one.Community), names),
            ["run", "community", $"{side.Name()}s"],
            sizes.Select(one => (object?[])[history[one.Run].Run, one.Community + 1, one.Size])
        );
    }

    private static (string, int) WithKey(
        string name,
        PlotModel plot,
        IEnumerable<int> shown,
        IReadOnlyList<string>? names
    ) =>
        NodeMarks.WithKey(Figure.Plotted(name, plot, Height), Height, shown, names);

    private static LinearAxis Runs(IReadOnlyList<RunPoint> history)
    {
        LinearAxis runs = Plots.Named("End of the window", [.. history.Select(run => run.Until)]);
        runs.MajorStep = Math.Ceiling(history.Count / 4.0);
        return runs;
    }

    private static LinearAxis Whole(string title)
    {
        LinearAxis axis = Plots.Axis(title);
        axis.MinimumMajorStep = 1;
        return axis;
    }
}
