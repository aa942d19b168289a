using MbiSbm.Analysis;

namespace MbiSbm.Reports;

/// <summary>A study's means in one table.</summary>
internal static class StudyTables
{
    public static ResultTable Means(StudyResult study)
    {
        double[] levels = [.. study.Points.Select(point => point.Level).Distinct()];
        string level = study.Name switch
        {
            StudySpec.Subsample => "share kept",
            StudySpec.Noise => "added degree",
            _ => "expected degree",
        };
        return new ResultTable(
            study.Name.Replace('-', '_'),
            $"{study.Measure}: the mean of {study.Points[0].Fits} replicates, by {level}.",
            ["Method", "Covariates", .. levels.Select(value => Cell.Of(value, "0.####").Text), "Failed fits"],
            [
                .. study
                    .Points.GroupBy(point => (point.Method, point.Covariates))
                    .Select(arm =>
                        (Cell[])
                            [
                                arm.Key.Method,
                                arm.Key.Covariates,
                                .. arm.Select(point => point.Mean is null ? "failed" : Cell.Of(point.Mean)),
                                arm.Sum(point => point.Failed) is > 0 and int failed ? (Cell)failed : "",
                            ]
                    ),
            ]
        ).WithoutEmptyColumns();
    }
}
