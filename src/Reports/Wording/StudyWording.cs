using MbiSbm.Analysis;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>What a study did, and what it found.</summary>
internal static class StudyWording
{
    public static string Description(string study) =>
        study switch
        {
            StudySpec.Subsample =>
                "A share of each side's nodes is kept at random. Nodes left without edges stay, and are scored.",
            StudySpec.Noise =>
                "Edges are added uniformly at random, which raises the average degree by the amount shown.",
            _ => $"Synthetic networks of 200 pages and 800 users. {Design(study)} "
                + "The start ~rnd is nine parts noise and one part truth, so it exists only in simulations.",
        };

    public static string Finding(StudyResult study)
    {
        StudyPoint[] line =
        [
            .. study
                .Points.GroupBy(point => (point.Method, point.Covariates))
                .First()
                .Where(point => point.Mean is not null),
        ];
        int failed = study.Points.Sum(point => point.Failed);
        string At(StudyPoint point) =>
            Invariant($"{point.Mean:0.000} ")
            + study.Name switch
            {
                StudySpec.Subsample => Invariant($"when {point.Level:0%} of the nodes are kept"),
                StudySpec.Noise => Invariant($"at an added degree of {point.Level}"),
                _ => Invariant($"at an expected degree of {point.Level}"),
            };

        return (
                line.Length == 0
                    ? $"The {study.Name} study has no result for {study.Points[0].Method}."
                    : $"In the {study.Name} study, {line[0].Method} (covariates: "
                        + $"{line[0].Covariates}) has a mean NMI of {At(line[0])}"
                        + (line.Length > 1 ? $", and {At(line[^1])}." : ".")
            )
            + (
                failed > 0
                    ? $" {failed} of {study.Points.Sum(point => point.Fits)} fits failed; replicates.csv says why."
                    : ""
            );
    }

    private static string Design(string simulation) =>
        simulation switch
        {
            "typical" => "The paper's typical output: K = 5 and ν = 10 on a very sparse network.",
            "starts" => "The spectral methods, and the variational fit from each start, with covariates that say "
                + "nothing (ν = 0) and much (ν = 10). K = 10.",
            Study.DegreeCorrection => "The variational fit with degree correction (DC) and without, where θ is Pareto "
                + "with shape 2. K = 10, ν = 2.",
            "dimension" => "The variational fit from ~rnd, by the number of covariates d on each side. K = 10, ν = 2.",
            "variance" => "The variational fit from ~rnd, by the variance ν of the communities' means. K = 10, d = 2.",
            _ => throw new ArgumentOutOfRangeException(nameof(simulation)),
        };
}
