using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace MbiSbm.Input;

/// <summary>Reads and writes Parquet, a row group at a time. Columns of lists are left out.</summary>
public static class ParquetFile
{
    private const int GroupRows = 1 << 18;

    /// <summary>Each column is of text, whole numbers or numbers, and gives a row's value.</summary>
    public static void Write<TRow>(string path, IEnumerable<TRow> rows, params (string Name, Delegate Value)[] columns)
    {
        DataField[] fields = Array.ConvertAll(
            columns,
            column => new DataField(column.Name, column.Value.Method.ReturnType)
        );
        using FileStream file = File.Create(path);
        ParquetWriter writer = Wait(ParquetWriter.CreateAsync(new(fields), file));
        foreach (TRow[] chunk in rows.Chunk(GroupRows))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach ((DataField field, (_, Delegate value)) in fields.Zip(columns))
            {
                Task writing = value switch
                {
                    Func<TRow, string> text => group.WriteAsync(field, chunk.Select(text).ToArray()),
                    Func<TRow, int> whole => group.WriteAsync<int>(field, chunk.Select(whole).ToArray().AsMemory()),
                    Func<TRow, double?> number =>
                        group.WriteAsync<double>(field, chunk.Select(number).ToArray().AsMemory()),
                    _ => group.WriteAsync<double>(field, chunk.Select((Func<TRow, double>)value).ToArray().AsMemory()),
                };
                writing.GetAwaiter().GetResult();
            }
        }

        writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    internal static IRows Open(string path)
    {
        using FileStream file = File.OpenRead(path);
        string[] headers = Guarded(
            path,
            () =>
                Array.ConvertAll(
                    Fields(Reader(file, path, out _)),
                    field =>
                        field.Name.StartsWith("__index_level_", StringComparison.Ordinal)
                            ? ""
                            : string.Join('.', field.Path.ToList())
                )
        );
        return new ListedRows(headers, Rows(path).Select((fields, index) => (index + 1L, fields)), "row");
    }

    private static DataField[] Fields(ParquetReader reader) =>
        Array.FindAll(reader.Schema.GetDataFields(), field => field.MaxRepetitionLevel == 0);

    private static ParquetReader Reader(
        FileStream file,
        string path,
        out Dictionary<string, Func<object, object>> meanings
    )
    {
        ParquetFooter.Check(file);
        ParquetReader reader = Wait(ParquetReader.CreateAsync(file));
        meanings = ParquetTypes.Strip(reader.Metadata!);
        int columns = Fields(reader).Length;

        // As text a cell takes a few bytes, however well its column is packed.
        Limits.CheckExpansion(
            path,
            file.Length,
            4.0 * columns * reader.Metadata!.RowGroups.Sum(group => group.NumRows)
        );
        return
            columns <= Limits.Columns
            && reader.Metadata!.RowGroups.TrueForAll(group =>
                (double)group.NumRows * columns <= Limits.ParquetCells && group.TotalByteSize <= Limits.BlockBytes
            )
            ? reader
            : throw new InvalidDataException(
                $"{path}: a row group is past the limit of {Limits.Columns} columns, {Limits.ParquetCells} cells or "
                    + $"{Limits.BlockBytes >> 20} MB. Write it with fewer columns or smaller row groups."
            );
    }

    private static IEnumerable<string[]> Rows(string path)
    {
        using FileStream file = File.OpenRead(path);
        Dictionary<string, Func<object, object>> meanings = [];
        ParquetReader reader = Guarded(path, () => Reader(file, path, out meanings));
        DataField[] fields = Guarded(path, () => Fields(reader));
        Array Decoded(ParquetRowGroupReader group, DataField field)
        {
            try
            {
                Array stored = Values(group, field);
                return meanings.TryGetValue(field.Name, out Func<object, object>? meaning)
                    ? stored.Cast<object?>().Select(value => value is null ? null : meaning(value)).ToArray()
                    : stored;
            }
            catch (Exception error)
                when (error.GetBaseException() is not OutOfMemoryException
                    && ParquetTypes.UnusualEncodings(reader.Metadata!, field.Name) is { Length: > 0 } encodings
                )
            {
                throw new InvalidDataException(
                    $"{path}: the column {Table.Quote(field.Name)} has the encoding {encodings}, which cannot be read "
                        + "with its type, or it is damaged. Write the file with the default encodings.",
                    error
                );
            }
        }

        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = Guarded(path, () => reader.OpenRowGroupReader(index));
            Array[] columns = Guarded(path, () => Array.ConvertAll(fields, field => Decoded(group, field)));
            for (int row = 0; row < group.RowCount; row++)
            {
                yield return Array.ConvertAll(columns, column => Cells.Text(column.GetValue(row)));
            }
        }
    }

    private static Array Values(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            return Filled<string?>(group, values => group.ReadAsync(field, values));
        }

        return field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>)
            ? Filled<byte[]?>(group, values => group.ReadAsync(field, values))
            : (Array)
                typeof(ParquetFile)
                    .GetMethod(nameof(Typed), BindingFlags.NonPublic | BindingFlags.Static)!
                    .MakeGenericMethod(field.ClrType)
                    .Invoke(null, [group, field])!;
    }

    private static Array Typed<T>(ParquetRowGroupReader group, DataField field)
        where T : struct =>
        field.MaxDefinitionLevel > 0
            ? Filled<T?>(group, values => group.ReadAsync(field, values))
            : Filled<T>(group, values => group.ReadAsync(field, values));

    private static T[] Filled<T>(ParquetRowGroupReader group, Func<Memory<T>, ValueTask> read)
    {
        T[] values = new T[group.RowCount];
        read(values).AsTask().GetAwaiter().GetResult();
        return values;
    }

    private static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private static T Guarded<T>(string path, Func<T> read) => InputFault.Guarded(path, "Parquet file", read);
}
