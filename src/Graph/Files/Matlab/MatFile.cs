using System.IO.Compression;
using System.Text;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Reads named variables from a MATLAB v5 file: what <c>save -v6</c> and <c>save -v7</c> write.</summary>
internal sealed class MatFile(string path, Func<string, bool> isWanted)
{
    private const int HeaderLength = 128;
    private const int CellClass = 1;
    private const int SparseClass = 5;
    private const int ComplexFlag = 0x800;
    private const int LogicalFlag = 0x200;

    /// <summary>Enough of a variable to hold its flags, dimensions and name.</summary>
    private const int NameReach = 512;

    public Dictionary<string, MatArray> Read()
    {
        byte[] bytes =
            new FileInfo(path).Length <= Limits.MatVariableBytes ? File.ReadAllBytes(path) : throw TooLarge("the file");
        MatElements elements = new(bytes.AsMemory(Math.Min(HeaderLength, bytes.Length)), IsBigEndian(bytes));
        Dictionary<string, MatArray> variables = [];
        try
        {
            while (!elements.AtEnd)
            {
                (int type, ReadOnlyMemory<byte> content) = elements.Next();
                bool packed = type == MatElements.Compressed;
                string name = NameOf(elements.Within(packed ? Inflate(elements, content, NameReach) : content));
                if (isWanted(name))
                {
                    variables[name] = ReadArray(elements.Within(packed ? Inflate(elements, content) : content), 0);
                }
            }
        }
        catch (EndOfStreamException error)
        {
            throw new InvalidDataException($"{path}: the MATLAB file is cut short or corrupt. Save it again.", error);
        }

        return variables;
    }

    private static string NameOf(MatElements array)
    {
        const int OpaqueClass = 17;
        if (array.Numbers() is [double flags, ..] && ((long)flags & 0xFF) != OpaqueClass)
        {
            array.Next();
        }

        return Encoding.ASCII.GetString(array.Next().Content.Span);
    }

    private static MatArray.Sparse ReadSparse(MatElements array, int rows, int columns, bool logical)
    {
        double[] rowOf = array.Numbers();
        double[] starts = array.Numbers();

        // MATLAB tags a logical array's values as doubles and stores bytes, so they are not read.
        double[] values = logical ? Array.ConvertAll(rowOf, _ => 1.0) : array.Numbers();
        Check(starts.Length == columns + 1L && starts[0] == 0 && starts[^1] <= Math.Min(rowOf.Length, values.Length));
        List<Edge> entries = [];
        for (int column = 0; column < columns; column++)
        {
            Check(starts[column] <= starts[column + 1] && starts[column + 1] <= starts[^1]);
            for (int entry = (int)starts[column]; entry < (int)starts[column + 1]; entry++)
            {
                Check(rowOf[entry] >= 0 && rowOf[entry] < rows);
                entries.Add(new((int)rowOf[entry], column, values[entry]));
            }
        }

        return new(rows, columns, [.. entries]);
    }

    private static void Check(bool holds)
    {
        if (!holds)
        {
            throw new EndOfStreamException();
        }
    }

    private bool IsBigEndian(byte[] bytes) =>
        bytes.AsSpan(0, Math.Min(HeaderLength, bytes.Length)) switch
        {
            [.., 0, 1, (byte)'I', (byte)'M'] => false,
            [.., 1, 0, (byte)'M', (byte)'I'] => true,
            [.., 0, 2, (byte)'I', (byte)'M'] => throw new InvalidDataException(
                $"{path}: this is a MATLAB file of version 7.3. "
                    + "Load it, and save it again with save('name.mat', '-v7')."
            ),
            _ => throw new InvalidDataException(
                $"{path}: this is not a MATLAB v5 file. In MATLAB or Octave, save it with save('name.mat', '-v7')."
            ),
        };

    private ReadOnlyMemory<byte> Inflate(MatElements file, ReadOnlyMemory<byte> packed, int? reach = null)
    {
        const int MostInflation = 1100;
        using ZLibStream stream = new(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        int length;
        try
        {
            Span<byte> tag = stackalloc byte[8];
            stream.ReadExactly(tag);
            length = (int)Math.Min((uint)file.Word(tag[4..]), reach ?? int.MaxValue);
            if (length <= Limits.MatVariableBytes)
            {
                Check(length <= (long)packed.Length * MostInflation);
                byte[] content = new byte[length];
                stream.ReadExactly(content);

                // Reading on to the end makes zlib test its checksum.
                Check(reach is not null || stream.ReadAtLeast(tag, tag.Length, throwOnEndOfStream: false) < 8);
                return content;
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new EndOfStreamException(error.Message, error);
        }

        throw TooLarge("a variable");
    }

    private MatArray ReadArray(MatElements array, int depth)
    {
        if (array.AtEnd)
        {
            return new MatArray.Dense(0, 0, []);
        }

        double[] flagWords = array.Numbers();
        double[] sizes = array.Numbers();
        array.Next();
        Check(flagWords.Length > 0 && sizes.All(size => size is >= 0 and <= int.MaxValue));
        long flags = (long)flagWords[0];
        if (sizes is not [double height, double width] || (flags & ComplexFlag) != 0)
        {
            return new MatArray.Other();
        }

        int rows = (int)height;
        int columns = (int)width;
        switch (flags & 0xFF)
        {
            case SparseClass:
                return ReadSparse(array, rows, columns, (flags & LogicalFlag) != 0);
            case CellClass:
                return new MatArray.Cells(rows, columns, [.. ReadCells(array, depth + 1)]);
            case > SparseClass and <= 15:
                double[] values = array.Numbers();
                Check(values.Length == (long)rows * columns);
                return new MatArray.Dense(rows, columns, values);
            default:
                return new MatArray.Other();
        }
    }

    private IEnumerable<MatArray> ReadCells(MatElements array, int depth)
    {
        while (!array.AtEnd)
        {
            yield return depth <= Limits.Nesting
                ? ReadArray(array.Within(array.Next().Content), depth)
                : throw new InvalidDataException($"{path}: cell arrays are nested past the limit of {Limits.Nesting}.");
        }
    }

    private InvalidDataException TooLarge(string what) =>
        new($"{path}: {what} is past the limit of {Limits.MatVariableBytes >> 20} MB. Save the network as CSV.");
}
