namespace MbiSbm.Model;

/// <summary>
/// The methods <c>variational</c> and <c>published</c>: the mean field from each start, judged by the ELBO.
/// </summary>
internal static class Variational
{
    private const int MostIterations = 200;

    public static Estimate Fit(Problem problem)
    {
        IReadOnlyList<StartingPoint> starts = Starts.For(problem);
        Estimate[] ends = problem.Work.Select(starts.Count, index => Run(problem, starts[index]));
        Estimate best = ends.MaxBy(end => end.Trace[^1])!;
        int[][] labels = best.Memberships.Hardened();
        return best with
        {
            Starts =
            [
                .. starts.Zip(ends, (start, end) =>
                    new StartOutcome(
                        start.Name,
                        end.Trace[^1],
                        Contingency.Between(labels, end.Memberships.Hardened()).Nmi()
                    )
                ),
            ],
        };
    }

    private static Estimate Run(Problem problem, StartingPoint start)
    {
        MeanField field = new(problem, start);
        double tolerance = (problem.Options.Method == Method.Published ? 0.5 : 0.05) / problem.K;
        List<double> trace = [];
        bool converged = false;
        while (!converged && trace.Count < MostIterations)
        {
            problem.Work.StopIfCancelled();
            converged = field.Iterate() < tolerance;
            trace.Add(field.Elbo());
        }

        Estimate estimate = new(field.Memberships)
        {
            Converged = converged,
            Trace = trace,
            Parameters = field.Parameters(),
        };
        return problem.Options.Connectivity == Connectivity.General
            ? estimate.Matched(problem, field.Counts)
            : estimate;
    }
}
