namespace MbiSbm.Input;

/// <param name="Headers">What the columns stand under.</param>
/// <param name="RowsAbove">How many of the first rows are no data.</param>
/// <param name="IsOwn">Whether the headers are the file's own.</param>
public sealed record Heading(string[] Headers, int RowsAbove = 0, bool IsOwn = false)
{
    /// <summary>Heads a last column that holds a Python dictionary, with any separators in it.</summary>
    public const string Dictionary = "{attributes}";
}

/// <summary>How to recognise a kind of table.</summary>
/// <param name="Required">The header is the first line that names all of these.</param>
public sealed record TableShape(params Column[] Required)
{
    /// <summary>How many rows are looked at to find out how a table is laid out.</summary>
    public const int RowsSearched = 200;

    /// <summary>For a file without such a header: what its first rows are, or null if not of this kind.</summary>
    public Func<string[][], Heading?> Guess { get; init; } = _ => null;

    /// <summary>Whether any headers will do, where a format always has some.</summary>
    public bool TakesAnyHeaders { get; init; }

    /// <summary>Whether a file with no header is a plain list, whose lines are not split.</summary>
    public bool IsList { get; init; }

    public bool IsHeader(string[] fields, TableOptions options)
    {
        string[] folded = [.. fields.Select(Column.Fold)];
        return Required.All(column => column.Find(folded, options) >= 0);
    }

    public InvalidDataException NoHeader(string path, string firstLine, TableOptions options)
    {
        string names = string.Join(" and ", Required.Select(column => $"\"{column.Name}\""));
        string remedy = options.Remedy($"columns = {{ {Required[0].Name} = \"its header\" }}", "name the columns so");
        return new InputFault(path, null, firstLine).Error(
            $"{path}: no header names {names}; the file starts with {Table.Quote(firstLine)}. To go on, {remedy}."
        );
    }
}
