namespace MbiSbm.Input;

/// <summary>The rows of a table in one syntax, as text.</summary>
internal interface IRows : IDisposable
{
    string[] Headers { get; }

    /// <summary>Whether the headers are the file's own, and not guessed.</summary>
    bool HasHeader => true;

    /// <summary>The line of the current row; for JSON, its number.</summary>
    long Position { get; }

    /// <summary>What <see cref="Position"/> counts.</summary>
    string Unit { get; }

    /// <summary>Whether commas separate the fields, which makes "1,234" ambiguous.</summary>
    bool SplitsOnCommas { get; }

    /// <summary>The next row that holds data, or null at the end.</summary>
    string[]? Next();
}
