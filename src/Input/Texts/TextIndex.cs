using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace MbiSbm.Input;

/// <summary>
/// Numbers distinct texts from 0, in the order in which they are met. It is a hash table with open addressing. A short
/// text, as most ids are, is its own key, so finding it touches one place in memory and not three.
/// </summary>
public sealed class TextIndex
{
    private const int LongestKey = 7;
    private const ulong Hashed = 1UL << 63;

    private Slot[] _slots = new Slot[16];
    private byte[] _utf8 = new byte[256];

    public TextList Texts { get; } = new();

    public int Count => Texts.Count;

    /// <summary>A text's number, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<char> text) => SlotOf(Encoded(text), out _).NumberFromOne - 1;

    /// <summary>A text's number, which is <see cref="Count"/> as it was before if the text is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(ReadOnlySpan<char> text)
    {
        if (4 * (long)Count >= 3 * (long)_slots.Length)
        {
            Grow();
        }

        ReadOnlySpan<byte> utf8 = Encoded(text);
        ref Slot slot = ref SlotOf(utf8, out ulong key);
        if (slot.NumberFromOne == 0)
        {
            Texts.Add(utf8);
            slot = new(key, Count);
        }

        return slot.NumberFromOne - 1;
    }

    /// <summary>A short text's length and then its bytes, or else a marked hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf(ReadOnlySpan<byte> utf8)
    {
        if (utf8.Length > LongestKey)
        {
            return XxHash3.HashToUInt64(utf8) | Hashed;
        }

        ulong key = (ulong)utf8.Length;
        foreach (byte part in utf8)
        {
            key = (key << 8) | part;
        }

        return key;
    }

    private static int PlaceOf(ulong key) => (int)(((key ^ (key >> 29)) * 0x9E3779B97F4A7C15) >> 33);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Encoded(ReadOnlySpan<char> text)
    {
        _utf8 = 3 * text.Length <= _utf8.Length ? _utf8 : new byte[3 * text.Length];
        return _utf8.AsSpan(0, Encoding.UTF8.GetBytes(text, _utf8));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref Slot SlotOf(ReadOnlySpan<byte> utf8, out ulong key)
    {
        key = KeyOf(utf8);
        for (int at = PlaceOf(key); ; at++)
        {
            ref Slot slot = ref _slots[at & (_slots.Length - 1)];
            if (
                slot.NumberFromOne == 0
                || (slot.Key == key && (key < Hashed || Texts.Utf8(slot.NumberFromOne - 1).SequenceEqual(utf8)))
            )
            {
                return ref slot;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow()
    {
        Slot[] old = _slots;
        _slots = new Slot[2 * old.Length];
        foreach (Slot slot in old)
        {
            int at = PlaceOf(slot.Key);
            while (slot.NumberFromOne > 0 && _slots[at & (_slots.Length - 1)].NumberFromOne > 0)
            {
                at++;
            }

            if (slot.NumberFromOne > 0)
            {
                _slots[at & (_slots.Length - 1)] = slot;
            }
        }
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Slot(ulong Key, int NumberFromOne);
}
