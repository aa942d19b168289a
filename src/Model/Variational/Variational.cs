namespace MbiSbm.Model;

/// <summary>
/// The methods <c>variational</c> and <c>published</c>: the mean field, from the start that was asked for or else from
/// the answer that the search of <c>bp</c> chooses. The ELBO would choose worse, since it too favours even cuts.
/// </summary>
internal static class Variational
{
    private const int MostIterations = 200;

    public static Estimate Fit(Problem problem, Func<Estimate> search)
    {
        if (Starts.Asked(problem) is { } asked)
        {
            Estimate only = Run(problem, asked);
            return only with
            {
                Starts = [new(asked.Name, only.Trace[^1], 1)],
                SetAside = new CovariateScreen(problem).SetAside(problem),
            };
        }

        Estimate chosen = search();
        StartingPoint start = new("search", (side, node, row) => chosen.Memberships.Row(side, node).CopyTo(row));
        return Run(problem.Without(chosen.SetAside), start) with
        {
            Starts = chosen.Starts,
            Structure = chosen.Structure,
            Redrawn = chosen.Redrawn,
            SetAside = chosen.SetAside,
        };
    }

    private static Estimate Run(Problem problem, StartingPoint start)
    {
        MeanField field = new(problem, start);
        double tolerance = problem.Conventions.Tolerance / problem.K;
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
