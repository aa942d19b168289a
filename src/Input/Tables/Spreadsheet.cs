using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace MbiSbm.Input;

/// <summary>The first sheet of an Excel file that holds anything.</summary>
internal static class Spreadsheet
{
    public static IRows Open(string path, TableShape shape, TableOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        (long Number, string[] Fields)[] head = [.. Rows(path, options.Warn).Take(TableShape.RowsSearched)];
        int header = Array.FindIndex(head, row => shape.IsHeader(row.Fields, options));
        Heading heading =
            header >= 0 ? new(head[header].Fields, header + 1, IsOwn: true)
            : head.Length == 0 ? throw new InvalidDataException($"{path}: the file is empty.")
            : shape.Guess([.. head.Select(row => row.Fields)])
                ?? throw shape.NoHeader(path, string.Join(", ", head[0].Fields), options);
        return new ListedRows(heading.Headers, Rows(path, _ => { }).Skip(heading.RowsAbove), "row")
        {
            HasHeader = heading.IsOwn,
        };
    }

    private static IEnumerable<(long, string[])> Rows(string path, Action<string> warn)
    {
        using FileStream file = File.OpenRead(path);
        using IExcelDataReader sheet = Guarded(path, () => Reader(file, path));
        bool found = false;
        do
        {
            MergedCells merged = new(sheet.MergeCells ?? []);
            for (long number = 1; Guarded(path, () => Row(sheet, path)) is { } fields; number++)
            {
                merged.Fill(number - 1, fields);
                if (fields.Any(field => field.Length > 0))
                {
                    if (!found && sheet.ResultsCount > 1)
                    {
                        warn($"{path} has {sheet.ResultsCount} sheets, and only {Table.Quote(sheet.Name)} was read.");
                    }

                    found = true;
                    yield return (number, fields);
                }
            }
        } while (!found && Guarded(path, sheet.NextResult));
    }

    private static IExcelDataReader Reader(FileStream file, string path)
    {
        if (file.ReadByte() == 'P')
        {
            // Sheets are streamed, and all else is held whole.
            using ZipArchive parts = new(file, ZipArchiveMode.Read, leaveOpen: true);
            if (
                parts.Entries.FirstOrDefault(part =>
                    part.Length
                    > (
                        part.FullName.Contains("/worksheets/", StringComparison.Ordinal)
                            ? Limits.BlockBytes
                            : Limits.DocumentBytes
                    )
                ) is
                { } large
            )
            {
                throw new InvalidDataException(
                    $"{path}: its {Table.Quote(large.Name)} is past the limit. Save it as CSV."
                );
            }
        }

        file.Position = 0;
        return ExcelReaderFactory.CreateReader(file);
    }

    private static string[]? Row(IExcelDataReader sheet, string path) =>
        !sheet.Read() ? null
        : sheet.FieldCount > Limits.Columns
            ? throw new InvalidDataException($"{path}: the sheet has over {Limits.Columns} columns.")
        : [.. Enumerable.Range(0, sheet.FieldCount).Select(column => Cells.Text(sheet.GetValue(column)))];

    private static T Guarded<T>(string path, Func<T> read) => InputFault.Guarded(path, "spreadsheet", read);

    /// <summary>A cell that is merged downwards holds for each of its rows, as in pandas' grouped tables.</summary>
    private sealed class MergedCells(CellRange[] ranges)
    {
        private readonly ILookup<long, CellRange> _starting = ranges.ToLookup(range => (long)range.FromRow);
        private readonly Dictionary<int, (int LastRow, string Text)> _open = [];

        public void Fill(long row, string[] fields)
        {
            foreach (CellRange range in _starting[row].Where(range => (uint)range.FromColumn < fields.Length))
            {
                _open[range.FromColumn] = (range.ToRow, fields[range.FromColumn]);
            }

            foreach ((int column, (int lastRow, string text)) in _open)
            {
                if (row <= lastRow && fields.Any(cell => cell.Length > 0))
                {
                    fields[column] = text;
                }
            }
        }
    }
}
