using System.Runtime.CompilerServices;
using MbiSbm.Graph;
using static MathNet.Numerics.SpecialFunctions;

namespace MbiSbm.Model;

/// <summary>
/// How users spread their edges over given communities of pages. Two laws are fitted, each with one parameter, and
/// each edge counts once. In one, a user's shares follow a Dirichlet law whose mean s is the communities' shares of all
/// edges. In the other, the paper's, a user has one community and strays from it at a fixed rate.
/// </summary>
internal sealed class Mixing
{
    /// <summary>Shares must add this part to the evidence, since no real network follows the paper exactly.</summary>
    private const double LeastGain = 0.05;

    /// <summary>On a larger network only every so many users are read.</summary>
    private const int MostEdges = 100_000;

    private readonly List<Cell[]> _users = [];
    private readonly double[] _shares;

    /// <param name="edges">The edges.</param>
    /// <param name="pages">The communities of the pages.</param>
    /// <param name="first">The first user who counts.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mixing(Incidence edges, Grouping pages, int first = 0)
    {
        double[] ends = pages.Sums(new Adjacency(edges.Pages.Offsets, [], null).Strengths());
        double total = ends.Sum();
        _shares = Array.ConvertAll(ends, some => some / total);
        Tally tally = new(pages.Count);
        for (int user = first; user < edges.Users.Count; user += 1 + (edges.EdgeCount / MostEdges))
        {
            foreach (int page in edges.Users.Degree(user) > 1 ? edges.Users.Of(user) : [])
            {
                if (pages.Of[page] >= 0)
                {
                    tally.Add(pages.Of[page], 1);
                }
            }

            _users.Add(Array.ConvertAll(tally.Touched.ToArray(), community => new Cell(community, tally[community])));
            tally.Clear();
        }

        _users.RemoveAll(row => row.Length == 0);
        Concentration = Math.Exp(Best(log => WithShares(Math.Exp(log)), -5, 7));
    }

    /// <summary>The likeliest α. As it falls to 0, each user has one community.</summary>
    public double Concentration { get; }

    public bool FavoursShares() =>
        WithShares(Concentration) > (1 + LeastGain) * WithOneCommunity(Best(WithOneCommunity, 1e-4, 1));

    /// <summary>Where a function with one peak is highest, by golden sections.</summary>
    private static double Best(Func<double, double> value, double low, double high)
    {
        const double Golden = 0.382;
        double best = double.Lerp(low, high, Golden);
        double most = value(best);
        for (int step = 0; step < 12; step++)
        {
            double next = low + high - best;
            if (value(next) is double there && there > most)
            {
                most = there;
                (best, next) = (next, best);
            }

            (low, high) = next < best ? (next, high) : (low, next);
        }

        return best;
    }

    /// <summary>The Dirichlet-multinomial log-likelihood, above that of edges which fall as s says.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WithShares(double concentration)
    {
        static double Rise(double from, double steps) =>
            steps == 1 ? 0 : GammaLn(from + steps) - GammaLn(from) - (steps * Math.Log(from));
        double sum = 0;
        foreach (Cell[] row in _users)
        {
            double degree = 0;
            foreach (Cell cell in row)
            {
                sum += Rise(concentration * _shares[cell.Column], cell.Value);
                degree += cell.Value;
            }

            sum -= Rise(concentration, degree);
        }

        return sum;
    }

    /// <summary>The same where an edge falls as s says with this chance, and else in the user's community.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WithOneCommunity(double straying)
    {
        double[] gains = Array.ConvertAll(_shares, share => Math.Log(1 + ((1 - straying) / (straying * share))));
        double perEdge = Math.Log(straying);
        double sum = 0;
        foreach (Cell[] row in _users)
        {
            double most = 0;
            foreach (Cell cell in row)
            {
                most = Math.Max(most, cell.Value * gains[cell.Column]);
                sum += cell.Value * perEdge;
            }

            double none = Math.Exp(-most);
            double all = none;
            foreach (Cell cell in row)
            {
                all += _shares[cell.Column] * (Math.Exp((cell.Value * gains[cell.Column]) - most) - none);
            }

            sum += most + Math.Log(all);
        }

        return sum;
    }
}
