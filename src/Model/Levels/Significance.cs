using System.Text.Json.Serialization;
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

    /// <summary>Time passes within a period too, which leaves shuffles in time short by up to this share.</summary>
    private const double MissedByPeriods = 0.02;

    /// <summary>Whether the search fell short, and they passed by the evidence of the paper's model.</summary>
    public bool ByModel { get; init; }

    /// <summary>Whether they also beat shuffles that keep time; null where that could not be tested.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public bool? BeyondTime { get; init; }

    /// <summary>The share of their lead over chance that such shuffles have too, from 0 to 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? TimeShare { get; init; }

    /// <summary>The modularity that the search reached in each of those.</summary>
    public IReadOnlyList<double>? ShuffledInTime { get; init; }

    /// <summary>Shuffles until the evidence passes the threshold, or would not even after the last shuffle.</summary>
    /// <param name="evidence">The modularity that a search reached.</param>
    /// <param name="volume">The sum of the network's ties.</param>
    /// <param name="keepsTime">Whether the shuffles keep time.</param>
    /// <param name="search">What the same search reaches in a shuffled network, given its number.</param>
    internal static Significance Of(double evidence, double volume, bool keepsTime, Func<int, double> search)
    {
        List<double> shuffled = [];
        while (true)
        {
            shuffled.Add(search(shuffled.Count));
            double margin = keepsTime ? MissedByPeriods * Math.Abs(shuffled.Average()) : 0;
            double threshold = margin + Bound(shuffled, shuffled.Count, volume);
            if (evidence > threshold || evidence <= margin + Bound(shuffled, MostShuffles, volume))
            {
                // No modularity is above 1.
                return new(evidence > threshold, evidence, Math.Min(1, threshold), shuffled);
            }
        }
    }

    /// <summary>The same with the outcome of a test against shuffles that keep time.</summary>
    internal Significance With(Significance inTime)
    {
        double share = (inTime.Shuffled.Average() - Shuffled.Average()) / (Evidence - Shuffled.Average());
        return this with
        {
            BeyondTime = inTime.Found,
            TimeShare = Math.Round(Math.Clamp(share, 0, 1), 3),
            ShuffledInTime = inTime.Shuffled,
        };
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
