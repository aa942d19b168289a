using System.Runtime.InteropServices;
using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>
/// How the users of one slice tie groups of pages. Each user of several pages is one witness, whose vote is shared
/// among the ordered pairs of those pages.
/// </summary>
internal sealed class SliceTies
{
    /// <summary>With fewer votes on either of two groups, what chance would give is not known well enough.</summary>
    private const double LeastVotes = 3;

    private readonly double[] _within;
    private readonly double[] _volumes;
    private readonly Dictionary<(int, int), (double Sum, double Squares)> _between = [];

    /// <param name="slice">The edges.</param>
    /// <param name="groups">Each page's group, or -1.</param>
    /// <param name="count">The number of groups.</param>
    public SliceTies(Slice slice, int[] groups, int count)
    {
        _within = new double[count];
        _volumes = new double[count];
        Dictionary<int, double> own = [];
        foreach (ArraySegment<Edge> edges in slice.ByUser().Where(edges => edges.Count > 1))
        {
            own.Clear();
            foreach (Edge edge in edges)
            {
                if (groups[edge.Page] is >= 0 and int group)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(own, group, out _)++;
                }
            }

            Add(own, own.Values.Sum());
        }
    }

    public double Witnesses => _volumes.Sum();

    /// <summary>The votes that chance would put between groups.</summary>
    public double Mixed => Witnesses - (_volumes.Sum(volume => volume * volume) / Math.Max(1, Witnesses));

    /// <summary>The share of those that stay within groups after all: 0 by chance, and 1 if no user crosses.</summary>
    public double Cohesion => Mixed > 1e-9 ? 1 - ((Witnesses - _within.Sum()) / Mixed) : 0;

    /// <summary>The pairs of groups that any user ties, the lower first.</summary>
    public IEnumerable<(int, int)> Tied => _between.Keys;

    /// <summary>Nothing if either group has too few votes.</summary>
    public Crossing Between(int lower, int higher)
    {
        (double seen, double squares) = _between.GetValueOrDefault((lower, higher));
        double one = _within[lower] + seen;
        double other = _within[higher] + seen;
        return Math.Min(one, other) < LeastVotes ? default : new(seen, squares, one * other / (one + other));
    }

    private void Add(Dictionary<int, double> own, double pages)
    {
        foreach ((int group, double count) in pages > 1 ? own : [])
        {
            _within[group] += count * (count - 1) / pages / (pages - 1);
            _volumes[group] += count / pages;
            foreach ((int other, double others) in own)
            {
                if (group < other)
                {
                    double vote = count * others / pages / (pages - 1);
                    (double sum, double squares) = _between.GetValueOrDefault((group, other));
                    _between[(group, other)] = (sum + vote, squares + (vote * vote));
                }
            }
        }
    }
}

/// <summary>The votes between two groups of pages.</summary>
/// <param name="Seen">Their sum.</param>
/// <param name="Squares">The sum of their squares.</param>
/// <param name="Chance">What their sum would be if the two were one community.</param>
internal readonly record struct Crossing(double Seen, double Squares, double Chance)
{
    /// <summary>0 if the two are one community, and 1 if no user ties them.</summary>
    public double Apartness => 1 - (Seen / Chance);

    public static Crossing operator +(Crossing a, Crossing b) =>
        new(a.Seen + b.Seen, a.Squares + b.Squares, a.Chance + b.Chance);

    public static Crossing operator -(Crossing a, Crossing b) =>
        new(a.Seen - b.Seen, a.Squares - b.Squares, a.Chance - b.Chance);

    /// <summary>The Poisson log-likelihood at its own rate, less what no rate changes.</summary>
    public double LogLikelihood => Seen > 1e-9 ? Seen * Math.Log(Seen / Chance) : 0;
}
