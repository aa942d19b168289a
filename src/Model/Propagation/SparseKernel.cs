using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MbiSbm.Model;

/// <summary>
/// Half a sweep of belief propagation under planted rates, over one run of nodes, at a cost that does not depend on K.
/// A node weighs only its candidates: the communities that its messages name. A message with the shares x and the
/// vague rest r gives community k the term t(k) = b + (ω_k − ω_between) x(k), where b = r + (1 − r) ω_between. All
/// other communities have the term b alone, so they stay together as the node's own vague rest.
/// </summary>
internal sealed class SparseKernel(SparseSide side, int first, int end)
{
    private readonly SideLayout _layout = side.Layout;
    private readonly Candidate[] _table = new Candidate[side.K];
    private readonly int[] _candidates = new int[side.K + 1];
    private int _count;

    /// <summary>Σ_i d_i x_i(k).</summary>
    public double[] Exposures { get; } = new double[side.K];

    /// <summary>The expected edges within each community. The last is those whose two ends are vague.</summary>
    public double[] Within { get; } = new double[side.K + 1];

    /// <summary>The expected edges within communities, by the class of their weight.</summary>
    public double[] WithinByClass { get; } = new double[side.Layout.ClassCount];

    /// <summary>Σ log Z_i, less Σ log Z_ij for pages.</summary>
    public double Score { get; private set; }

    /// <summary>The squared distance that the beliefs moved.</summary>
    public double Change { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        Clear();
        for (int node = first; node < end; node++)
        {
            float total = Weigh(node, Gather(node));
            Answer(node, Likeliest(), 1 / total);
            foreach (int community in _candidates.AsSpan(0, _count))
            {
                _table[community] = default;
            }
        }
    }

