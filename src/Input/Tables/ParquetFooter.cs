namespace MbiSbm.Input;

/// <summary>
/// Walks the footer of a Parquet file, which is in Thrift's compact form. The library believes every length there, so
/// one wrong byte could make it ask for gigabytes or read for ever.
/// </summary>
internal static class ParquetFooter
{
    /// <summary>Its length and the closing mark follow it.</summary>
    private const int Tail = 8;
    private const int Structure = 12;

    /// <summary>Throws unless all that the footer announces lies within it.</summary>
    public static void Check(FileStream file)
    {
        using BinaryReader bytes = new(file, System.Text.Encoding.UTF8, leaveOpen: true);
        file.Seek(-Tail, SeekOrigin.End);
        file.Seek(-Tail - bytes.ReadUInt32(), SeekOrigin.End);
        Skip(bytes, Structure, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(file.Position, file.Length - Tail);
        file.Position = 0;
    }

    /// <summary>Every value takes a byte or more, so a length that is too large meets the end of the file.</summary>
    private static void Skip(BinaryReader bytes, int type, int depth)
    {
        switch (depth < Limits.Nesting ? type : -1)
        {
            case 1 or 2 or 3:
                bytes.ReadByte();
                break;
            case 4 or 5 or 6:
                bytes.Read7BitEncodedInt64();
                break;
            case 7 or 8:
                long length = type == 7 ? sizeof(double) : (uint)bytes.Read7BitEncodedInt();
                bytes.BaseStream.Position += length;
                break;
            case 9 or 10:
                int head = bytes.ReadByte();
                for (uint left = (uint)(head >> 4 < 15 ? head >> 4 : bytes.Read7BitEncodedInt()); left > 0; left--)
                {
                    Skip(bytes, head & 15, depth + 1);
                }

                break;
            case Structure:
                // A field's byte has its type, which is also the value of a truth, and the step to its number if small.
                for (int field = bytes.ReadByte(); field != 0; field = bytes.ReadByte())
                {
                    if (field >> 4 == 0)
                    {
                        bytes.Read7BitEncodedInt();
                    }

                    if ((field & 15) is not (1 or 2))
                    {
                        Skip(bytes, field & 15, depth + 1);
                    }
                }

                break;
            default:
                throw new FormatException();
        }
    }
}
