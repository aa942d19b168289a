namespace MbiSbm.Model;

/// <summary>
/// Fits the block model from communities of pages, which gives every node its probabilities. The edges answer first.
/// The covariates that bear on that answer then refine it, or offer one of their own.
/// </summary>
internal sealed class LastStep
{
    /// <summary>
    /// Evidence favours even cuts, such as the busy from the quiet. So a later start must also keep this share of how
    /// far the first one's ties between communities fall short of chance.
    /// </summary>
    private const double SeparationKept = 0.85;

    private readonly Problem _problem;
    private readonly int[] _pages;
    private readonly double? _concentration;

    /// <param name="problem">The problem, with at least as many communities as the pages have.</param>
    /// <param name="pages">Each page's community, or -1.</param>
    /// <param name="hasShares">Whether users have shares, unless the options say. By default the data decides.</param>
    public LastStep(Problem problem, int[] pages, bool? hasShares = null)
    {
        problem.CheckSize();
        _problem = problem;
        _pages = pages;
        FitOptions options = problem.Options;
        Mixing mixing = new(problem.Edges, new(pages, problem.K));
        hasShares = options.Connectivity == Connectivity.General ? false : options.Shares ?? hasShares;
        hasShares ??= !PapersModel.Suits(problem) || (!problem.AsksForPapersModel && mixing.FavoursShares());
        _concentration = hasShares.Value ? mixing.Concentration : null;
    }

    /// <summary>Whether the edges alone are so near chance that they cannot judge the covariates.</summary>
    public bool IsFaint { get; init; }

    /// <summary>Whether the pages' communities are an earlier run's, which no other start may replace.</summary>
    public bool Holds { get; init; }

    public Estimate Run()
    {
        CovariateScreen screen = new(_problem);
        if (Starts.Asked(_problem) is { } asked)
        {
            return Best(_problem, [asked], isGuarded: false) with { SetAside = screen.SetAside(_problem) };
        }

        Problem posed = _problem.With(_ => false);
        int[][] labels = [[.. _pages], CovariateClustering.Unlabelled(posed)[1]];
        List<StartingPoint> starts =
            [Starts.From("search", posed, _concentration is null ? CovariateClustering.Spread(posed, labels) : labels)];
        if (posed.Options.Pins.Count > 0 && !Holds)
        {
            starts.Add(Starts.From("pins", posed, CovariateClustering.Spread(posed, Starts.Given(posed, posed.Pin))));
        }

        if (IsFaint && _concentration is null && posed.K > 1 && !Holds)
        {
            // The spectrum sees faint communities that a search misses.
            int[][] spectral = SpectralClustering.Rough(posed, posed.Network, posed.Options.Weighted);
            starts.Add(Starts.From("spectrum", posed, spectral));
        }

        Estimate answer = Best(posed, starts, isGuarded: false);
        if (!_problem.AllCovariates.Any())
        {
            return answer with { SetAside = screen.SetAside(posed) };
        }

        bool isFaint = IsFaint || answer.Evidence <= 0;
        int[][] alone = labels = answer.Memberships.Hardened();
        while (screen.Admit(labels, isFaint))
        {
            posed = _problem.With(screen.Admits);
            starts = [Starts.From("search", posed, alone), .. Holds ? [] : Starts.OfCovariates(posed)];
            answer = Best(posed, starts, isGuarded: !isFaint);
            labels = answer.Memberships.Hardened();
        }

        return answer with
        {
            SetAside = screen.SetAside(posed),
            Redrawn = isFaint ? 0 : Contingency.Between(alone, labels).Misclassification(),
        };
    }

    /// <summary>Where one start ends.</summary>
    public Estimate From(Problem problem, StartingPoint start) =>
        _concentration is { } concentration
            ? new SharesModel(problem, start.Likeliest(problem), concentration) { Holds = Holds }.Run()
            : PapersModel.Run(problem, start);

    /// <summary>
    /// The likeliest end. A Gaussian covariate gains by any cut that narrows it, as when the Australians leave the
    /// English wiki, so beside one the edges' own evidence judges if it can.
    /// </summary>
    private Estimate Best(Problem problem, List<StartingPoint> starts, bool isGuarded)
    {
        double Separation(int[][] labels) =>
            1 - new CoEditing(problem.Edges, 1, problem.Work).CohesionOf(new(labels[0], problem.K)).Between;
        Estimate best = From(problem, starts[0]);
        int[][] first = starts.Count > 1 ? best.Memberships.Hardened() : [];
        int[][] kept = first;
        List<(StartOutcome Outcome, int[][] Labels)> ends = [];
        foreach (StartingPoint start in starts)
        {
            Estimate end = ends is [] ? best : From(problem, start);
            int[][] labels = ends is [] ? first : end.Memberships.Hardened();
            ends.Add((new(start.Name, end.Score, 1) { Merit = end.Evidence }, labels));
            bool wins =
                (isGuarded && problem.Groups.Any() ? end.Evidence > best.Evidence : end.Score > best.Score)
                && (!isGuarded || Separation(labels) > SeparationKept * Separation(first));
            (best, kept) = wins ? (end, labels) : (best, kept);
        }

        double Agreement(int[][] labels) => labels == kept ? 1 : Contingency.Between(kept, labels).Nmi();
        return best with { Starts = ends.ConvertAll(end => end.Outcome with { Agreement = Agreement(end.Labels) }) };
    }
}
