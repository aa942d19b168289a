namespace MbiSbm.Input;

/// <summary>Bounds on what an input may claim. Each is far above real use and is checked before allocating.</summary>
public static class Limits
{
    /// <summary>Characters in one field of a table, or in one line of a TSV dump.</summary>
    public const int FieldLength = 1 << 20;

    /// <summary>Characters in one row of a table.</summary>
    public const int RowLength = 4 << 20;

    /// <summary>Fields in one row of a table.</summary>
    public const int Columns = 10_000;

    /// <summary>Depth of JSON, XML and MATLAB cell arrays.</summary>
    public const int Nesting = 64;

    /// <summary>Decompressed bytes of a reply, or of a saved page or reply, which are parsed whole.</summary>
    public const int DocumentBytes = 128 << 20;

    /// <summary>Bytes of one JSON record. A table that is one object, as Quarry writes it, is one record.</summary>
    public const int JsonBytes = 64 << 20;

    /// <summary>Values in one JSON record.</summary>
    public const int JsonValues = 4_000_000;

    /// <summary>Rows times columns in one row group of a Parquet file, which is read whole.</summary>
    public const int ParquetCells = 50_000_000;

    /// <summary>Decompressed bytes of one row group of a Parquet file, or of one sheet.</summary>
    public const int BlockBytes = 1 << 30;

    /// <summary>Files in an archive.</summary>
    public const int Members = 100_000;

    /// <summary>
    /// How many times its size a packed file may unpack to, beyond 64 MB. An XML dump has no such limit.
    /// </summary>
    public const int Expansion = 500;

    /// <summary>The window that an xz file may ask for. xz -9 takes a quarter of it.</summary>
    public const int XzWindowBytes = 256 << 20;

    /// <summary>Decompressed bytes of one variable of a MATLAB file.</summary>
    public const int MatVariableBytes = 1 << 30;

    /// <summary>Nodes on one side that the header of a matrix file may claim.</summary>
    public const int ClaimedNodes = 50_000_000;

    /// <summary>Nodes that a matrix file may claim beyond ten for each of its edges.</summary>
    public const int ClaimedIsolatedNodes = 1_000_000;

    /// <summary>Throws if a file of some size has unpacked to more than <see cref="Expansion"/> allows.</summary>
    internal static void CheckExpansion(string path, long size, double unpacked)
    {
        if (unpacked > MostUnpacked(size))
        {
            throw new InvalidDataException(
                $"{path}: its content is past the limit of {Expansion} times its size and 64 MB. If it really is that "
                    + "repetitive, unpack it or save it as plain CSV."
            );
        }
    }

    /// <summary>
    /// Whether a library failed for lack of memory. If there is room for all that the file could hold, the library has
    /// believed a damaged length.
    /// </summary>
    internal static bool IsShortOfMemory(string path, Exception error) =>
        error.GetBaseException() is OutOfMemoryException
        && GC.GetTotalMemory(forceFullCollection: true) + MostUnpacked(new FileInfo(path).Length)
            > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    private static long MostUnpacked(long size) => (64 << 20) + (Expansion * size);
}
