using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace MbiSbm.Input;

/// <summary>Where a delimited table starts, and what separates its fields, found from its first lines.</summary>
internal sealed record DelimitedLayout(string Delimiter, int LinesAbove, string[] Headers, bool HasHeader)
{
    /// <summary>A delimiter that no line of text holds.</summary>
    private const string WholeLine = "\u001F";

    private const int LinesSearched = 200;

    private static readonly string[] Delimiters = [",", ";", "\t", "|", " "];

    public static DelimitedLayout Find(string path, Encoding encoding, TableShape shape, TableOptions options)
    {
        string[] lines = Head(path, encoding);
        int first = Array.FindIndex(lines, line => !IsComment(line) && line.AsSpan().Trim(" \t,;").Length > 0);
        DelimitedLayout? headed = Enumerable
            .Range(0, lines.Length)
            .Select(line => Headed(lines, line, shape, options))
            .FirstOrDefault(layout => layout is not null);
        if (headed is not null)
        {
            return headed;
        }

        if (first < 0)
        {
            throw new InvalidDataException($"{path}: the file is empty.");
        }

        foreach (string delimiter in shape.IsList ? [WholeLine] : Delimiters)
        {
            if (shape.Headerless(Split(lines[first], delimiter)) is { } headers)
            {
                return new(delimiter, first, headers, HasHeader: false);
            }
        }

        throw shape.NoHeader(path, lines[first], options);
    }

    public static bool IsComment(string line) =>
        line.StartsWith('#')
        || line.StartsWith("% ", StringComparison.Ordinal)
        || line.StartsWith("%%", StringComparison.Ordinal)
        || line == "%";

    public static CsvConfiguration Configuration(string delimiter) =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            TrimOptions = delimiter == " " ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = delimiter switch
            {
                " " => [],
                "\t" => [' '],
                _ => [' ', '\t'],
            },
            MaxFieldSize = Limits.FieldLength,
            BadDataFound = null,
            ExceptionMessagesContainRawData = false,
        };

    /// <summary>Runs of spaces align columns; they do not mark empty fields.</summary>
    public static string[] Tidy(string[] fields, string delimiter) =>
        delimiter == " " && fields.Contains("") ? [.. fields.Where(field => field.Length > 0)] : fields;

    private static DelimitedLayout? Headed(string[] lines, int line, TableShape shape, TableOptions options)
    {
        // A comment can name the columns; but a sentence that happens to hold their names is no header.
        bool comment = IsComment(lines[line]);
        (string Delimiter, string[] Fields)[] splits =
        [
            .. Delimiters
                .Select(delimiter => (Delimiter: delimiter, Fields: Split(lines[line], delimiter)))
                .Where(split => split.Delimiter != " " || (!comment && !shape.IsList && SameWidth(lines, line)))
                .Where(split => shape.IsHeader(split.Fields, options))
                .OrderByDescending(split => split.Delimiter == " " ? 0 : split.Fields.Length),
        ];
        if (splits.Length == 0 || (shape.IsList && line > 0 && splits[0].Fields is [[>= 'A' and <= 'Z', ..]]))
        {
            // In a plain list, "Title" below the first line is an article.
            return null;
        }

        (string delimiter, string[] fields) = splits[0];
        return new(fields.Length == 1 ? WholeLine : delimiter, line + 1, fields, HasHeader: true);
    }

    private static bool SameWidth(string[] lines, int line) =>
        line + 1 < lines.Length && Split(lines[line], " ").Length == Split(lines[line + 1], " ").Length;

    private static string[] Head(string path, Encoding encoding)
    {
        using StreamReader reader = TextFile.Open(path, encoding);
        char[] head = new char[1 << 18];
        string text = new(head, 0, reader.ReadBlock(head));
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InvalidDataException($"{path}: this is not a text file, or it is damaged.")
            : [.. text.Split(["\r\n", "\n", "\r"], LinesSearched + 1, StringSplitOptions.None).Take(LinesSearched)];
    }

    private static string[] Split(string line, string delimiter)
    {
        using CsvParser parser = new(new StringReader(line), Configuration(delimiter));
        return parser.Read() ? Tidy(parser.Record!, delimiter) : [];
    }
}
