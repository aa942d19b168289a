using System.Runtime.CompilerServices;
using CsvHelper;
using CsvHelper.Configuration;

namespace MbiSbm.Input;

/// <summary>
/// The records of delimited text. A line without a quote is only split, which is several times as fast. Any other goes
/// to the CSV parser, which takes from here as many lines as the record has.
/// </summary>
internal sealed class Records : TextReader
{
    public const string NotText = "it holds a NUL byte, so this is not a text file, or it is damaged";

    private readonly TextReader _text;
    private readonly CsvParser _parser;
    private readonly char _delimiter;
    private readonly bool _splits;
    private readonly char _quote;
    private readonly char[] _spaces;
    private readonly Func<string, Exception> _error;
    private char[] _buffer = new char[1 << 16];
    private int _start;
    private int _end;
    private long _served;
    private long _servedBefore;
    private long _linesSplit;

    /// <param name="text">The text, which this disposes.</param>
    /// <param name="syntax">How it is written.</param>
    /// <param name="error">Makes an error about the current record.</param>
    public Records(TextReader text, CsvConfiguration syntax, Func<string, Exception> error)
    {
        _text = text;
        _error = error;
        _parser = new(this, syntax, leaveOpen: true);
        _delimiter = syntax.Delimiter[0];
        _splits = syntax.Delimiter.Length == 1;
        _quote = syntax.Quote;
        _spaces = syntax.WhiteSpaceChars;
    }

    /// <summary>
    /// If above 1, the fields of a row, where quotes may be mere text: most tools write TSV without quoting.
    /// </summary>
    public int Width { get; init; }

    /// <summary>The lines before the next record.</summary>
    public long Lines => _linesSplit + _parser.RawRow;

    /// <summary>The fields of the next record, or null at the end. A blank line may give one empty field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string[]? Next()
    {
        // After a lone \r the parser looks ahead, and then holds the start of the next record.
        bool parserIsAhead = !_splits || _served > _parser.CharCount;
        ReadOnlySpan<char> line = parserIsAhead ? [] : PeekLine();
        if (parserIsAhead || line.ContainsAny(_quote, '\0'))
        {
            if (parserIsAhead || line.Contains('\0') || !IsUnquoted(line))
            {
                return Parsed();
            }

            line = PeekLine();
        }

        if (line.IsEmpty)
        {
            return null;
        }

        _start = _start + line.Length;
        _linesSplit = _linesSplit + 1;
        while (line is [.., '\n' or '\r'])
        {
            line = line[..^1];
        }

        string[] fields = new string[Counted(line.Count(_delimiter) + 1)];
        for (int field = 0; field < fields.Length; field++)
        {
            int length = field == fields.Length - 1 ? line.Length : line.IndexOf(_delimiter);
            ReadOnlySpan<char> text = length <= Limits.FieldLength ? line[..length] : throw TooLong();
            bool isPadded = text is [<= ' ', ..] or [.., <= ' '];
            fields[field] = new(isPadded && _spaces.Length > 0 ? text.Trim(_spaces) : text);
            line = line[Math.Min(line.Length, length + 1)..];
        }

        return fields;
    }

    /// <summary>Gives the parser at most the rest of one line.</summary>
    public override int Read(char[] buffer, int index, int count)
    {
        ReadOnlySpan<char> line = PeekLine();
        line = line.Contains('\0') ? throw _error(NotText) : line[..Math.Min(count, line.Length)];
        line.CopyTo(buffer.AsSpan(index));
        _start = _start + line.Length;
        _served = _served + line.Length;
        return _served - _servedBefore <= Limits.RowLength ? line.Length : throw TooLong();
    }

    protected override void Dispose(bool disposing)
    {
        _parser.Dispose();
        _text.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>
    /// Whether a line is a whole row with a quote that cannot be quoting: text follows its end, or it does not end and
    /// the next line is a row too.
    /// </summary>
    private bool IsUnquoted(ReadOnlySpan<char> line)
    {
        if (Width < 2 || line.Count(_delimiter) != Width - 1)
        {
            return false;
        }

        ReadOnlySpan<char> row = line.TrimEnd("\r\n");
        foreach (Range range in row.Split(_delimiter))
        {
            if (row[range].Trim(' ') is ['"', .. ReadOnlySpan<char> rest])
            {
                string inner = rest.ToString().Replace("\"\"", "", StringComparison.Ordinal);
                int end = inner.IndexOf('"');
                if (end != inner.Length - 1 || end < 0)
                {
                    return end >= 0
                        || (PeekLine(line.Length) is { } next && (next.IsEmpty || next.Count(_delimiter) == Width - 1));
                }
            }
        }

        return false;
    }

    private string[]? Parsed()
    {
        try
        {
            _servedBefore = _served;
            return _parser.Read() && Counted(_parser.Count) > 0 ? _parser.Record : null;
        }
        catch (MaxFieldSizeException)
        {
            throw TooLong();
        }
    }

    private int Counted(int fields) =>
        fields <= Limits.Columns ? fields : throw _error($"the row has over {Limits.Columns} fields");

    private Exception TooLong() =>
        _error(
            $"a field is longer than the limit of {Limits.FieldLength} characters, or the row than {Limits.RowLength}. "
                + "A quote may be open"
        );

    /// <summary>The next line after some characters, with its end; empty when there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<char> PeekLine(int after = 0)
    {
        for (bool more = true; ; more = Fill())
        {
            ReadOnlySpan<char> rest = _buffer.AsSpan((_start + after).._end);
            int end = rest.IndexOfAny('\r', '\n');
            if (end >= 0 && (rest[end] == '\n' || end + 1 < rest.Length))
            {
                return rest[..(end + (rest[end..] is ['\r', '\n', ..] ? 2 : 1))];
            }

            if (!more)
            {
                return rest;
            }
        }
    }

    private bool Fill()
    {
        char[] room =
            _end - _start < _buffer.Length ? _buffer
            : _buffer.Length < Limits.RowLength ? new char[2 * _buffer.Length]
            : throw TooLong();
        _buffer.AsSpan(_start.._end).CopyTo(room);
        _buffer = room;
        _end -= _start;
        _start = 0;
        int read = _text.ReadBlock(_buffer.AsSpan(_end));
        _end += read;
        return read > 0;
    }
}
