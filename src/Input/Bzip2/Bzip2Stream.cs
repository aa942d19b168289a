using System.IO.Hashing;
using System.Numerics;

namespace MbiSbm.Input;

/// <summary>
/// Decodes bzip2 of any number of streams. It is our own because decoding is most of the time that a dump takes, and
/// the managed libraries are slower than bzip2 itself. No byte is handed out before its block's checksum has been
/// checked. Damage shows as any exception, which <see cref="InputFile"/> turns into one error.
/// </summary>
internal sealed class Bzip2Stream(Stream compressed) : ForwardStream
{
    private const int LargestBlock = 900_000;
    private const long BlockMark = 0x3141_5926_5359;
    private const long EndMark = 0x1772_4538_5090;

    private static readonly byte[] Mirrored =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(value => (byte)Enumerable.Range(0, 8).Sum(bit => ((value >> bit) & 1) << (7 - bit))),
    ];

    private readonly BitReader _bits = new(compressed);
    private readonly BurrowsWheeler _transform = new(LargestBlock);
    private readonly byte[] _block = new byte[LargestBlock];
    private byte[] _text = new byte[2 * LargestBlock];
    private Memory<byte> _unread;

    /// <summary>The checksum of the current stream's blocks so far; null between streams.</summary>
    private uint? _checksum;

    public override int Read(Span<byte> buffer)
    {
        while (_unread.IsEmpty && (_checksum is not null || _bits.PassPadding()))
        {
            Advance();
        }

        int count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException();
        }
    }

    private void Advance()
    {
        if (_checksum is null)
        {
            Require(_bits.Read(24) == (('B' << 16) | ('Z' << 8) | 'h') && _bits.Read(8) is >= '1' and <= '9');
            _checksum = 0;
        }

        long mark = ((long)_bits.Read(24) << 24) + _bits.Read(24);
        uint expected = (uint)_bits.Read(32);
        if (mark == EndMark)
        {
            Require(expected == _checksum);
            _checksum = null;
            return;
        }

        Require(mark == BlockMark);
        bool isRandomised = _bits.Read(1) == 1;
        int row = _bits.Read(24);
        Span<byte> block = _block.AsSpan(0, Bzip2Symbols.Read(_bits, _block));
        _transform.Invert(block, row);
        Randomised.Undo(isRandomised ? block : []);
        int length = Expand(block);
        Require(Checksum(_text.AsSpan(0, length)) == expected);
        _unread = _text.AsMemory(0, length);
        _checksum = BitOperations.RotateLeft(_checksum.Value, 1) ^ expected;
    }

    /// <summary>After four equal bytes comes a count of further ones.</summary>
    private int Expand(ReadOnlySpan<byte> block)
    {
        byte[] text = _text;
        int length = 0;
        int run = 0;
        int last = -1;
        for (int at = 0; at < block.Length; at++)
        {
            byte value = block[at];
            if (run < 4)
            {
                text[length++] = value;
                run = value == last ? run + 1 : 1;
                last = value;
                continue;
            }

            if (length + value + block.Length - at > text.Length)
            {
                Array.Resize(ref _text, 2 * text.Length);
                text = _text;
            }

            text.AsSpan(length, value).Fill((byte)last);
            length = length + value;
            run = 0;
            last = -1;
        }

        return length;
    }

    /// <summary>
    /// Bzip2's CRC-32 is the usual one with every bit order mirrored. The spent block lends its room.
    /// </summary>
    private uint Checksum(ReadOnlySpan<byte> text)
    {
        Crc32 crc = new();
        byte[] mirrored = Mirrored;
        for (Span<byte> part; !text.IsEmpty; text = text[part.Length..])
        {
            part = _block.AsSpan(0, Math.Min(text.Length, 1 << 14));
            for (int at = 0; at < part.Length; at++)
            {
                part[at] = mirrored[text[at]];
            }

            crc.Append(part);
        }

        return crc.GetCurrentHash().Aggregate(0U, (sum, value) => (sum << 8) | mirrored[value]);
    }
}
