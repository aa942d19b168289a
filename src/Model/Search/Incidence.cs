using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Who edited what, without ids or covariates. The weights are the edges' strengths, and a user's pages are in rising
/// order.
/// </summary>
internal sealed record Incidence(Adjacency Pages, Adjacency Users)
{
    /// <summary>Weights count in multiples of the one at this rank, so their unit does not matter.</summary>
    private const double Light = 0.25;

    /// <summary>No weight counts for more than the one at this rank, so that an edit war cannot decide.</summary>
    private const double Heavy = 0.99;

    public int EdgeCount => Pages.Neighbours.Length;

    public static Incidence Of(Adjacency pages, int users) => new(pages, pages.Transpose(users, out _));

    /// <summary>An edge's strength is the root of its weight, or 1 if weights take no part.</summary>
    public static Incidence Of(Network network, bool weighted)
    {
        double[]? weights = weighted ? network.Links(Side.Page).Weights : null;
        double[] sorted = weights is null ? [1] : [.. weights];
        Array.Sort(sorted);
        double unit = sorted[(int)(Light * sorted.Length)];
        double most = sorted[(int)(Heavy * sorted.Length)];
        double Strength(double weight) => Math.Sqrt(Math.Min(weight, most) / unit);
        Adjacency Tempered(Adjacency links) =>
            new(links.Offsets, links.Neighbours, weights is null ? null : Array.ConvertAll(links.Weights!, Strength));
        return new(Tempered(network.Links(Side.Page)), Tempered(network.Links(Side.User)));
    }

    /// <summary>Some of the pages, in the order given, with all who edited them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Incidence Among(int[] pages)
    {
        int[] offsets = new int[pages.Length + 1];
        for (int page = 0; page < pages.Length; page++)
        {
            offsets[page + 1] = offsets[page] + Pages.Degree(pages[page]);
        }

        Adjacency own = new(offsets, new int[offsets[^1]], Pages.Weights is null ? null : new double[offsets[^1]]);
        Dictionary<int, int> users = [];
        for (int page = 0, slot = 0; page < pages.Length; page++)
        {
            for (int at = Pages.Offsets[pages[page]]; slot < offsets[page + 1]; at++, slot++)
            {
                int user = Pages.Neighbours[at];
                own.Neighbours[slot] = users.TryAdd(user, users.Count) ? users.Count - 1 : users[user];
                own.Weights?[slot] = Pages.Weight(at);
            }
        }

        return Of(own, users.Count);
    }

    /// <summary>For each user, the strength of its edges to each group of pages.</summary>
    public SparseRows ByUser(int[] groups, int count, Workers work) =>
        new(Users.Count, count, work, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (user, tally) =>
        {
            for (int at = Users.Offsets[user]; at < Users.Offsets[user + 1]; at++)
            {
                if (groups[Users.Neighbours[at]] is >= 0 and int group)
                {
                    tally.Add(group, (float)Users.Weight(at));
                }
            }
        });
}
