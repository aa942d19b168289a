using System.Runtime.Intrinsics;

namespace MbiSbm.Input;

/// <summary>
/// The entropy coding of a bzip2 block: Huffman codes of move-to-front positions, with runs of position 0.
/// </summary>
internal static class Bzip2Symbols
{
    private const int SymbolsForEachCode = 50;

    /// <summary>Decodes the last column of the block's sorted rotations, and gives its length.</summary>
    public static int Read(BitReader bits, byte[] column)
    {
        byte[] front = new byte[256];
        int end = ReadAlphabet(bits, front) + 1;
        HuffmanCode[] codes = ReadCodes(bits, end + 1);
        int length = 0;
        int run = 0;
        int weight = 1;
        foreach (HuffmanCode code in codes)
        {
            for (int left = SymbolsForEachCode; left > 0; left--)
            {
                int symbol = code.Read(bits);
                if (symbol < 2)
                {
                    // A run's length is written in base 2 with the digits 1 and 2.
                    run = checked(run + (weight << symbol));
                    weight = checked(weight * 2);
                    continue;
                }

                if (run > 0)
                {
                    column.AsSpan(length, run).Fill(front[0]);
                    length = length + run;
                    run = 0;
                    weight = 1;
                }

                if (symbol == end)
                {
                    return length;
                }

                column[length++] = MoveToFront(front, symbol - 1);
            }
        }

        throw new InvalidDataException();
    }

    private static byte MoveToFront(byte[] front, int position)
    {
        byte value = front[position];
        for (; position >= 16; position -= 16)
        {
            Vector128.Create(front, position - 16).CopyTo(front, position - 15);
        }

        Vector128<byte> head = Vector128.Create(front);
        Vector128<byte> moved = Vector128.Shuffle(
            head,
            Vector128.Create((byte)0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14)
        );
        Vector128<byte> moves = Vector128.LessThanOrEqual(Vector128<byte>.Indices, Vector128.Create((byte)position));
        Vector128.ConditionalSelect(moves, moved, head).WithElement(0, value).CopyTo(front);
        return value;
    }

    /// <summary>
    /// The bytes that occur, as a bit for each range of 16 and then a bit for each byte of those ranges.
    /// </summary>
    private static int ReadAlphabet(BitReader bits, byte[] alphabet)
    {
        int ranges = bits.Read(16);
        int count = 0;
        for (int value = 0; value < 256; value++)
        {
            if ((ranges & (0x8000 >> (value / 16))) != 0 && bits.Read(1) == 1)
            {
                alphabet[count++] = (byte)value;
            }
        }

        return count;
    }

    /// <summary>The code of each run of symbols. The choices are move-to-front positions in unary.</summary>
    private static HuffmanCode[] ReadCodes(BitReader bits, int symbols)
    {
        int count = bits.Read(3);
        int[] choices = new int[bits.Read(15)];
        byte[] front = [.. Enumerable.Range(0, 16).Select(code => (byte)code)];
        for (int at = 0; at < choices.Length; at++)
        {
            int position = 0;
            while (bits.Read(1) == 1)
            {
                position++;
            }

            choices[at] = MoveToFront(front, position);
        }

        HuffmanCode[] codes = [.. Enumerable.Range(0, count).Select(_ => new HuffmanCode(bits, symbols))];
        return Array.ConvertAll(choices, choice => codes[choice]);
    }
}
