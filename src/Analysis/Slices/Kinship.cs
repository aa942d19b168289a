namespace MbiSbm.Analysis;

/// <summary>
/// In which slices two groups of pages are one community. The slices are cut wherever the votes between the two change
/// beyond chance. The groups are together in a stretch where they are far less apart than in their most distant one.
/// </summary>
/// <param name="Together">For each slice. One without votes is as the one before.</param>
/// <param name="Evidence">The likelihood ratio statistic of the strongest change.</param>
internal sealed record Kinship(bool[] Together, double Evidence)
{
    /// <summary>Five standard errors, since thousands of cuts are tried.</summary>
    private const double LeastEvidence = 25;

    /// <summary>Groups that are never more apart than this have nothing to merge from.</summary>
    private const double LeastApartness = 0.2;

    /// <summary>Null unless they are together in some slices and apart in others.</summary>
    /// <param name="votes">Those of each slice.</param>
    /// <param name="overlap">In how many slices an edit is, on average.</param>
    public static Kinship? Of(Crossing[] votes, double overlap)
    {
        List<(int First, double Apartness)> stretches = [];
        Crossing all = votes.Aggregate((a, b) => a + b);

        // Votes are smaller than whole counts, and so vary less.
        double evidence = all.Seen > 0 ? Cut(votes, 0, votes.Length, overlap * all.Squares / all.Seen, stretches) : 0;
        double furthest = evidence > 0 ? stretches.Max(one => one.Apartness) : 0;
        if (furthest < LeastApartness)
        {
            return null;
        }

        // Between a quarter and a half of that, they stay as they were.
        bool[] together = new bool[votes.Length];
        (int First, double Apartness)[] plain =
            [.. stretches.Where(one => one.Apartness < furthest / 4 || one.Apartness > furthest / 2)];
        foreach ((int at, (int first, double apartness)) in plain.Index())
        {
            together.AsSpan(at == 0 ? 0 : first).Fill(apartness < furthest / 4);
        }

        return together.Contains(true) ? new(together, evidence) : null;
    }

    /// <summary>Cuts some slices at their likeliest change, and so on. Returns its evidence, or 0.</summary>
    private static double Cut(Crossing[] votes, int first, int end, double spread, List<(int, double)> stretches)
    {
        Crossing all = votes[first..end].Aggregate((a, b) => a + b);
        Crossing before = default;
        (int At, double Evidence) best = (0, 0);
        for (int at = first; at < end; before += votes[at++])
        {
            if (before.Chance > 0 && votes[at].Chance > 0)
            {
                double gain = before.LogLikelihood + (all - before).LogLikelihood - all.LogLikelihood;
                best = 2 * gain / spread > best.Evidence ? (at, 2 * gain / spread) : best;
            }
        }

        if (best.Evidence < LeastEvidence)
        {
            stretches.Add((first, all.Apartness));
            return 0;
        }

        Cut(votes, first, best.At, spread, stretches);
        Cut(votes, best.At, end, spread, stretches);
        return best.Evidence;
    }
}
