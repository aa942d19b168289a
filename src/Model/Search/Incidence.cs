using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Who edited what, without ids or covariates. The weights are the edges' strengths, and a user's pages are in rising
/// order.
/// </summary>
internal sealed class Incidence(Adjacency pages, Adjacency users)
{
    /// <summary>Weights count in multiples of the one at this rank, so their unit does not matter.</summary>
    private const double Light = 0.25;

    /// <summary>No weight counts for more than the one at this rank, so that an edit war cannot decide.</summary>
    private const double Heavy = 0.99;

    /// <summary>A sitting of more pages is a sweep through a list, and its strength falls as their square.</summary>
    private const double Sweep = 100;

    public Adjacency Pages => pages;

    public Adjacency Users => users;

    public int EdgeCount => pages.Neighbours.Length;

    public Timing? Timing { get; private init; }

    /// <summary>The same with each sitting as one more user, of the pages that were edited in it.</summary>
    public Incidence WithSittings => field ??= Timing is { SittingCount: > 0 } timing ? Joined(timing) : this;

    public static Incidence Of(Adjacency pages, int users, Timing? timing = null) =>
        new(pages, pages.Transpose(users)) { Timing = timing };

    /// <summary>An edge's strength is the root of its days or its weight, or 1 if weights take no part.</summary>
    /// <param name="network">The network.</param>
    /// <param name="weighted">Whether weights take part.</param>
    /// <param name="timed">Whether they are days, and come with sittings, where those are known.</param>
    public static Incidence Of(Network network, bool weighted, bool timed = true)
    {
        Adjacency links = network.Links(Side.Page);
        Timing? timing = network.Timing;
        double[]? weights =
            !weighted ? null
            : timed && timing is not null ? Array.ConvertAll(timing.Days, days => (double)days)
            : links.Weights;
        double[] sorted = weights is null ? [1] : [.. weights];
        Array.Sort(sorted);
        double unit = sorted[(int)(Light * sorted.Length)];
        double most = sorted[(int)(Heavy * sorted.Length)];

        // Ties are summed in single precision, in which a far lighter edge would vanish.
        double Strength(double weight) => Math.Sqrt(Math.Clamp(weight / unit, 1e-6, most / unit));
        weights = weights is null ? null : Array.ConvertAll(weights, Strength);
        Adjacency byUser = network.Links(Side.User);
        double[]? turned = weights is null ? null : Array.ConvertAll(network.UserEdgePositions, at => weights[at]);
        return new(new(links.Offsets, links.Neighbours, weights), new(byUser.Offsets, byUser.Neighbours, turned))
        {
            Timing = timing is null || (weighted && timed)
                ? timing
                : new(timing.Days, timing.Periods, new(new int[network.EdgeCount + 1], [], null), 0),
        };
    }

    /// <summary>Some of the pages, in the order given, with all who edited them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Incidence Among(int[] some)
    {
        int[] offsets = new int[some.Length + 1];
        for (int page = 0; page < some.Length; page++)
        {
            offsets[page + 1] = offsets[page] + pages.Degree(some[page]);
        }

        Adjacency own = new(offsets, new int[offsets[^1]], pages.Weights is null ? null : new double[offsets[^1]]);
        int[]? origins = Timing is null ? null : new int[offsets[^1]];
        Dictionary<int, int> numbers = [];
        for (int page = 0, slot = 0; page < some.Length; page++)
        {
            for (int at = pages.Offsets[some[page]]; slot < offsets[page + 1]; at++, slot++)
            {
                int user = pages.Neighbours[at];
                own.Neighbours[slot] = numbers.TryAdd(user, numbers.Count) ? numbers.Count - 1 : numbers[user];
                own.Weights?[slot] = pages.Weight(at);
                origins?[slot] = at;
            }
        }

        return Of(own, numbers.Count, Timing?.Among(origins!));
    }

    /// <summary>For each user, the strength of its edges to each group of pages.</summary>
    public SparseRows ByUser(int[] groups, int count, Workers work) =>
        new(users.Count, count, work, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (user, tally) =>
        {
            for (int at = users.Offsets[user]; at < users.Offsets[user + 1]; at++)
            {
                if (groups[users.Neighbours[at]] is >= 0 and int group)
                {
                    tally.Add(group, (float)users.Weight(at));
                }
            }
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Incidence Joined(Timing timing)
    {
        Adjacency sittings = timing.Sittings;
        int[] sizes = new Grouping(sittings.Neighbours, timing.SittingCount).Sizes();
        int[] offsets = Array.ConvertAll(pages.Offsets, edge => edge + sittings.Offsets[edge]);
        Adjacency all = new(offsets, new int[offsets[^1]], new double[offsets[^1]]);
        for (int edge = 0, slot = 0; edge < EdgeCount; edge++)
        {
            all.Neighbours[slot] = pages.Neighbours[edge];
            all.Weights![slot++] = pages.Weight(edge);
            foreach (int sitting in sittings.Of(edge))
            {
                all.Neighbours[slot] = users.Count + sitting;
                all.Weights[slot++] = Math.Min(1, Sweep * Sweep / sizes[sitting] / sizes[sitting]);
            }
        }

        return Of(all, users.Count + timing.SittingCount);
    }
}
