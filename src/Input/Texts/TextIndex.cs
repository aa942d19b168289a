using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Text;

namespace MbiSbm.Input;

/// <summary>
/// Numbers distinct texts from 0, in the order in which they are met. It is a hash table with open addressing.
/// </summary>
public sealed class TextIndex
{
    private (int Hash, int NumberFromOne)[] _slots = new (int, int)[16];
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
        ref (int Hash, int NumberFromOne) slot = ref SlotOf(utf8, out int hash);
        if (slot.NumberFromOne == 0)
        {
            Texts.Add(utf8);
            slot = (hash, Count);
        }

        return slot.NumberFromOne - 1;
    }

    private ReadOnlySpan<byte> Encoded(ReadOnlySpan<char> text)
    {
        _utf8 = 3 * text.Length <= _utf8.Length ? _utf8 : new byte[3 * text.Length];
        return _utf8.AsSpan(0, Encoding.UTF8.GetBytes(text, _utf8));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref (int Hash, int NumberFromOne) SlotOf(ReadOnlySpan<byte> utf8, out int hash)
    {
        hash = (int)XxHash3.HashToUInt64(utf8);
        for (int at = hash; ; at++)
        {
            ref (int Hash, int NumberFromOne) slot = ref _slots[at & (_slots.Length - 1)];
            if (
                slot.NumberFromOne == 0
                || (slot.Hash == hash && Texts.Utf8(slot.NumberFromOne - 1).SequenceEqual(utf8))
            )
            {
                return ref slot;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow()
    {
        (int Hash, int NumberFromOne)[] old = _slots;
        _slots = new (int, int)[2 * old.Length];
        foreach ((int Hash, int NumberFromOne) slot in old)
        {
            int at = slot.Hash;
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
}
