using MathNet.Numerics.Distributions;

namespace MbiSbm.Model;

/// <summary>Whether communities beat what the same search finds in networks of the same degrees, shuffled.</summary>
/// <param name="Found">Whether they do.</param>
/// <param name="Evidence">Their modularity.</param>
/// <param name="Threshold">The modularity that they had to pass.</param>
/// <param name="Shuffled">The modularity that the search reached in each shuffled network.</param>
[Experimental(Plumbing.Id)]
public sealed record Significance(bool Found, double Evidence, double Threshold, IReadOnlyList<double> Shuffled)
{
    private const int MostShuffles = 20;

    /// <summary>The chance that one more shuffled network would pass the threshold that the others set.</summary>
    private const double FalseAlarm = 0.001;

    /// <summary>The spread that is expected of the shuffles counts as much as this many of them.</summary>
    private const int PriorShuffles = 4;

    private const double SpreadOfShuffle = 0.3;
    private const double SpreadOfSearch = 0.005;

    /// <summary>Whether the search fell short, and they passed by the evidence of the paper's model.</summary>
    public bool ByModel { get; init; }

    /// <summary>Shuffles until the evidence passes the threshold, or would not even after the last shuffle.</summary>
    /// <param name="evidence">The modularity that a search reached.</param>
    /// <param name="volume">The sum of the network's ties.</param>
    /// <param name="search">What the same search reaches in a shuffled network, given its number.</param>
    internal static Significance Of(double evidence, double volume, Func<int, double> search)
    {
        List<double> shuffled = [];
        while (true)
        {
            shuffled.Add(search(shuffled.Count));
            double threshold = Bound(shuffled, shuffled.Count, volume);
            if (evidence > threshold || evidence <= Bound(shuffled, MostShuffles, volume))
            {
                // No modularity is above 1.
                return new(evidence > threshold, evidence, Math.Min(1, threshold), shuffled);
            }
        }
    }

    /// <summary>
    /// Student's bound on one more draw, as if there were so many draws. The expected spread has a part from the
    /// shuffle, which falls with the root of the ties, and a part from the search, which does not.
    /// </summary>
    private static double Bound(List<double> seen, int draws, double volume)
    {
        double mean = seen.Average();
        double expected = (SpreadOfShuffle / Math.Sqrt(volume)) + (SpreadOfSearch * Math.Abs(mean));
        double squares = seen.Sum(one => (one - mean) * (one - mean)) * (draws - 1) / Math.Max(1, seen.Count - 1);
        int freedom = PriorShuffles + draws - 1;
        double variance = ((PriorShuffles * expected * expected) + squares) / freedom;
        return mean + (Math.Sqrt(variance * (1 + (1.0 / draws))) * StudentT.InvCDF(0, 1, freedom, 1 - FalseAlarm));
    }
}