    /// <summary>Takes the beliefs as they have been set, for a start. Users send theirs, and pages count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Announce()
    {
        Clear();
        for (int node = first; node < end; node++)
        {
            SparseBelief belief = side.Beliefs[node];
            int label = belief.Communities[0];
            Exposures[label] += side.Exposure(node) * belief.Shares[0];
            for (int edge = _layout.Links.Offsets[node]; edge < _layout.Links.Offsets[node + 1]; edge++)
            {
                if (_layout.Slots is null)
                {
                    double within = belief.Shares[0] * side.Messages[edge].ShareOf(label);
                    Within[label] += within;
                    WithinByClass[_layout.Classes?[edge] ?? 0] += within;
                }
                else
                {
                    side.Messages[_layout.Slots[edge]] = belief;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Exp(double logarithm) => logarithm < -40 ? 0 : MathF.Exp((float)logarithm);

    private void Clear()
    {
        Array.Clear(Exposures);
        Array.Clear(Within);
        Array.Clear(WithinByClass);
        Score = 0;
        Change = 0;
    }

    /// <summary>Makes a community a candidate if it is none yet, and adds to its logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int community, float logarithm)
    {
        ref Candidate candidate = ref _table[community];
        _candidates[_count] = community;
        _count += 1 - candidate.IsNamed;
        candidate.IsNamed = 1;
        candidate.Logarithm += logarithm;
    }

    /// <summary>
    /// Σ_j log t_j(k)/b_j for each candidate. Returns Σ_j r_j/b_j, the edges that lead to a vague end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe float Gather(int node)
    {
        int[]? slots = _layout.Slots;
        int[]? classes = _layout.Classes;
        SparseBelief[] messages = side.Messages;
        LogSum floors = new();
        float vagueEdges = 0;
        _count = 0;
        for (int edge = _layout.Links.Offsets[node], last = _layout.Links.Offsets[node + 1]; edge < last; edge++)
        {
            if (Sse.IsSupported && slots is not null && edge + SideLayout.Lookahead < slots.Length)
            {
                Sse.Prefetch0(Unsafe.AsPointer(ref messages[slots[edge + SideLayout.Lookahead]]));
            }

            SparseBelief message = messages[slots is null ? edge : slots[edge]];
            SparseSide.EdgeRates rates = side.Rates[classes is null ? 0 : classes[edge]];
            float vague = message.Vague;
            float floor = rates.Floor(vague);
            floors.AddLogOf(floor);
            vagueEdges += vague / floor;
            Vector128<int> communities = message.Communities;
            Vector128<float> shares = message.Shares;
            Vector128<float> gains = SparseBelief.Pick(rates.Gains, communities) * shares / floor;
            Vector128<float> logs = LaneMath<Lanes4>.Log(new(gains + Vector128<float>.One)).Values;
            uint named = Vector128.GreaterThan(shares, Vector128<float>.Zero).ExtractMostSignificantBits();
            for (; named != 0; named &= named - 1)
            {
                int slot = BitOperations.TrailingZeroCount(named);
                Add(communities[slot], logs[slot]);
            }
        }

        Score += floors.Value;
        return vagueEdges;
    }

    /// <summary>Each candidate's weight before and after the edges, on a common scale. Returns Z_i on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Weigh(int node, float vagueEdges)
    {
        int pin = _layout.Pins?[node] ?? -1;
        int favourite = pin >= 0 ? pin : side.Covariates?.Favourite(node) ?? -1;
        if (favourite >= 0)
        {
            Add(favourite, 0);
        }

        double exposure = side.Exposure(node);
        double rest = pin >= 0 ? double.NegativeInfinity : side.Covariates?.LogRest(node) ?? 0;
        double top = rest;
        foreach (int community in _candidates.AsSpan(0, _count))
        {
            ref Candidate candidate = ref _table[community];
            candidate.LogPrior =
                pin >= 0 && community != pin
                    ? double.NegativeInfinity
                    : side.LogShares[community] + (side.Covariates?.Field(node, community) ?? 0);
            candidate.Logarithm +=
                candidate.LogPrior + (vagueEdges * side.LogPulls[community]) - (exposure * (side.Pulls[community] - 1));
            top = double.MaxNative(top, candidate.Logarithm);
        }

        float total = Exp(rest - top);
        foreach (int community in _candidates.AsSpan(0, _count))
        {
            // The vague rest holds each community's prior weight already, but for the favourite's.
            ref Candidate candidate = ref _table[community];
            candidate.Prior = community == favourite ? 0 : Exp(candidate.LogPrior - top);
            candidate.Excess = float.MaxNative(0, Exp(candidate.Logarithm - top) - candidate.Prior);
            total += candidate.Excess;
        }

        Score += top + MathF.Log(total);
        return total;
    }

    /// <summary>The candidates of the largest excess, in falling order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Choice Likeliest()
    {
        Choice choice = default;
        foreach (int community in _candidates.AsSpan(0, _count))
        {
            ref Candidate candidate = ref _table[community];
            Vector128<float> excess = Vector128.Create(candidate.Excess);
            Vector128<int> behind = Vector128.GreaterThan(excess, choice.Excess).AsInt32();
            choice = new(
                Insert(choice.Communities, Vector128.Create(community), behind),
                Insert(choice.Excess.AsInt32(), excess.AsInt32(), behind).AsSingle(),
                Insert(choice.Prior.AsInt32(), Vector128.Create(candidate.Prior).AsInt32(), behind).AsSingle()
            );
        }

        return choice;
    }

    /// <summary>Puts a value in the first of the slots that are behind it, and moves those on by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Insert(Vector128<int> slots, Vector128<int> value, Vector128<int> behind)
    {
        Vector128<int> moved = Vector128.Shuffle(slots, Vector128.Create(-1, 0, 1, 2));
        Vector128<int> taken = Vector128.Shuffle(behind, Vector128.Create(-1, 0, 1, 2));
        return Vector128.ConditionalSelect(behind, Vector128.ConditionalSelect(taken, moved, value), slots);
    }

    /// <summary>Stores the belief, and sends each neighbour j that belief without j's term. Counts the edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Answer(int node, in Choice choice, float scale)
    {
        Vector128<int> own = choice.Communities;
        SparseBelief belief = new(own, choice.Excess * scale);
        Vector128<float> step = belief.Shares - side.Beliefs[node].SharesOf(own);
        Vector128<float> used = Vector128.GreaterThan(choice.Excess, Vector128<float>.Zero);
        Change += Vector128.Sum((step * step) & used);
        side.Beliefs[node] = belief;

        Vector128<float> prior = choice.Prior * scale;
        Vector128<float> weights = (choice.Excess * scale) + prior;
        Vector128<float> pulls = SparseBelief.Pick(side.Pulls, own) - Vector128<float>.One;
        Vector128<float> otherShares = SparseBelief.Pick(side.Other.Shares, own);
        float rest = Math.Max(1 - Vector128.Sum(choice.Excess * scale), 1e-7f);
        Vector128<float> within = default;
        float vagueEdges = 0;
        LogSum joints = new();
        int[]? slots = _layout.Slots;
        int[]? classes = _layout.Classes;
        SparseSide.EdgeRates rates = side.Rates[0];
        Vector128<float> gains = SparseBelief.Pick(rates.Gains, own);
        for (int edge = _layout.Links.Offsets[node], last = _layout.Links.Offsets[node + 1]; edge < last; edge++)
        {
            ref SparseBelief message = ref side.Messages[slots is null ? edge : slots[edge]];
            if (classes is not null)
            {
                rates = side.Rates[classes[edge]];
                gains = SparseBelief.Pick(rates.Gains, own);
            }

            float vague = message.Vague;
            Vector128<float> floor = Vector128.Create(rates.Floor(vague));
            Vector128<float> heard = message.SharesOf(own);
            Vector128<float> ratios = weights / (floor + (gains * heard));
            Vector128<float> cavity = Vector128.MaxNative((ratios * floor) - prior, Vector128<float>.Zero);
            SparseBelief answer = new(own, cavity / (Vector128.Sum(cavity) + rest));
            if (slots is null)
            {
                Vector128<float> otherPulls = SparseBelief.Pick(side.Other.Pulls, message.Communities);
                Vector128<float> named =
                    (answer.Shares * ((gains * heard) + (pulls * vague)))
                    + (message.Shares * (otherPulls - Vector128<float>.One) * answer.Vague);
                joints.AddLogOf(answer.Vague + ((1 - answer.Vague) * floor[0]) + Vector128.Sum(named));
            }

            Vector128<float> theirs = heard + (otherShares * vague);
            Vector128<float> inner = ratios * (gains + Vector128.Create(rates.Between)) * theirs;
            within += inner;
            vagueEdges += vague / floor[0];
            if (classes is not null)
            {
                WithinByClass[classes[edge]] += Vector128.Sum(inner) + (rest * vague / floor[0] * rates.InnerShare);
            }

            message = answer;
        }

        Score -= _layout.Slots is null ? joints.Value : 0;
        Within[^1] += (1 - Vector128.Sum(weights)) * vagueEdges;
        for (int slot = 0; slot < SparseBelief.Slots; slot++)
        {
            Exposures[own[slot]] += side.Exposure(node) * belief.Shares[slot];
            Within[own[slot]] += within[slot];
        }
    }

    private readonly record struct Choice(Vector128<int> Communities, Vector128<float> Excess, Vector128<float> Prior);

    private struct Candidate
    {
        public double Logarithm;
        public double LogPrior;

        /// <summary>The part of its weight that lies in the vague rest.</summary>
        public float Prior;

        /// <summary>Its weight beyond that.</summary>
        public float Excess;
        public int IsNamed;
    }
}
