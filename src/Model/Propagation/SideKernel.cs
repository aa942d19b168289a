using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace MbiSbm.Model;

/// <summary>
/// Half a sweep of belief propagation. Each edge holds one message: a node reads those that point at it, and writes
/// its answers over them. Nodes of one side share no edge, so blocks of them run in parallel. Within a block sums are
/// in single precision; the blocks are added in order, in double precision.
/// </summary>
internal sealed unsafe class SideKernel<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <summary>A field that rules a lane out.</summary>
    public const float Never = -1e30f;

    /// <summary>The least log of a belief. The product of two is then still a normal number, and so fast.</summary>
    private const float LeastLogBelief = -30;

    private readonly SideLayout _layout;
    private readonly int _k;
    private readonly LaneArray<T> _messages;
    private readonly LaneArray<T> _pinFields;
    private readonly LaneArray<T> _blockSums;
    private readonly (double Score, double Change)[] _totals;

    public SideKernel(SideLayout layout, int k, LaneArray<T> messages)
    {
        _layout = layout;
        _k = k;
        _messages = messages;
        Beliefs = new(layout.Links.Count);
        Coefficients = new(layout.Width);
        Rates = new(k, layout.ClassCount);
        _blockSums = new(BlockCount * SumRows);
        _totals = new (double, double)[BlockCount];
        _pinFields = new(k);
        for (int pin = 0; pin < k; pin++)
        {
            _pinFields[pin].Fill(Never);
            _pinFields[pin][pin] = 0;
        }
    }

    /// <summary>ψ.</summary>
    public LaneArray<T> Beliefs { get; }

    /// <summary>A row for each column of the design.</summary>
    public LaneArray<T> Coefficients { get; }

    public RateTable<T> Rates { get; }

    /// <summary>The side's discrete covariates, whose field is added to that of the design.</summary>
    public DiscreteModel? Discretes { get; init; }

    /// <summary>The share of its old belief that a node keeps. It moves no fixed point.</summary>
    public float Damping { get; set; }

    public int BlockCount => _layout.Blocks.Length - 1;

    /// <summary>Σ log Z_i over the side, less Σ log Z_ij if the side is the pages.</summary>
    public double Score => _totals.Sum(block => block.Score);

    /// <summary>The squared distance that the beliefs moved, summed over nodes.</summary>
    public double Change => _totals.Sum(block => block.Change);

    /// <summary>A block sums the design's moments Xᵀψ, and then the rows of M for each class of weight.</summary>
    private int SumRows => _layout.Width + (_k * _layout.ClassCount);

    public void LearnDiscretes() => Discretes?.Learn((float*)Beliefs.Start);

    public void Update(int block)
    {
        if (Rates.IsGeneral)
        {
            Update<GeneralCoupling<T>>(block);
        }
        else
        {
            Update<PlantedCoupling<T>>(block);
        }
    }

    /// <summary>
    /// Takes the beliefs as they have been set, for a start. Users send theirs as messages; pages then count the
    /// diagonal of M as if each edge's ends were independent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Announce(int block)
    {
        T* sums = ClearedSums(block);
        int[] offsets = _layout.Links.Offsets;
        int[]? slots = _layout.Slots;
        for (int node = _layout.Blocks[block]; node < _layout.Blocks[block + 1]; node++)
        {
            T belief = Beliefs.Start[node];
            AddMoments(node, belief, sums);
            for (int edge = offsets[node]; edge < offsets[node + 1]; edge++)
            {
                if (slots is null)
                {
                    sums[_layout.Width + (_k * (_layout.Classes?[edge] ?? 0))] += belief * _messages.Start[edge];
                }
                else
                {
                    _messages.Start[slots[edge]] = belief;
                }
            }
        }
    }

    /// <summary>Σ log Z_i over a block, as if its nodes had no edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ScoreWithoutEdges(int block)
    {
        LogSum score = new();
        for (int node = _layout.Blocks[block]; node < _layout.Blocks[block + 1]; node++)
        {
            Softmax(OwnField(node), ref score);
        }

        return score.Value;
    }

    /// <summary>The blocks' sums added up: some rows of K numbers, end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Sums(int firstRow, int rows)
    {
        double[] sums = new double[rows * _k];
        for (int block = 0; block < BlockCount; block++)
        {
            for (int row = 0; row < rows; row++)
            {
                Span<float> lanes = _blockSums[(block * SumRows) + firstRow + row];
                for (int community = 0; community < _k; community++)
                {
                    sums[(row * _k) + community] += lanes[community];
                }
            }
        }

        return sums;
    }

    public void Dispose()
    {
        Beliefs.Dispose();
        Coefficients.Dispose();
        Rates.Dispose();
        _pinFields.Dispose();
        _blockSums.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Softmax(T field, ref LogSum logNormalisers)
    {
        float top = T.Largest(field);
        T weights = LaneMath<T>.Exp(T.Max(field + T.Splat(-top), T.Splat(LeastLogBelief)));
        float sum = T.Sum(weights);
        logNormalisers.Add(top);
        logNormalisers.AddLogOf(sum);
        return weights * T.Splat(1 / sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update<TCoupling>(int block)
        where TCoupling : struct, ICoupling<T>
    {
        T* sums = ClearedSums(block);
        int first = _layout.Blocks[block];
        int end = _layout.Blocks[block + 1];

        // Each pass is a short loop whose nodes are independent, so the processor overlaps several of them.
        T* fields = (T*)Scratch<T>.For(end - first);
        double score = Gather<TCoupling>(first, end, fields);
        score += Normalise(first, end, fields, sums, out double change);
        score += Answer<TCoupling>(first, end, sums + _layout.Width);
        _totals[block] = (score, change);
    }

    /// <summary>
    /// field_i(k) = log π_k + β_ik − d_i h_k + Σ_j log t_j(k). Returns what was taken off the hubs' fields.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Gather<TCoupling>(int first, int end, T* fields)
        where TCoupling : struct, ICoupling<T>
    {
        int[] offsets = _layout.Links.Offsets;
        int[]? slots = _layout.Slots;
        int[]? classes = _layout.Classes;
        T* messages = _messages.Start;
        T* rates = Rates.Rows.Start;
        int k = _k;
        int stride = Rates.Stride;
        int safeRun = Rates.SafeRun;
        double removed = 0;
        for (int node = first; node < end; node++)
        {
            T field = OwnField(node);
            for (int edge = offsets[node], last = offsets[node + 1]; edge < last;)
            {
                T product = T.Splat(1);
                for (int stop = Math.Min(last, edge + safeRun); edge < stop; edge++)
                {
                    if (Sse.IsSupported && slots is not null && edge + SideLayout.Lookahead < slots.Length)
                    {
                        Sse.Prefetch0(messages + slots[edge + SideLayout.Lookahead]);
                    }

                    T* message = messages + (slots is null ? edge : slots[edge]);
                    product *= TCoupling.Apply(classes is null ? rates : rates + (classes[edge] * stride), message, k);
                }

                field += LaneMath<T>.Log(product);
                if (edge < last)
                {
                    // A hub's leading lanes are kept near zero, where single precision is finest.
                    float top = T.Largest(field);
                    field = field + T.Splat(-top);
                    removed = removed + top;
                }
            }

            fields[node - first] = field;
        }

        return removed;
    }

    /// <summary>ψ_i = softmax(field_i). Returns Σ log Z_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Normalise(int first, int end, T* fields, T* sums, out double change)
    {
        LogSum score = new();
        T moved = default;
        T* beliefs = Beliefs.Start;
        T fresh = T.Splat(1 - Damping);
        T stale = T.Splat(Damping);
        for (int node = first; node < end; node++)
        {
            T belief = (Softmax(fields[node - first], ref score) * fresh) + (beliefs[node] * stale);

            // The constant keeps the squares of settled beliefs from being denormal.
            T step = belief + (beliefs[node] * T.Splat(-1)) + T.Splat(1e-9f);
            moved += step * step;
            beliefs[node] = belief;
            AddMoments(node, belief, sums);
        }

        change = T.Sum(moved);
        return score.Value;
    }

    /// <summary>
    /// m_{i→j} = (ψ_i / t_j) Z_ij, where 1/Z_ij is the sum of ψ_i / t_j. Counts M. Pages return −Σ log Z_ij.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Answer<TCoupling>(int first, int end, T* counts)
        where TCoupling : struct, ICoupling<T>
    {
        int[] offsets = _layout.Links.Offsets;
        int[]? slots = _layout.Slots;
        int[]? classes = _layout.Classes;
        T* messages = _messages.Start;
        T* table = Rates.Rows.Start;
        int k = _k;
        int stride = Rates.Stride;
        LogSum score = new();
        for (int node = first; node < end; node++)
        {
            T belief = Beliefs.Start[node];
            for (int edge = offsets[node], last = offsets[node + 1]; edge < last; edge++)
            {
                T* message = messages + (slots is null ? edge : slots[edge]);
                T* rates = classes is null ? table : table + (classes[edge] * stride);
                T ratio = belief / TCoupling.Apply(rates, message, k);
                float sum = T.Sum(ratio);
                TCoupling.Count(rates, message, k, ratio, classes is null ? counts : counts + (classes[edge] * k));
                if (slots is null)
                {
                    score.AddLogOf(sum);
                }

                *message = ratio * T.Splat(1 / sum);
            }
        }

        return score.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T OwnField(int node)
    {
        ReadOnlySpan<float> row = _layout.Design.AsSpan(node * _layout.Width, _layout.Width);
        T field = _layout.Pins is { } pins && pins[node] >= 0 ? _pinFields.Start[pins[node]] : default;
        if (Discretes is not null)
        {
            field += Unsafe.ReadUnaligned<T>(ref Unsafe.As<float, byte>(ref Discretes.Field[node * T.Count]));
        }

        T* coefficients = Coefficients.Start;
        for (int column = 0; column < row.Length; column++)
        {
            field += coefficients[column] * T.Splat(row[column]);
        }

        return field;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddMoments(int node, T belief, T* sums)
    {
        ReadOnlySpan<float> row = _layout.Design.AsSpan(node * _layout.Width, _layout.Width);
        for (int column = 0; column < row.Length; column++)
        {
            sums[column] += belief * T.Splat(row[column]);
        }
    }

    private T* ClearedSums(int block)
    {
        T* sums = _blockSums.Start + (block * SumRows);
        new Span<T>(sums, SumRows).Clear();
        return sums;
    }
}
