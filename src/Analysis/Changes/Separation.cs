using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>
/// How far users keep to one of two parts of some pages: 0 if no more than by chance, and 1 if wholly. A fit flatters
/// its own network, so the parts are found again without a fifth of its users, and scored on that fifth.
/// </summary>
/// <param name="Here">In the network where the parts were found.</param>
/// <param name="There">In another that has the same pages.</param>
internal sealed record Separation(Separation.Mean Here, Separation.Mean There)
{
    /// <summary>The standard errors beyond which a difference is not put down to resampling.</summary>
    public const double Sure = 3;

    private const int Folds = 5;
    private const int Rounds = 5;

    /// <summary>Whether the parts are apart here, and less than half as much there.</summary>
    public bool IsOnlyHere =>
        There.Value < Here.Value / 2 && Here.Value - There.Value > Sure * Math.Sqrt(Here.Variance + There.Variance);

    /// <param name="here">The network where the parts were found.</param>
    /// <param name="there">The other.</param>
    /// <param name="pages">Each page's position in both, and its part.</param>
    public static Separation Of(Network here, Network there, (int Here, int There, bool Part)[] pages)
    {
        int[][] own = UsersOf(here, pages.Select(page => page.Here));
        int[][] other = UsersOf(there, pages.Select(page => page.There));
        List<double> ownScores = [];
        List<double> otherScores = [];
        for (int fold = 0; fold < Folds; fold++)
        {
            int[][] learnt = [.. own.Where((_, at) => at % Folds != fold)];
            double[] parts = Array.ConvertAll(pages, page => page.Part ? 1.0 : -1);
            for (int round = 0; round < Rounds; round++)
            {
                parts = Voted(learnt, parts);
            }

            ownScores.AddRange(Scores(own, parts).Where((_, at) => at % Folds == fold));
            otherScores.AddRange(Scores(other, parts).Where((_, at) => at % Folds == fold));
        }

        return new(Mean.Of(ownScores), Mean.Of(otherScores));
    }

    /// <summary>For each user with two of the pages or more, their positions in the list.</summary>
    private static int[][] UsersOf(Network network, IEnumerable<int> pages) =>
        [
            .. pages
                .SelectMany((page, at) => network.Links(Side.Page).Of(page).ToArray().Select(user => (user, at)))
                .GroupBy(edge => edge.user, edge => edge.at, (_, own) => own.ToArray())
                .Where(own => own.Length > 1),
        ];

    private static double Centre(int[][] users, Func<int, double> value) =>
        users.Sum(own => own.Average(value)) / Math.Max(1, users.Length);

    /// <summary>Each page goes to the part that its users' other pages lean to.</summary>
    private static double[] Voted(int[][] users, double[] parts)
    {
        double centre = Centre(users, page => parts[page]);
        double[] votes = new double[parts.Length];
        foreach (int[] own in users)
        {
            double sum = own.Sum(page => parts[page]);
            foreach (int page in own)
            {
                votes[page] += ((sum - parts[page]) / (own.Length - 1)) - centre;
            }
        }

        return Array.ConvertAll(votes, vote => (double)Math.Sign(vote));
    }

    /// <summary>For each user, the correlation of the parts of two of their pages.</summary>
    private static IEnumerable<double> Scores(int[][] users, double[] parts)
    {
        double centre = Centre(users, page => parts[page]);
        double Square(int page) => (parts[page] - centre) * (parts[page] - centre);
        double variance = Math.Max(1e-9, Centre(users, Square));
        return users.Select(own =>
            (
                Math.Pow(own.Sum(page => parts[page] - centre), 2) - own.Sum(Square)
            ) / own.Length / (own.Length - 1) / variance
        );
    }

    /// <summary>A mean over users, with its variance under resampling of them.</summary>
    internal readonly record struct Mean(double Value, double Variance)
    {
        /// <summary>One user's worth of spread is added, so that a few who agree are not taken for certainty.</summary>
        public static Mean Of(List<double> scores)
        {
            double mean = scores.DefaultIfEmpty().Average();
            double squares = 1 + scores.Sum(score => (score - mean) * (score - mean));
            return new(mean, scores.Count < 2 ? double.PositiveInfinity : squares / scores.Count / (scores.Count - 1));
        }
    }
}
