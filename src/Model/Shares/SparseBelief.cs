using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MbiSbm.Model;

/// <summary>
/// A distribution over any number of communities in 16 bytes. Four are named, each with a share. The rest of the
/// probability is vague: it is spread over all communities as the edges are.
/// </summary>
internal readonly struct SparseBelief
{
    /// <summary>How many communities are named.</summary>
    public const int Slots = 4;

    private const float Unit = ushort.MaxValue;

    /// <summary>Each slot has its community in the upper half, and its share in the lower.</summary>
    private readonly Vector128<int> _slots;

    /// <summary>The shares are rounded down, so that they never pass 1 together. One of 0 names nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SparseBelief(Vector128<int> communities, Vector128<float> shares) =>
        _slots = (communities << 16) | Vector128.ConvertToInt32Native(shares * Unit);

    public Vector128<int> Communities
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _slots >>> 16;
    }

    public Vector128<float> Shares
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector128.ConvertToSingle(Units) * (1 / Unit);
    }

    /// <summary>The probability that is not named.</summary>
    public float Vague
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (ushort.MaxValue - Vector128.Sum(Units)) * (1 / Unit);
    }

    private Vector128<int> Units
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _slots & Vector128.Create(0xFFFF);
    }

    /// <summary>Certainty of a community, or for -1 a belief that is wholly vague.</summary>
    public static SparseBelief Certain(int community) =>
        community < 0 ? default : new(Vector128.Create(community), Vector128.CreateScalar(1f));

    /// <summary>Names the four communities with most of a tally, largest first, and empties it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseBelief Leading(Tally tally)
    {
        Span<int> communities = stackalloc int[Slots];
        Span<float> shares = stackalloc float[Slots];
        foreach (int community in tally.Touched)
        {
            float share = tally[community];
            for (int slot = Slots - 1; slot >= 0 && share > shares[slot]; slot--)
            {
                communities[Math.Min(slot + 1, Slots - 1)] = communities[slot];
                shares[Math.Min(slot + 1, Slots - 1)] = shares[slot];
                communities[slot] = community;
                shares[slot] = share;
            }
        }

        tally.Clear();
        return new(Vector128.Create<int>(communities), Vector128.Create<float>(shares));
    }

    /// <summary>
    /// The same with just so much less vagueness that the first community leads one with this share of the vague rest.
    /// </summary>
    public SparseBelief Ahead(float rival) =>
        Shares[0] > 1.1f * Vague * rival || Shares[0] == 0
            ? this
            : new(Communities, Shares * (1.1f * rival / (Shares[0] + (1.1f * rival * (1 - Vague)))));

    /// <summary>Adds the named shares, times a weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Tally tally, float weight)
    {
        for (int slot = 0; slot < Slots && Units[slot] > 0; slot++)
        {
            tally.Add(Communities[slot], weight * Shares[slot]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ShareOf(int community) =>
        Vector128.Sum(Vector128.Equals(Communities, Vector128.Create(community)) & Units) * (1 / Unit);

    /// <summary>The same belief under new numbers. The share of a community numbered -1 goes to the first.</summary>
    public SparseBelief Renumbered(int[] numbers)
    {
        Vector128<int> old = Communities;
        Vector128<int> renamed = Vector128.Create(numbers[old[0]], numbers[old[1]], numbers[old[2]], numbers[old[3]]);
        renamed = Vector128.ConditionalSelect(renamed >> 31, Vector128.Create(Math.Max(0, renamed[0])), renamed);
        return Unsafe.BitCast<Vector128<int>, SparseBelief>((renamed << 16) | Units);
    }
}
