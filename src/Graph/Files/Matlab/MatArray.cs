namespace MbiSbm.Graph;

/// <summary>A two-dimensional array of a MATLAB file.</summary>
internal abstract record MatArray(int Rows, int Columns)
{
    /// <summary>Numbers, column by column.</summary>
    public sealed record Dense(int Rows, int Columns, double[] Values) : MatArray(Rows, Columns)
    {
        public double this[int row, int column] => Values[(column * Rows) + row];
    }

    public sealed record Sparse(int Rows, int Columns, Edge[] Entries) : MatArray(Rows, Columns);

    public sealed record Cells(int Rows, int Columns, MatArray[] Items) : MatArray(Rows, Columns);

    /// <summary>Text, a structure, an object or a complex array.</summary>
    public sealed record Other() : MatArray(0, 0);
}
