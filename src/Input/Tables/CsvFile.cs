using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace MbiSbm.Input;

/// <summary>
/// Writes CSV as UTF-8 with \n and invariant numbers. Text that a spreadsheet would run as a formula gets a leading
/// apostrophe, which <see cref="Unguard"/> takes off again. It writes bytes, since with millions of rows the strings
/// that a general writer takes cost more than a fit.
/// </summary>
public sealed class CsvFile : IDisposable
{
    /// <summary>The marks of a comment are guarded too, or the row would be skipped.</summary>
    private const string Guarded = "=+-@\t\r#%";

    private const int LongestNumber = 32;

    private static readonly SearchValues<byte> Special = SearchValues.Create(",\"\r\n"u8);

    private readonly FileStream _file;
    private byte[] _buffer = new byte[1 << 16];
    private byte[] _encoded = new byte[256];
    private int _used;
    private bool _inRow;

    public CsvFile(string path, IEnumerable<string> headers)
    {
        _file = new(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        Row([.. headers]);
    }

    /// <summary>Text that already started with apostrophes got one more, so reading back is exact.</summary>
    public static string Unguard(string field) =>
        field is ['\'', ..] && field.AsSpan().TrimStart('\'') is [char first, ..] && Guarded.Contains(first)
            ? field[1..]
            : field;

    /// <summary>Whether a text gets the apostrophe. A negative whole number, as ids can be, is no formula.</summary>
    public static bool IsGuarded(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is [char first, ..]
        && Guarded.Contains(first)
        && (text is not ['-', _, ..] || text[1..].ContainsAnyExceptInRange('0', '9'));

    public CsvFile Text(string? text)
    {
        text ??= "";
        _encoded = 3 * text.Length <= _encoded.Length ? _encoded : new byte[3 * text.Length];
        return Text(_encoded.AsSpan(0, Encoding.UTF8.GetBytes(text, _encoded)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CsvFile Text(ReadOnlySpan<byte> utf8)
    {
        if (
            utf8 is [>= (byte)'0' and < 0x80 and not ((byte)'=' or (byte)'@'), ..] and [.., > (byte)' ' and < 0x80]
            && !utf8.ContainsAny(Special)
        )
        {
            return Plain(utf8);
        }

        string text = Encoding.UTF8.GetString(utf8);
        text = IsGuarded(text) ? "'" + text : text;
        bool quoted =
            utf8.ContainsAny(Special)
            || (text.Length > 0 && (char.IsWhiteSpace(text[0]) || char.IsWhiteSpace(text[^1])));
        return Plain(
            Encoding.UTF8.GetBytes(quoted ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text)
        );
    }

    /// <summary>Writes a field that needs neither quotes nor a guard.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CsvFile Plain(ReadOnlySpan<byte> utf8)
    {
        utf8.CopyTo(Field(utf8.Length));
        _used += utf8.Length;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CsvFile Number(double value)
    {
        Span<byte> room = Field(LongestNumber);
        int written = 0;
        if (value is >= 1 and < int.MaxValue && double.IsInteger(value))
        {
            ((int)value).TryFormat(room, out written, default, CultureInfo.InvariantCulture);
        }
        else if (!double.IsNaN(value))
        {
            value.TryFormat(room, out written, default, CultureInfo.InvariantCulture);
        }

        _used += written;
        return this;
    }

    public void EndRow()
    {
        _buffer[_used++] = (byte)'\n';
        _inRow = false;
    }

    /// <summary>Writes a whole row of text, numbers and nulls.</summary>
    public void Row(params ReadOnlySpan<object?> fields)
    {
        foreach (object? field in fields)
        {
            Value(field);
        }

        EndRow();
    }

    /// <summary>Writes text, a number or null.</summary>
    public CsvFile Value(object? field) =>
        field is null or string ? Text((string?)field) : Number(Convert.ToDouble(field, CultureInfo.InvariantCulture));

    public void Dispose()
    {
        using (_file)
        {
            Flush();
        }
    }

    /// <summary>Starts a field, with room for its bytes and for the end of its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Field(int length)
    {
        if (_used + length + 2 > _buffer.Length)
        {
            Flush();
            _buffer = length + 2 <= _buffer.Length ? _buffer : new byte[length + 2];
        }

        _buffer[_used] = (byte)',';
        _used = _used + (_inRow ? 1 : 0);
        _inRow = true;
        return _buffer.AsSpan(_used);
    }

    private void Flush()
    {
        int used = _used;
        _used = 0;
        _file.Write(_buffer, 0, used);
    }
}
