using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Whether communities beat what the same search finds in networks of the same degrees, shuffled.</summary>
[Experimental(Plumbing.Id)]
public sealed class Significance(bool found, double evidence, double threshold, IReadOnlyList<double> shuffled)
{
    private const int LeastShuffles = 3;
    private const int MostShuffles = 20;

    /// <summary>The chance that one more shuffled network would pass the threshold that the others set.</summary>
    private const double FalseAlarm = 0.001;

    /// <summary>Whether they do.</summary>
    public bool Found => found;

    /// <summary>Their penalised log-likelihood, above that of one community.</summary>
    public double Evidence => evidence;

    /// <summary>The evidence that they had to pass.</summary>
    public double Threshold => threshold;

    /// <summary>The evidence in each shuffled network. There are none where the case is plain.</summary>
    public IReadOnlyList<double> Shuffled => shuffled;

    /// <param name="problem">The network.</param>
    /// <param name="outcome">What a search found in it; null for nothing.</param>
    /// <param name="search">The same search, for a shuffled network.</param>
    internal static Significance Of(Problem problem, Outcome? outcome, Func<Problem, Outcome?> search)
    {
        double evidence = outcome is null ? 0 : outcome.Evidence - (outcome.Swell ?? 0);
        if (outcome is null || evidence <= 0 || problem.Options.Brief)
        {
            return new(evidence > 0, evidence, 0, []);
        }

        // The score of a run that has not settled can be far too high. The description length of its labels cannot.
        double saved = (outcome.Winner.Separation.Saving * problem.Network.EdgeCount) - outcome.Winner.Penalty;
        double threshold = 2 * (Misfit(problem.Network) + outcome.Winner.Penalty);
        if (evidence > threshold && (outcome.Swell is null || saved > threshold))
        {
            return new(true, evidence, threshold, []);
        }

        // Shuffling ends when the evidence passes the threshold, or would not pass it even after the last shuffle.
        List<double> shuffled = [];
        double Bound(int draws) => ThresholdOf(shuffled, draws, problem.Penalty(1));
        while (shuffled.Count < MostShuffles && evidence > Bound(MostShuffles))
        {
            problem.Report("Shuffled networks to compare with", shuffled.Count, MostShuffles);
            Network network = Shuffle.Of(problem.Network, problem.RandomFor($"shuffle {shuffled.Count}"));
            Problem again = problem.On(network, problem.Options with { Brief = true, Progress = null });
            shuffled.Add(Math.Max(0, search(again)?.Evidence ?? 0));
            if (shuffled.Count >= LeastShuffles && evidence > Bound(shuffled.Count))
            {
                return new(true, evidence, Bound(shuffled.Count), shuffled);
            }
        }

        return new(false, evidence, Bound(MostShuffles), shuffled);
    }

    /// <summary>
    /// The log-likelihood that degrees alone leave unexplained: Σ p log(p/x) − p + x over all pairs. The model expects
    /// x = d d′/E edges between two nodes, but a real edge is there only once, with a chance near p = 1 − e⁻ˣ. This
    /// misfit at the hubs is what passes for communities in a shuffled network.
    /// </summary>
    private static double Misfit(Network network)
    {
        KeyValuePair<int, int>[][] degrees = Array.ConvertAll(Network.Sides, side => Degrees(network.Links(side)));
        double misfit = 0;
        foreach ((int pageDegree, int pages) in degrees[0])
        {
            foreach ((int userDegree, int users) in degrees[1])
            {
                double expected = (double)pageDegree * userDegree / network.EdgeCount;
                double chance = 1 - Math.Exp(-expected);
                double ofPair = chance > 0 ? (chance * Math.Log(chance / expected)) - chance + expected : 0;
                misfit += ofPair * pages * users;
            }
        }

        return misfit;
    }

    /// <summary>How many nodes have each degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static KeyValuePair<int, int>[] Degrees(Adjacency links)
    {
        Dictionary<int, int> counts = [];
        for (int node = 0; node < links.Count; node++)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, links.Degree(node), out _)++;
        }

        return [.. counts];
    }

    /// <summary>
    /// Student's bound on one more draw, as if there were so many draws. Shuffles in which nothing was found have no
    /// spread, so it has a floor.
    /// </summary>
    private static double ThresholdOf(List<double> seen, int draws, double leastSpread)
    {
        double spread = Math.Max(seen.Count > 1 ? seen.StandardDeviation() : 0, leastSpread);
        double bound = spread * Math.Sqrt(1 + (1.0 / draws)) * StudentT.InvCDF(0, 1, draws - 1, 1 - FalseAlarm);
        return seen.DefaultIfEmpty().Average() + bound;
    }
}
