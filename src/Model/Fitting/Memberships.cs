using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>A probability for each node and community: τ in the paper, ψ in belief propagation.</summary>
internal sealed class Memberships(Network network, int k)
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

    /// <summary>The most probable community of each node, by side; of equals, the first.</summary>
    public int[][] Hardened() => Array.ConvertAll(Network.Sides, side =>
        {
            int[] communities = new int[network.Nodes(side).Count];
            for (int node = 0; node < communities.Length; node++)
            {
                communities[node] = Rows.IndexOfLargest<double>(Row(side, node));
            }

            return communities;
        });

    public int[] LargestFirst()
    {
        int[] sizes = new int[k];
        foreach (int community in Hardened().SelectMany(side => side))
        {
            sizes[community]++;
        }

        return [.. Enumerable.Range(0, k).OrderByDescending(community => sizes[community])];
    }

    public void Reorder(Side side, int[] order)
    {
        Span<double> old = stackalloc double[k];
        for (int node = 0; node < network.Nodes(side).Count; node++)
        {
            Span<double> row = Row(side, node);
            row.CopyTo(old);
            for (int community = 0; community < k; community++)
            {
                row[community] = old[order[community]];
            }
        }
    }
}
