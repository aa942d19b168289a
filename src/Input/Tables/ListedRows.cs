namespace MbiSbm.Input;

/// <summary>Rows that another reader makes.</summary>
internal sealed class ListedRows(string[] headers, IEnumerable<(long Position, string[] Fields)> rows, string unit)
    : IRows
{
    private readonly IEnumerator<(long Position, string[] Fields)> _rows = rows.GetEnumerator();

    public string[] Headers => headers;

    public long Position { get; private set; }

    public string Unit => unit;

    public bool SplitsOnCommas => true;

    public bool HasHeader { get; init; } = true;

    public string[]? Next()
    {
        if (!_rows.MoveNext())
        {
            return null;
        }

        (Position, string[] fields) = _rows.Current;
        return fields;
    }

    public void Dispose() => _rows.Dispose();
}
