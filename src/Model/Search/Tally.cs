using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>Sums by community, which are read and cleared in time that follows those that were touched.</summary>
internal sealed class Tally(int size)
{
    /// <summary>What keeps a sum that was touched from being zero.</summary>
    private const float Trace = 1e-30f;

    private readonly float[] _sums = new float[size];
    private readonly int[] _touched = new int[size + 1];
    private int _count;

    /// <summary>The communities with a sum, in the order in which they came.</summary>
    public ReadOnlySpan<int> Touched => _touched.AsSpan(0, _count);

    public float this[int community] => _sums[community];

    /// <summary>Adds an amount that is not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int community, float amount)
    {
        // Whether a community is new cannot be predicted, so there is no branch on it.
        float sum = _sums[community];
        _touched[_count] = community;
        _count += BitConverter.SingleToInt32Bits(sum) == 0 ? 1 : 0;
        _sums[community] = sum + (amount + Trace);
    }

    /// <summary>Adds a row times a factor: to the groups of its columns, or without groups to the columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<Cell> row, float factor, int[]? groups)
    {
        float[] sums = _sums;
        int[] touched = _touched;
        int count = _count;
        foreach (Cell cell in row)
        {
            int community = groups is null ? cell.Column : groups[cell.Column];
            float sum = sums[community];
            touched[count] = community;
            count += BitConverter.SingleToInt32Bits(sum) == 0 ? 1 : 0;
            sums[community] = sum + ((factor * cell.Value) + Trace);
        }

        _count = count;
    }

    /// <summary>Replaces the sum of a community that was touched.</summary>
    public void Set(int community, float amount) => _sums[community] = amount + Trace;

    /// <summary>Multiplies every sum, and returns their new total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Scale(float factor)
    {
        float total = 0;
        foreach (int community in Touched)
        {
            total += _sums[community] = (_sums[community] * factor) + Trace;
        }

        return total;
    }

    public void Remove(int community)
    {
        if (Touched.IndexOf(community) is >= 0 and int at)
        {
            _touched[at] = _touched[--_count];
            _sums[community] = 0;
        }
    }

    public void Sort() => _touched.AsSpan(0, _count).Sort();

    /// <summary>Takes back a part of what was added to a community.</summary>
    public void Subtract(int community, float amount) =>
        _sums[community] = amount > 0 ? Math.Max(Trace, _sums[community] - amount) : _sums[community];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int community in Touched)
        {
            _sums[community] = 0;
        }

        _count = 0;
    }

    /// <summary>Lends each thread an empty tally.</summary>
    internal sealed class Pool(int size)
    {
        private readonly ConcurrentStack<Tally> _idle = new();

        public void Use(Action<Tally> work)
        {
            Tally tally = _idle.TryPop(out Tally? idle) ? idle : new(size);
            work(tally);
            _idle.Push(tally);
        }
    }
}
