using System.Runtime.CompilerServices;
using System.Text;
using CsvHelper.Configuration;

namespace MbiSbm.Input;

/// <summary>The rows of a CSV-like file, without its blank rows, comments and repeated headers.</summary>
internal sealed class DelimitedRows : IRows
{
    private readonly string _path;
    private readonly DelimitedLayout _layout;
    private readonly Records _records;
    private Action<string>? _warn;

    public DelimitedRows(string path, Encoding encoding, DelimitedLayout layout, Action<string> warn)
    {
        _path = path;
        _layout = layout;
        _warn = warn;
        StreamReader reader = TextFile.Open(path, encoding);
        for (int line = 0; line < layout.LinesAbove; line++)
        {
            reader.ReadLine();
        }

        CsvConfiguration configuration = DelimitedLayout.Configuration(layout.Delimiter, layout.Quote);
        configuration.BadDataFound = bad =>
        {
            // A quote inside a bare field, as in 12" single, is text.
            if (!layout.HasTail && bad.Field.AsSpan().TrimStart().StartsWith(layout.Quote))
            {
                throw Error("a quoted field is not closed where it ends. The file may be cut, or a quote not doubled");
            }
        };
        _records = new(reader, configuration, Error) { Width = layout.Delimiter == "\t" ? Headers.Length : 0 };
    }

    public string[] Headers => _layout.Headers;

    public long Position { get; private set; }

    public bool HasHeader => _layout.HasHeader;

    public string Unit => "line";

    public bool SplitsOnCommas => _layout.Delimiter == ",";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string[]? Next()
    {
        while (Advance() is { } record)
        {
            string[] fields = DelimitedLayout.Tidy(record, _layout.Delimiter);
            if (IsNoData(fields))
            {
                continue;
            }

            if (fields.Length < Headers.Length && Headers.AsSpan(fields.Length).ContainsAnyExcept(""))
            {
                throw Error($"the row has {fields.Length} of {Headers.Length} fields. The file may be cut");
            }

            if (fields.Length > Headers.Length && _layout.HasTail)
            {
                return
                    [.. fields[..(Headers.Length - 1)], string.Join(_layout.Delimiter, fields[(Headers.Length - 1)..])];
            }

            if (_layout.LinesAbove + _records.Lines > Position + 1)
            {
                WarnOfSwallowedRows(fields);
            }

            if (fields.Length > Headers.Length && fields.AsSpan(Headers.Length).ContainsAnyExcept(""))
            {
                throw Error(
                    $"the row has {fields.Length} fields, not {Headers.Length}. Quote a field that holds the separator"
                );
            }

            return fields;
        }

        return null;
    }

    public void Dispose() => _records.Dispose();

    private void WarnOfSwallowedRows(string[] fields)
    {
        bool IsRow(string line) => line.AsSpan().Count(_layout.Delimiter[0]) == Headers.Length - 1;
        if (
            Headers.Length > 1
            && fields.Any(field => field.Split('\n') is [_, _, _, ..] lines && lines.Skip(1).All(IsRow))
        )
        {
            _warn?.Invoke(
                $"{_path}, line {Position}: a quoted field holds lines that look like rows. If they are, double or "
                    + "remove the quote that opens it."
            );
            _warn = null;
        }
    }

    private string[]? Advance()
    {
        Position = _layout.LinesAbove + _records.Lines + 1;
        return _records.Next();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsNoData(string[] fields)
    {
        if (!fields.AsSpan().ContainsAnyExcept(""))
        {
            return true;
        }

        // Rows of data nearly always start with a letter or a digit and are whole, so few lines are looked at.
        if (
            (fields.Length < Headers.Length || fields[0] is [] or ['-' or ':' or '=', ..])
            && DelimitedLayout.IsDecoration(string.Join(_layout.Delimiter, fields))
        )
        {
            return true;
        }

        if (DelimitedLayout.IsComment(fields[0]))
        {
            bool fillsRow = Headers.Length > 1 && fields.Length == Headers.Length && fields[1].Length > 0;
            return !fillsRow || _layout.Delimiter == " ";
        }

        return _layout.HasHeader
            && Headers.Length > 1
            && fields[0].AsSpan().TrimStart('\uFEFF').SequenceEqual(Headers[0])
            && fields.AsSpan(1).SequenceEqual(Headers.AsSpan(1));
    }

    private InvalidDataException Error(string problem) => new($"{_path}, line {Position}: {problem}.");
}
