using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace MbiSbm.Input;

/// <summary>
/// The one reader of tables: a cursor over delimited text or JSON, in any encoding and compression. Every error
/// names the file and the line.
/// </summary>
public sealed partial class Table : IDisposable
{
    private readonly IRows _rows;
    private readonly string[] _folded;
    private string[] _fields = [];
    private (string? Comma, string? Point) _separators;

    private Table(string path, IRows rows, TableOptions options)
    {
        Path = path;
        _rows = rows;
        Options = options;
        _folded = [.. rows.Headers.Select(Column.Fold)];
    }

    public string Path { get; }

    public TableOptions Options { get; }

    public IReadOnlyList<string> Headers => _rows.Headers;

    public long Line => _rows.Position;

    public string Place => $"{Path}, {_rows.Unit} {Line}";

    /// <summary>A field of the current row. It is empty if the column is absent (-1).</summary>
    public string this[int column] => column < 0 || column >= _fields.Length ? "" : _fields[column];

    /// <summary>Whether the headers are the file's own, and not guessed.</summary>
    public bool HasHeader => _rows.HasHeader;

    public static Table Open(string path, TableShape shape, TableOptions options)
    {
        IRows rows = FileFormats.Of(path) switch
        {
            FileFormat.Parquet => Headed(ParquetFile.Open(path), path, shape, options),
            FileFormat.Spreadsheet => Spreadsheet.Open(path, shape, options),
            FileFormat.Json when JsonRows.IsGrid(path) => ListedRows.Headed(
                path,
                _ => JsonRows.Grid(path, Encoding(path, options), options),
                shape,
                options
            ),
            FileFormat.Json or FileFormat.ApiReply or FileFormat.EventStream => Headed(
                new JsonRows(path, Encoding(path, options), options),
                path,
                shape,
                options
            ),
            FileFormat.Delimited or FileFormat.MatrixMarket or FileFormat.AdjacencyList or FileFormat.Lgl => Delimited(
                path,
                shape,
                options
            ),
            FileFormat.Archive => throw new InvalidDataException(
                $"{path}: one table is wanted here. Unpack the archive."
            ),
            FileFormat other => throw new InvalidDataException(
                $"{path}: this is {other.Name()}, and a table is wanted."
            ),
        };
        return new(path, rows, options);
    }

    /// <summary>Rows that a file of another kind holds, each with its line.</summary>
    public static Table Of(string path, string[] headers, IEnumerable<(long, string[])> rows, TableOptions options) =>
        new(path, new ListedRows(headers, rows, "line"), options);

    /// <summary>A user's text for a message: short, on one line and in quotes.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(80).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 80 ? "…" : "")}\"";

    /// <summary>Whether a field is one of the ways that R, pandas, SQL and spreadsheets write "no value".</summary>
    public static bool IsMissing(string field) =>
        field is "" or "NA" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NULL" or "null" or "None" or "<NA>"
            or "\\N";

    /// <summary>What Python, R, SQL and spreadsheets write for yes and no; null for anything else.</summary>
    public static bool? Truth(string field) =>
        field.ToLowerInvariant() switch
        {
            "true" or "t" or "yes" or "y" or "1" or "1.0" or "wahr" or "vrai" => true,
            "false" or "f" or "no" or "n" or "0" or "0.0" or "falsch" or "faux" => false,
            _ => null,
        };

    /// <summary>
    /// The digits of a whole number that R or NumPy wrote as 1e+05, or null for any other field. R does so only where
    /// that is shorter and loses nothing. A spreadsheet's 1.2E+09 and printf's 1.23457e+06 may have lost digits.
    /// </summary>
    public static string? InFull(string field) =>
        field is [>= '0' and <= '9', .., 'e', '+', _, _]
        && decimal.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && decimal.IsInteger(value)
        && value.ToString("0", CultureInfo.InvariantCulture) is { Length: <= 15 } digits
        && (field.Length < digits.Length || field.Length - 5 >= digits.Length)
            ? digits
            : null;

    /// <summary>The position of a column, or -1 if the table lacks it.</summary>
    public int Find(Column column)
    {
        int index = column.Find(_folded, Options);
        if (index < 0 && !Options.FallsBack && Options.Headers.TryGetValue(column.Name, out string? header))
        {
            throw new InvalidDataException($"{Path}: no column is headed {Quote(header)}, as `columns` says.");
        }

        if (index >= 0)
        {
            TellRole(index, column.Name);
        }

        return index < 0 || Array.LastIndexOf(_folded, _folded[index]) == index
            ? index
            : throw new InvalidDataException($"{Path}: two columns are headed {Quote(Headers[index])}. Rename one.");
    }

    public void TellRole(int column, string role) =>
        Options.Tell($"column {column + 1}{(HasHeader ? $", {Quote(Headers[column])}" : "")}", role);

    /// <summary>The positions of the columns that are headed as in x_size, for a letter.</summary>
    public int[] Prefixed(char letter)
    {
        int[] columns =
        [
            .. Enumerable
                .Range(0, Headers.Count)
                .Where(column =>
                    Headers[column] is [char first, '_' or ' ', _, ..] && char.ToLowerInvariant(first) == letter
                ),
        ];
        return columns.GroupBy(column => Headers[column][2..]).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new InvalidDataException(
                $"{Path}: two columns are headed {Quote(Headers[twice.First()])}. Rename one."
            )
            : columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        string[]? next = _rows.Next();
        if (_rows is not DelimitedRows && next?.Any(field => field.Length > Limits.FieldLength) == true)
        {
            throw Error($"a field is longer than the limit of {Limits.FieldLength} characters.");
        }

        if (next is null && _fields is ["Total" or "TOTAL" or "Sum" or "Grand Total", _, ..])
        {
            Options.Warn(
                $"{Path}: the last row starts with {Quote(_fields[0])}, and was read as data. "
                    + "If it is a sum, delete it."
            );
        }

        _fields = next ?? [];
        return next is not null;
    }

