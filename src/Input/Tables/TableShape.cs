namespace MbiSbm.Input;

/// <summary>How to recognise a kind of table.</summary>
/// <param name="Required">The header is the first line that names all of these.</param>
public sealed record TableShape(params Column[] Required)
{
    /// <summary>
    /// For a file with no header: given the fields of its first row, the headers that they stand under, or null if
    /// the row is not data of this kind.
    /// </summary>
    public Func<string[], string[]?> Headerless { get; init; } = _ => null;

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
