namespace MbiSbm.Input;

/// <summary>
/// Undoes the Burrows–Wheeler transform. The text is one chain of links through an array larger than the cache, and a
/// usual decoder spends most of its time waiting for each link. Here the chain is cut at every 4096th position, several
/// stretches are followed at once so that their waits overlap, and the stretches are then put in order.
/// </summary>
internal sealed class BurrowsWheeler(int capacity)
{
    private const int Walkers = 12;
    private const int CutBits = 12;
    private const int CutMask = (1 << CutBits) - 1;

    /// <summary>For each position: the next position, and in the lowest byte its letter.</summary>
    private readonly int[] _links = new int[capacity];

    /// <summary>What the walkers have passed, each in a part of its own.</summary>
    private readonly byte[] _trails = GC.AllocateUninitializedArray<byte>(Walkers * capacity);
    private readonly Stretch[] _stretches = new Stretch[(capacity >> CutBits) + 1];

    /// <summary>Replaces the last column by the text, which is the rotation at a row.</summary>
    public void Invert(Span<byte> block, int row)
    {
        Link(block);
        int first = _links.AsSpan(0, block.Length)[row] >> 8;
        Walk(block.Length, first & CutMask);

        // A text that repeats itself is a shorter chain, passed several times.
        for (Stretch stretch = _stretches[first >> CutBits]; !block.IsEmpty; stretch = _stretches[stretch.Next])
        {
            int length = Math.Min(stretch.End - stretch.Start, block.Length);
            _trails.AsSpan(stretch.Start, length).CopyTo(block);
            block = block[length..];
        }
    }

    private void Link(ReadOnlySpan<byte> column)
    {
        Span<int> next = stackalloc int[256];
        foreach (byte letter in column)
        {
            next[letter]++;
        }

        for ((int letter, int before) = (0, 0); letter < 256; letter++)
        {
            (next[letter], before) = (before, before + next[letter]);
        }

        int[] links = _links;
        for (int position = 0; position < column.Length; position++)
        {
            int sorted = next[column[position]]++;
            links[sorted] = (position << 8) | column[sorted];
        }
    }

    private void Walk(int length, int cut)
    {
        int[] links = _links;
        byte[] trails = _trails;
        Span<(int At, int Trail, int Stretch)> walkers = stackalloc (int, int, int)[Walkers];
        int busy = 0;
        int unwalked = cut;
        for (; busy < Walkers && unwalked < length; busy++, unwalked += 1 << CutBits)
        {
            walkers[busy] = Begin(unwalked, busy * capacity);
        }

        while (busy > 0)
        {
            for (int index = 0; index < busy; index++)
            {
                ref (int At, int Trail, int Stretch) walker = ref walkers[index];
                int link = links[walker.At];
                trails[walker.Trail++] = (byte)link;
                walker.At = link >> 8;
                if ((walker.At & CutMask) == cut)
                {
                    _stretches[walker.Stretch] = _stretches[walker.Stretch] with
                    {
                        End = walker.Trail,
                        Next = walker.At >> CutBits,
                    };
                    walker = unwalked < length ? Begin(unwalked, walker.Trail) : walkers[--busy];
                    unwalked += 1 << CutBits;
                }
            }
        }
    }

    private (int At, int Trail, int Stretch) Begin(int position, int trail)
    {
        _stretches[position >> CutBits] = new(trail, trail, 0);
        return (position, trail, position >> CutBits);
    }

    /// <summary>The letters from one cut to the next, as a range of the trails, and the stretch that follows.</summary>
    private readonly record struct Stretch(int Start, int End, int Next);
}
