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

    /// <summary>Decompressed bytes of one variable of a MATLAB file.</summary>
    public const int MatVariableBytes = 1 << 30;

    /// <summary>Nodes on one side that the header of a matrix file may claim.</summary>
    public const int ClaimedNodes = 50_000_000;

    /// <summary>Nodes that a matrix file may claim beyond ten for each of its edges.</summary>
    public const int ClaimedIsolatedNodes = 1_000_000;
}
