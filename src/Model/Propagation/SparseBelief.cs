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

    /// <summary>The values that a table by community has for some communities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Pick(float[] table, Vector128<int> communities) =>
        Vector128.Create(table[communities[0]], table[communities[1]], table[communities[2]], table[communities[3]]);

    /// <summary>The share with which each of four communities is named.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> SharesOf(Vector128<int> communities)
    {
        Vector128<int> units =
            Match(_slots, communities)
            + Match(Vector128.Shuffle(_slots, Vector128.Create(1, 2, 3, 0)), communities)
            + Match(Vector128.Shuffle(_slots, Vector128.Create(2, 3, 0, 1)), communities)
            + Match(Vector128.Shuffle(_slots, Vector128.Create(3, 0, 1, 2)), communities);
        return Vector128.ConvertToSingle(units & Vector128.Create(0xFFFF)) * (1 / Unit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ShareOf(int community) => SharesOf(Vector128.Create(community))[0];

    /// <summary>The same belief, with each community under its new number.</summary>
    public SparseBelief Renumbered(int[] numbers)
    {
        Vector128<int> old = Communities;
        Vector128<int> renamed = Vector128.Create(numbers[old[0]], numbers[old[1]], numbers[old[2]], numbers[old[3]]);
        return Unsafe.BitCast<Vector128<int>, SparseBelief>((renamed << 16) | Units);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Match(Vector128<int> slots, Vector128<int> communities) =>
        Vector128.Equals(slots >>> 16, communities) & slots;
}
