using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace MbiSbm.Input;

/// <summary>The first sheet of an Excel file that holds anything.</summary>
internal static partial class Spreadsheet
{
    public static IRows Open(string path, TableShape shape, TableOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ListedRows.Headed(path, warn => Rows(path, warn), shape, options);
    }

    private static IEnumerable<(long, string[])> Rows(string path, Action<string> warn)
    {
        using FileStream file = File.OpenRead(path);
        using IExcelDataReader sheet = Guarded(path, () => Reader(file, path));
        bool found = false;
        int lag = Guarded(path, () => Lag(path));
        do
        {
            MergedCells merged = new(sheet.MergeCells ?? []);
            for (long number = 1; Guarded(path, () => Row(sheet, path, lag)) is { } fields; number++)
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
            Limits.CheckExpansion(path, file.Length, parts.Entries.Sum(part => (double)part.Length));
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
                    $"{path}: its {Table.Quote(large.Name)} is past the limit of {Limits.BlockBytes >> 20} MB for a "
                        + $"sheet and {Limits.DocumentBytes >> 20} MB for any other part. Save it as CSV."
                );
            }
        }

        file.Position = 0;
        return ExcelReaderFactory.CreateReader(file);
    }

    /// <summary>
    /// The days by which the library's dates are early. A workbook may count from 1904, which the library believes only
    /// if it is said with "1", and not with "true".
    /// </summary>
    private static int Lag(string path)
    {
        using FileStream file = File.OpenRead(path);
        using ZipArchive? parts = file.ReadByte() == 'P' ? new(file) : null;
        using StreamReader book = new(parts?.GetEntry("xl/workbook.xml")?.Open() ?? Stream.Null);
        return From1904().IsMatch(book.ReadToEnd()) ? 1462 : 0;
    }

    [GeneratedRegex("""\sdate1904\s*=\s*["']\s*true""")]
    private static partial Regex From1904();

    /// <summary>A time of day alone falls on the first day that the workbook counts.</summary>
    private static object? Dated(object? value, int lag) =>
        value is not DateTime time ? value
        : time.Year > 1904 || (lag > 0 && time.Year > 1900) ? time.AddDays(lag)
        : time.Date == new DateTime(1904, 1, 1) ? DateTime.MinValue + time.TimeOfDay
        : time;

    private static string[]? Row(IExcelDataReader sheet, string path, int lag) =>
        !sheet.Read() ? null
        : sheet.FieldCount > Limits.Columns
            ? throw new InvalidDataException($"{path}: the sheet has over {Limits.Columns} columns.")
        : [.. Enumerable.Range(0, sheet.FieldCount).Select(column => Cells.Text(Dated(sheet.GetValue(column), lag)))];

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