    /// <summary>Drops the current row, which was no data.</summary>
    public void Dismiss() => _fields = [];

    public string Required(int column) =>
        this[column] is { Length: > 0 } field ? field : throw Error($"{Quote(Headers[column])} is empty.");

    /// <summary>A finite number with a decimal point or comma, or null where the field is empty.</summary>
    /// <param name="column">The column's position.</param>
    /// <param name="belowThousand">Whether the value is known to be too small for a thousands separator.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? Number(int column, bool belowThousand = false)
    {
        string field = this[column];
        if (IsMissing(field))
        {
            return null;
        }

        if (!belowThousand && _rows.SplitsOnCommas && field.Contains(',') && Thousands().IsMatch(field))
        {
            throw Error($"{Quote(field)} has either a decimal comma or a thousands separator. Write it without.");
        }

        if (!belowThousand && !_rows.SplitsOnCommas)
        {
            CheckSeparators(field);
        }

        string plain = field.Replace(',', '.').Replace('\u2212', '-');
        return
            double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : throw Error($"{Quote(field)} under {Quote(Headers[column])} is not a number.");
    }

    /// <summary>How often something occurs: a number from 0, or 1 if the table lacks the column.</summary>
    public double Count(int column) =>
        (column < 0 ? 1 : Number(column)) is >= 0 and < 1e15 and double count
            ? count
            : throw Error($"{Quote(this[column])} under {Quote(Headers[column])} is not a count from 0 to 1e15.");

    /// <summary>Warns of the headed columns that the reader of a table of nodes has no use for.</summary>
    public void WarnOfOthers(int[] used)
    {
        string[] others =
        [
            .. Headers.Where((header, column) => header.Length > 0 && !used.Contains(column)).Select(Quote),
        ];
        if (others.Length > 0)
        {
            Options.Warn(
                $"{Path}: these columns are not used: {string.Join(", ", others.Take(10))}. To make one a covariate, "
                    + "start its header with x_ for numbers or c_ for categories."
            );
        }
    }

    /// <summary>A whole number. "12.0" counts, and so does one that is known <see cref="InFull"/>.</summary>
    public long? Whole(int column)
    {
        string field = this[column];
        if (IsMissing(field))
        {
            return null;
        }

        ReadOnlySpan<char> digits = field is [.., '.' or ',', '0'] ? field.AsSpan(..^2) : InFull(field) ?? field;
        return long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw Error($"{Quote(field)} under {Quote(Headers[column])} is not a whole number in plain digits.");
    }

    /// <summary>Degrees north and east, or null where both are empty.</summary>
    public (double Latitude, double Longitude)? Coordinates(int latitudeColumn, int longitudeColumn)
    {
        double? latitude = Number(latitudeColumn, belowThousand: true);
        double? longitude = Number(longitudeColumn, belowThousand: true);
        return (latitude, longitude) switch
        {
            (null, null) => null,
            ( >= -90 and <= 90, >= -360 and <= 360) => (latitude.Value, longitude.Value),
            (null, _) or (_, null) => throw Error("a place needs both a latitude and a longitude, or neither."),
            ( >= -360 and <= 360, >= -90 and <= 90) => throw Error(
                $"{this[latitudeColumn]} is no latitude. If latitude and longitude are swapped, "
                    + $"{Options.Remedy("columns = { lat = \"lon\", lon = \"lat\" }", "swap the two headers")}."
            ),
            _ => throw Error($"({this[latitudeColumn]}, {this[longitudeColumn]}) is not a place in degrees."),
        };
    }

    public InvalidDataException Error(string problem) =>
        new InputFault(Path, Line, _fields).Error($"{Place}: {problem}");

    public void Dispose() => _rows.Dispose();

    private static Encoding Encoding(string path, TableOptions options)
    {
        Encoding encoding = TextFile.Detect(path, options);
        options.Tell("encoding", encoding.WebName);
        return encoding;
    }

    private static DelimitedRows Delimited(string path, TableShape shape, TableOptions options)
    {
        Encoding encoding = Encoding(path, options);
        DelimitedLayout layout = DelimitedLayout.Find(path, encoding, shape, options);
        options.Tell("layout", layout.Description);
        return new(path, encoding, layout, options.Warn);
    }

    private static IRows Headed(IRows rows, string path, TableShape shape, TableOptions options) =>
        shape.TakesAnyHeaders || shape.IsHeader(rows.Headers, options)
            ? rows
            : throw shape.NoHeader(path, string.Join(", ", rows.Headers), options);

    /// <summary>Beside 1,5 a field like 1.200 is in the thousands, and so is 1,200 beside 1.5.</summary>
    private void CheckSeparators(string field)
    {
        (string? comma, string? point) = _separators;
        string? Kept(string? kept, char mark) =>
            field.Contains(mark) && (kept is null || Thousands().IsMatch(field)) ? field : kept;
        (comma, point) = _separators = (Kept(comma, ','), Kept(point, '.'));
        if (comma is not null && point is not null && (Thousands().IsMatch(comma) || Thousands().IsMatch(point)))
        {
            throw Error($"of {Quote(comma)} and {Quote(point)}, one has a thousands separator. Write it without.");
        }
    }

    [GeneratedRegex(@"^-?[1-9]\d{0,2}[,.]\d{3}$")]
    private static partial Regex Thousands();
}
