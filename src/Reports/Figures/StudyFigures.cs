using MbiSbm.Analysis;
using OxyPlot;
using OxyPlot.Series;

namespace MbiSbm.Reports;

/// <summary>A study's curves: a figure for each set of covariates, with a line for each method.</summary>
internal static class StudyFigures
{
    public static IEnumerable<Figure> Of(StudyResult study)
    {
        List<string> methods = [.. study.Points.Select(point => point.Method).Distinct()];
        StudyPoint[] points = [.. study.Points.Where(point => point.Mean is not null)];

        // The spectral methods ignore covariates, so they stand in every figure.
        bool Everywhere(StudyPoint point) => point is { Method: "bisc" or "scp", Covariates: "none" };
        string[] sets = [.. points.Where(point => !Everywhere(point)).Select(point => point.Covariates).Distinct()];
        foreach (string set in sets.Length == 0 && points.Length > 0 ? ["none"] : sets)
        {
            StudyPoint[] shown = [.. points.Where(point => point.Covariates == set || Everywhere(point))];
            string name = $"{study.Name}_{set}".Replace('-', '_').Replace('=', '_');
            double[] levels = [.. shown.Select(point => point.Level).Distinct()];
            if (levels.Length > 1)
            {
                yield return Curves(study, name, set, shown, methods);
            }

            if (levels.Length == 1 || study.Name == Study.DegreeCorrection)
            {
                yield return Boxes(
                    study,
                    $"{name}_boxes",
                    set,
                    [.. shown.Where(point => point.Level == levels[levels.Length / 2])],
                    methods
                );
            }
        }
    }

    private static Figure Curves(StudyResult study, string name, string set, StudyPoint[] points, List<string> methods)
    {
        string? level = study.Name switch
        {
            StudySpec.Noise => "Added average degree",
            StudySpec.Subsample => "Share of the nodes kept",
            _ => null,
        };
        double X(StudyPoint point) => level is null ? point.AverageDegree : point.Level;
        PlotModel plot = Plots.New(Plots.Axis(level ?? "Average degree"), Plots.Axis(study.Measure, 0, 1.02));
        foreach (IGrouping<string, StudyPoint> line in points.GroupBy(point => point.Method))
        {
            int index = methods.IndexOf(line.Key);
            AreaSeries band = new() { Fill = Palette.Colour(index, 50), StrokeThickness = 0 };
            band.Points.AddRange(line.Select(point => new DataPoint(X(point), point.Quantiles![1])));
            band.Points2.AddRange(line.Select(point => new DataPoint(X(point), point.Quantiles![3])));
            plot.Series.Insert(0, band);
            IEnumerable<DataPoint> means = line.Select(point => new DataPoint(X(point), point.Mean!.Value));
            plot.Series.Add(Plots.Line(Methods.InFull(line.Key), index, means));
        }

        return new(
            name,
            $"Covariates: {set}. Lines are means, and bands the interquartile range.",
            plot,
            350,
            StudyFiles.SummaryColumns,
            points.Select(StudyFiles.SummaryRow)
        );
    }

    private static Figure Boxes(StudyResult study, string name, string set, StudyPoint[] points, List<string> methods)
    {
        PlotModel plot = Plots.New(
            new OxyPlot.Axes.LinearAxis
            {
                Minimum = -0.6,
                Maximum = points.Length - 0.4,
                IsAxisVisible = false,
            },
            Plots.Axis(study.Measure, 0, 1.02)
        );
        foreach ((int position, StudyPoint point) in points.Index())
        {
            double[] q = point.Quantiles!;
            int index = methods.IndexOf(point.Method);
            BoxPlotSeries box = new()
            {
                Title = Methods.InFull(point.Method),
                Fill = Palette.Colour(index, 110),
                Stroke = Palette.Colour(index),
                BoxWidth = 0.5,
            };
            box.Items.Add(new(position, q[0], q[1], q[2], q[3], q[4]));
            plot.Series.Add(box);
        }

        return new(
            name,
            FormattableString.Invariant(
                $"Covariates: {set}, at level {points[0].Level}. Boxes span the quartiles, and whiskers the range."
            ),
            plot,
            350,
            ["method", "least", "q25", "median", "q75", "greatest"],
            points.Select(point => (object?[])[point.Method, .. point.Quantiles!.Cast<object>()])
        );
    }
}
