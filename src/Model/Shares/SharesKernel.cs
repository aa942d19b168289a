using System.Runtime.CompilerServices;
using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// The updates of <see cref="SharesModel"/>. With a user's strength n_uk in each community taken without the page,
///     log ψ_p(k) = log π_k + β_pk + Σ_u w_up log(1 + n_uk / (α s_k)) − log Z_p,
/// where a sitting counts as a user. A user's belief is the mean of its pages', times the likelihood of its covariates.
/// While a belief is worked out, a tally holds its named shares, and the vague rest is spread as π is.
/// </summary>
internal sealed class SharesKernel(
    Problem problem,
    SparseBelief[][] beliefs,
    CovariateField[] fields,
    int[]?[] pins,
    Parents? parents
)
{
    /// <summary>The part of its old belief that a page keeps. Without it, two pages can swap for ever.</summary>
    private const float Damping = 0.4f;

    /// <summary>The log odds for a page's home, and what each edge adds, since the edges are not independent.</summary>
    private const float Loyalty = 4;
    private const float LoyaltyOfEdge = 0.25f;

    private readonly Incidence _edges = problem.Edges.WithSittings;
    private readonly Workers _work = problem.Work.Suiting(problem.Edges.EdgeCount);
    private readonly Tally.Pool _tallies = new(problem.K);

    /// <summary>What each user's covariates add to the prior. Its own belief would only echo its pages.</summary>
    private readonly SparseBelief[] _hints = new SparseBelief[fields[1].IsEmpty ? 0 : beliefs[1].Length];

    /// <summary>π.</summary>
    public double[] Sizes { get; set; } = [];

    /// <summary>α s.</summary>
    public float[] Priors { get; set; } = [];

    /// <summary>The users' α over that of the sittings, which keep to one community far more.</summary>
    public float Focus { get; init; } = 1;

    /// <summary>The community that each page leans to before any evidence, or -1.</summary>
    public int[]? Homes { get; init; }

    public Sums UpdatePages()
    {
        SparseRows pulls = new(_edges.Users.Count, problem.K, _work, Pull);
        return Update(Side.Page, (page, tally) => HearUsers(page, pulls, tally));
    }

    /// <summary>Against covariates, a user's pages keep the doubt of the prior.</summary>
    public Sums UpdateUsers()
    {
        float prior = Priors.Sum();
        return Update(Side.User, (user, tally) =>
        {
            float all = AddWork(user, tally) + (fields[1].Knows(user) ? prior : 0);
            return (Math.Max(0, 1 - tally.Scale(1 / Math.Max(all, 1e-9f))), 0);
        });
    }

    /// <summary>log(1 + x) within 10⁻⁴, and 0 for a negative x. It is several times as fast as the library's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Log1P(float x)
    {
        // With 1 + x = m 2ᵉ and m near 1, log m = 2 atanh((m − 1)/(m + 1)).
        int bits = BitConverter.SingleToInt32Bits(1 + ((x + Math.Abs(x)) / 2));
        int exponent = (bits - 0x3F3504F3) >> 23;
        float mantissa = BitConverter.Int32BitsToSingle(bits - (exponent << 23));
        float ratio = (mantissa - 1) / (mantissa + 1);
        return (exponent * 0.69314718f) + (ratio * (2 + (0.6766f * ratio * ratio)));
    }

    /// <summary>The position in a sorted row of its first community that is not below one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstFrom(Span<Cell> row, int community)
    {
        int first = 0;
        for (int left = row.Length; left > 0; left /= 2)
        {
            first += row[first + ((left - 1) / 2)].Column < community ? (left + 1) / 2 : 0;
        }

        return first;
    }

    /// <summary>n_u with the user's own draw. Under a level above, a page reads only a range of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pull(int user, Tally tally)
    {
        AddWork(user, tally);
        bool isSitting = user >= beliefs[1].Length;
        if (!isSitting && pins[1]?[user] is >= 0 and int pin)
        {
            tally.Add(pin, 1);
        }
        else if (user < _hints.Length)
        {
            _hints[user].AddTo(tally, 1);
        }

        if (parents is not null)
        {
            tally.Sort();
        }
    }

    /// <summary>Adds n_u, and returns the user's whole strength.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float AddWork(int user, Tally tally)
    {
        Adjacency links = _edges.Users;
        SparseBelief[] pages = beliefs[0];
        float strength = 0;
        for (int at = links.Offsets[user]; at < links.Offsets[user + 1]; at++)
        {
            pages[links.Neighbours[at]].AddTo(tally, (float)links.Weight(at));
            strength += (float)links.Weight(at);
        }

        return strength;
    }

    /// <summary>A page's belief from its edges alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (float Vague, double LogSum) HearUsers(int page, SparseRows pulls, Tally tally)
    {
        SparseBelief own = beliefs[0][page];
        Adjacency links = _edges.Pages;
        (int first, int end) = parents?.RangeOf(page) ?? (0, problem.K);
        for (int at = links.Offsets[page]; at < links.Offsets[page + 1]; at++)
        {
            float strength = (float)links.Weight(at);
            float focus = links.Neighbours[at] < beliefs[1].Length ? 1 : Focus;
            Span<Cell> row = pulls[links.Neighbours[at]];
            for (int cell = first > 0 ? FirstFrom(row, first) : 0; cell < row.Length && row[cell].Column < end; cell++)
            {
                int community = row[cell].Column;
                float others = row[cell].Value - (strength * own.ShareOf(community));
                tally.Add(community, strength * Log1P(focus * others / Priors[community]));
            }
        }

        if (Homes?[page] is >= 0 and int home)
        {
            tally.Add(home, Loyalty + (LoyaltyOfEdge * links.Degree(page)));
        }

        float most = 0;
        foreach (int community in tally.Touched)
        {
            most = Math.Max(most, tally[community]);
        }

        // Every community has the odds of one that no user pulls towards, and that part of the belief is vague.
        static float Odds(float log) => MathF.Exp(Math.Max(-60, log));
        float vague = Odds(-most);
        foreach (int community in tally.Touched)
        {
            tally.Set(community, (float)Sizes[community] * Math.Max(0, Odds(tally[community] - most) - vague));
        }

        float sum = vague + tally.Scale(1);
        tally.Scale(1 / sum);
        return (vague / sum, most + Math.Log(sum));
    }

    private Sums Update(Side side, Func<int, Tally, (float Vague, double LogSum)> ofEdges)
    {
        int[] blocks = Workers.Blocks(problem.Links(side));
        Sums[] sums = new Sums[blocks.Length - 1];
        float largest = (float)Sizes.Max();
        _work.For(sums.Length, block => _tallies.Use([MethodImpl(MethodImplOptions.AggressiveOptimization)] (tally) =>
        {
            double[] room = new double[fields[(int)side].IsEmpty ? 0 : problem.K];
            for (int node = blocks[block]; node < blocks[block + 1]; node++)
            {
                (float vague, double logSum) = ofEdges(node, tally);
                bool isKnown = fields[(int)side].Knows(node);
                sums[block] += isKnown ? WeighCovariates(side, node, tally, vague, room) : default;
                parents?.Confine(side, node, tally, isKnown ? 0 : vague, Sizes);
                sums[block] += new Sums(logSum / 2, 0, Keep(side, node, tally, largest));
            }
        }));
        return sums.Aggregate((a, b) => a + b);
    }

    /// <summary>Multiplies a belief by the likelihood of the node's covariates, which leaves none vague.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums WeighCovariates(Side side, int node, Tally tally, float vague, double[] room)
    {
        Array.Clear(room);
        fields[(int)side].Add(node, room);
        double logSum = Rows.Softmax(room);
        double alone = Rows.Dot(room, Sizes);
        double together = 0;
        for (int community = 0; community < room.Length; community++)
        {
            tally.Add(community, (vague * (float)Sizes[community]) + 1e-20f);
            tally.Set(community, tally[community] * (float)room[community]);
            together += tally[community];
        }

        tally.Scale((float)(1 / together));
        if (side == Side.User)
        {
            _tallies.Use(hint =>
            {
                for (int community = 0; community < room.Length; community++)
                {
                    hint.Add(community, (float)(Sizes[community] * Math.Max(0, (room[community] / alone) - 1)));
                }

                _hints[node] = SparseBelief.Leading(hint);
            });
        }

        return new(Math.Log(together / alone) / 2, logSum + Math.Log(alone), 0);
    }

    /// <summary>Stores a node's new belief, and returns the square of how far it moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Keep(Side side, int node, Tally tally, float largest)
    {
        SparseBelief old = beliefs[(int)side][node];
        float kept = side == Side.Page ? Damping : 0;
        tally.Scale(1 - kept);
        old.AddTo(tally, kept);
        SparseBelief fresh = SparseBelief.Leading(tally);
        fresh =
            pins[(int)side]?[node] is >= 0 and int pin ? SparseBelief.Certain(pin)
            : parents is null ? fresh
            : fresh.Ahead(largest);
        beliefs[(int)side][node] = fresh;
        float moved = fresh.Shares[0] - old.ShareOf(fresh.Communities[0]);
        return moved * moved;
    }

    /// <param name="Evidence">Half of Σ log Z given the covariates, since each tie is heard at both ends.</param>
    /// <param name="Covariates">The log-likelihood of the covariates alone.</param>
    /// <param name="Change">The squared distance that the beliefs moved.</param>
    internal readonly record struct Sums(double Evidence, double Covariates, double Change)
    {
        public static Sums operator +(Sums a, Sums b) =>
            new(a.Evidence + b.Evidence, a.Covariates + b.Covariates, a.Change + b.Change);
    }
}
