using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace MbiSbm.Graph;

/// <summary>
/// Writes CSV as UTF-8 with \n and invariant numbers. Text that a spreadsheet would run as a formula gets a leading
/// apostrophe, which <see cref="Unguard"/> takes off again.
/// </summary>
internal sealed class CsvFile : IDisposable
{
    private readonly CsvWriter _csv;

    public CsvFile(string path, IEnumerable<string> headers)
    {
        CsvConfiguration configuration = new(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",
            ShouldQuote = field =>
                field.Field is { Length: > 0 } text
                && (text.AsSpan().ContainsAny(",\"\r\n") || char.IsWhiteSpace(text[0]) || char.IsWhiteSpace(text[^1])),
        };
        _csv = new(new StreamWriter(path, append: false, new UTF8Encoding(false), 1 << 16), configuration);
        Row([.. headers]);
    }

    public static string Unguard(string field) => field is ['\'', ..] && NeedsGuard(field) ? field[1..] : field;

    public CsvFile Text(string? text)
    {
        _csv.WriteField(text is not null && NeedsGuard(text) ? "'" + text : text);
        return this;
    }

    public CsvFile Number(double value)
    {
        _csv.WriteField(double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture), shouldQuote: false);
        return this;
    }

    public void EndRow() => _csv.NextRecord();

    /// <summary>Writes a whole row of text, numbers and nulls.</summary>
    public void Row(params ReadOnlySpan<object?> fields)
    {
        foreach (object? field in fields)
        {
            _ = field is null or string
                ? Text((string?)field)
                : Number(Convert.ToDouble(field, CultureInfo.InvariantCulture));
        }

        EndRow();
    }

    public void Dispose() => _csv.Dispose();

    // Text that already starts with apostrophes gets one more, so that reading back is exact. The marks of a
    // comment are guarded too, or the row would be skipped.
    private static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '#' or '%', ..];
}
