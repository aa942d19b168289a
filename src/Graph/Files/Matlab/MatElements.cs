using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace MbiSbm.Graph;

/// <summary>
/// A cursor over the tagged elements of a MATLAB v5 file. No length is believed beyond the bytes that are there:
/// one that is gives an <see cref="EndOfStreamException"/>.
/// </summary>
internal sealed class MatElements(ReadOnlyMemory<byte> bytes, bool bigEndian)
{
    public const int Matrix = 14;
    public const int Compressed = 15;

    public bool AtEnd => bytes.IsEmpty;

    public MatElements Within(ReadOnlyMemory<byte> content) => new(content, bigEndian);

    public int Word(ReadOnlySpan<byte> word) =>
        bigEndian ? BinaryPrimitives.ReadInt32BigEndian(word) : BinaryPrimitives.ReadInt32LittleEndian(word);

    public (int Type, ReadOnlyMemory<byte> Content) Next()
    {
        int tag = Word(Take(4).Span);
        if (tag >>> 16 is > 0 and int small)
        {
            return small <= 4 ? (tag & 0xFFFF, Take(4)[..small]) : throw new EndOfStreamException();
        }

        ReadOnlyMemory<byte> content = Take(Word(Take(4).Span));
        Take(tag == Compressed ? 0 : Math.Min(bytes.Length, -content.Length & 7));
        return (tag, content);
    }

    /// <summary>The next element as numbers, whatever type it is stored in.</summary>
    public double[] Numbers()
    {
        (int type, ReadOnlyMemory<byte> content) = Next();
        return type switch
        {
            1 => Widen<sbyte>(content),
            2 => Widen<byte>(content),
            3 => Widen<short>(content),
            4 => Widen<ushort>(content),
            5 => Widen<int>(content),
            6 => Widen<uint>(content),
            7 => Widen<float>(content),
            9 => Widen<double>(content),
            12 => Widen<long>(content),
            13 => Widen<ulong>(content),
            _ => throw new EndOfStreamException(),
        };
    }

    private double[] Widen<T>(ReadOnlyMemory<byte> content)
        where T : unmanaged, System.Numerics.INumber<T>
    {
        T[] stored = MemoryMarshal.Cast<byte, T>(content.Span).ToArray();
        if (bigEndian == BitConverter.IsLittleEndian)
        {
            MemoryMarshal.AsBytes(stored.AsSpan()).Reverse();
            Array.Reverse(stored);
        }

        return Array.ConvertAll(stored, double.CreateTruncating);
    }

    private ReadOnlyMemory<byte> Take(int count)
    {
        ReadOnlyMemory<byte> taken = (uint)count <= bytes.Length ? bytes[..count] : throw new EndOfStreamException();
        bytes = bytes[count..];
        return taken;
    }
}
