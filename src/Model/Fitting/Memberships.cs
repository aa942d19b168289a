using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>Memberships as a full table, with a row of K probabilities for each node.</summary>
internal sealed class Memberships(Network network, int k) : IMemberships
{
    private readonly double[][] _values = [new double[network.Pages.Count * k], new double[network.Users.Count * k]];

    public int K => k;

    /// <summary>One side's rows, end to end.</summary>
    public double[] this[Side side] => _values[(int)side];

    public static Memberships From(Problem problem, StartingPoint start)
    {
        Memberships memberships = new(problem.Network, problem.K);
        foreach (Side side in Network.Sides)
        {
            for (int node = 0; node < problem.Count(side); node++)
            {
                start.Fill(problem, side, node, memberships.Row(side, node));
            }
        }

        return memberships;
    }

    public Span<double> Row(Side side, int node) => this[side].AsSpan(node * k, k);

    public double Probability(Side side, int node, int community) => Row(side, node)[community];

    public int[][] Hardened() => Array.ConvertAll(Network.Sides, side =>
        {
            int[] communities = new int[network.Nodes(side).Count];
            for (int node = 0; node < communities.Length; node++)
            {
                communities[node] = Rows.IndexOfLargest<double>(Row(side, node));
            }

            return communities;
        });

    public IMemberships Reordered(int[][] orders)
    {
        Memberships copy = new(network, k);
        foreach ((double[] from, double[] to, int[] order) in _values.Zip(copy._values, orders))
        {
            for (int row = 0; row < from.Length; row += k)
            {
                for (int community = 0; community < k; community++)
                {
                    to[row + community] = from[row + order[community]];
                }
            }
        }

        return copy;
    }
}
