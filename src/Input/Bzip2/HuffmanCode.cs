using System.Runtime.CompilerServices;

namespace MbiSbm.Input;

/// <summary>A canonical Huffman code of bzip2: codes are handed out by rising length, and then by symbol.</summary>
internal sealed class HuffmanCode
{
    private const int Longest = 20;
    private const int Direct = 10;

    /// <summary>The symbol and length that each run of ten bits starts with, or length 0 for a longer code.</summary>
    private readonly (short Symbol, short Length)[] _direct = new (short, short)[1 << Direct];

    /// <summary>Every code in order, and its first bits padded to the longest length.</summary>
    private readonly List<(short Symbol, short Length)> _codes = [];
    private readonly List<int> _starts = [];

    /// <summary>Reads the lengths, each of which is written as steps up or down from the one before.</summary>
    public HuffmanCode(BitReader bits, int symbols)
    {
        for ((int symbol, int length) = (0, bits.Read(5)); symbol < symbols; symbol++)
        {
            while (length is >= 1 and <= Longest ? bits.Read(1) == 1 : throw new InvalidDataException())
            {
                length += bits.Read(1) == 0 ? 1 : -1;
            }

            _codes.Add(((short)symbol, (short)length));
        }

        _codes.Sort((a, b) => a.Length != b.Length ? a.Length - b.Length : a.Symbol - b.Symbol);
        int start = 0;
        foreach ((short Symbol, short Length) code in _codes)
        {
            _starts.Add(start);
            if (code.Length <= Direct)
            {
                _direct.AsSpan(start >> (Longest - Direct), 1 << (Direct - code.Length)).Fill(code);
            }

            start += 1 << (Longest - code.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(BitReader bits)
    {
        uint ahead = bits.Peek(Longest);
        (short symbol, short length) = _direct[ahead >> (Longest - Direct)] is { Length: > 0 } code
            ? code
            : Search((int)ahead);
        bits.Skip(length);
        return symbol;
    }

    private (short, short) Search(int ahead) => _codes[_starts.BinarySearch(ahead) is int at && at >= 0 ? at : ~at - 1];
}
