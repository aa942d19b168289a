using MathNet.Numerics.Statistics;
using MbiSbm.Analysis;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>Sums a study up, and writes its files.</summary>
public static class StudyFiles
{
    private const string ResultFile = "study.json";

    public static StudyResult Write(Study study, List<Replicate> replicates, string folder)
    {
        Directory.CreateDirectory(folder);
        List<IGrouping<(string, string), Replicate>> arms =
        [
            .. replicates.GroupBy(row => (row.Method, row.Covariates)),
        ];
        using (
            CsvFile csv = new(
                Path.Combine(folder, "replicates.csv"),
                [
                    "method",
                    "covariates",
                    "level",
                    "replicate",
                    "seed",
                    "average_degree",
                    "matched_nmi",
                    "misclassification",
                    "converged",
                    "error",
                ]
            )
        )
        {
            foreach (Replicate row in arms.SelectMany(arm => arm))
            {
                csv.Row(
                    row.Method,
                    row.Covariates,
                    row.Level,
                    row.Number,
                    row.Seed,
                    Round(row.AverageDegree),
                    Round(row.Nmi),
                    Round(row.Misclassification),
                    row.Converged ? "true" : "false",
                    row.Error
                );
            }
        }

        StudyPoint[] points =
        [
            .. arms.SelectMany(arm => arm.GroupBy(row => row.Level)).Select(rows => Summary([.. rows])),
        ];
        using (CsvFile csv = new(Path.Combine(folder, "summary.csv"), SummaryColumns))
        {
            foreach (StudyPoint point in points)
            {
                csv.Row(SummaryRow(point));
            }
        }

        string measure = study.HasLabels ? "Matched NMI" : "Agreement with the whole fit";
        StudyResult result = new(study.Spec.Name, StudyWording.Description(study.Spec.Name), measure, points);
        JsonFile.Write(Path.Combine(folder, ResultFile), result);
        return result;
    }

    public static StudyResult Read(string folder) => JsonFile.Read<StudyResult>(Path.Combine(folder, ResultFile));

    public static string[] SummaryColumns =>
        ["method", "covariates", "level", "average_degree", "mean", "median", "q25", "q75", "fits", "failed"];

    public static object?[] SummaryRow(StudyPoint point) =>
        [
            point.Method,
            point.Covariates,
            point.Level,
            point.AverageDegree,
            point.Mean,
            point.Quantiles?[2],
            point.Quantiles?[1],
            point.Quantiles?[3],
            point.Fits,
            point.Failed,
        ];

    private static double? Round(double? value) => value is { } number ? Math.Round(number, 6) : null;

    /// <summary>Quantiles interpolate linearly, as in R and NumPy.</summary>
    private static StudyPoint Summary(Replicate[] rows)
    {
        double[] scores = [.. rows.Select(row => row.Nmi).OfType<double>()];
        double degree = Math.Round(rows.Average(row => row.AverageDegree), 6);
        StudyPoint point = new(
            rows[0].Method,
            rows[0].Covariates,
            rows[0].Level,
            degree,
            rows.Length,
            rows.Length - scores.Length
        );
        return scores.Length == 0
            ? point
            : point with
            {
                Mean = Round(scores.Average()),
                Quantiles = Array.ConvertAll([0, 0.25, 0.5, 0.75, 1], (double q) =>
                    Math.Round(scores.QuantileCustom(q, QuantileDefinition.R7), 6)
                ),
            };
    }
}
