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

    /// <summary>The rows of a grid, whose header has yet to be found.</summary>
    public static ListedRows Headed(
        string path,
        Func<Action<string>, IEnumerable<(long, string[])>> rows,
        TableShape shape,
        TableOptions options
    )
    {
        string[][] head = [.. rows(options.Warn).Take(TableShape.RowsSearched).Select(row => row.Item2)];
        int header = Array.FindIndex(head, row => shape.IsHeader(row, options));
        Heading heading =
            header >= 0 ? new(head[header], header + 1, IsOwn: true)
            : head.Length == 0 ? throw new InvalidDataException($"{path}: the file is empty.")
            : shape.Guess(head) ?? throw shape.NoHeader(path, string.Join(", ", head[0]), options);
        return new(heading.Headers, rows(_ => { }).Skip(heading.RowsAbove), "row") { HasHeader = heading.IsOwn };
    }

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
