using System.Runtime.CompilerServices;

namespace MbiSbm.Input;

/// <summary>Reads a stream by bits, the highest of each byte first.</summary>
internal sealed class BitReader(Stream source)
{
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _next;
    private int _end;

    /// <summary>The bits at hand, at the top of the number.</summary>
    private ulong _bits;
    private int _count;

    /// <summary>Drops what is left of the current byte and any zeros after it, and says whether more follows.</summary>
    public bool PassPadding()
    {
        Skip(_count % 8);
        while (Peek(8) == 0 && _count > 0)
        {
            Skip(8);
        }

        return _count > 0;
    }

    /// <summary>The next 1 to 32 bits, with zeros past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Peek(int count)
    {
        if (_count < count)
        {
            Fill();
        }

        return (uint)(_bits >> (64 - count));
    }

    /// <summary>Passes bits that have been peeked at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Skip(int count)
    {
        _count = count <= _count ? _count - count : throw new EndOfStreamException();
        _bits <<= count;
    }

    public int Read(int count)
    {
        int value = (int)Peek(count);
        Skip(count);
        return value;
    }

    private void Fill()
    {
        for (; _count <= 56; _count += 8)
        {
            (_next, _end) = _next < _end ? (_next, _end) : (0, source.Read(_buffer));
            if (_end == 0)
            {
                return;
            }

            _bits |= (ulong)_buffer[_next++] << (56 - _count);
        }
    }
}
