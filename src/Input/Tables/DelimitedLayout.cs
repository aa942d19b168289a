using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace MbiSbm.Input;

/// <summary>
/// Where a delimited table starts, and what separates and quotes its fields, found from its first lines.
/// </summary>
internal sealed partial record DelimitedLayout(string Delimiter, int LinesAbove, string[] Headers, bool HasHeader)
{
    /// <summary>A delimiter that no line of text holds.</summary>
    private const string WholeLine = "\u001F";

    private static readonly string[] Delimiters = ["\t", ",", ";", "|", " ", "::"];

    public char Quote { get; private init; } = '"';

    /// <summary>Whether the last header stands for all further fields.</summary>
    public bool HasTail { get; private init; }

    public string Description =>
        Delimiter switch
        {
            WholeLine => "whole lines",
            " " => "fields between spaces",
            "\t" => "fields between tabs",
            "," => "fields between commas",
            ";" => "fields between semicolons",
            _ => $"fields between {Delimiter}",
        } + $", quoted with {Quote}, data from line {LinesAbove + 1}{(HasHeader ? "" : ", no header")}";

    public static DelimitedLayout Find(string path, Encoding encoding, TableShape shape, TableOptions options)
    {
        string[] lines = Head(path, encoding);
        int[] filled =
        [
            .. Enumerable
                .Range(0, lines.Length)
                .Where(line => !IsComment(lines[line]) && lines[line].AsSpan().Trim(" \t,;").Length > 0)
                .Where(line => !IsDecoration(lines[line])),
        ];
        DelimitedLayout layout =
            Enumerable
                .Range(0, lines.Length)
                .Select(line => Headed(lines, line, shape, options))
                .FirstOrDefault(found => found is not null)
            ?? (
                filled.Length == 0
                    ? throw new InvalidDataException($"{path}: the file is empty.")
                    : Guessed(lines, filled, shape)
            )
            ?? throw shape.NoHeader(path, lines[filled[0]], options);
        string[] body = [.. filled.Where(line => line >= layout.LinesAbove).Select(line => lines[line])];
        char quote =
            layout.Delimiter == WholeLine ? '"' : "'|".FirstOrDefault(mark => layout.IsQuotedBy(mark, body), '"');
        return layout with
        {
            Quote = quote,
            HasTail = layout.Headers[^1] == Heading.Dictionary || layout.EndsInNumbers(body),
            Headers = quote == '"' ? layout.Headers : Array.ConvertAll(layout.Headers, header => header.Trim(quote)),
        };
    }

    /// <summary>A percent sign before two hex digits starts an encoded title.</summary>
    public static bool IsComment(string line) =>
        line is ['#', ..] || (line is ['%', ..] && !Uri.IsHexEncoding(line, 0));

    /// <summary>Whether a line is what Markdown, a database's client or DOS puts around the rows of a table.</summary>
    public static bool IsDecoration(string line) => Decoration().IsMatch(line);

    public static CsvConfiguration Configuration(string delimiter, char quote = '"') =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            Quote = quote,
            Escape = quote,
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

    /// <summary>Runs of spaces and tabs align columns; they do not mark empty fields.</summary>
    public static string[] Tidy(string[] fields, string delimiter) =>
        delimiter == " " && Array.Exists(fields, field => field.Length == 0 || field.Contains('\t'))
            ? [.. fields.SelectMany(field => field.Split('\t', StringSplitOptions.RemoveEmptyEntries))]
            : fields;

    [GeneratedRegex(
        @"^(?=.*--|.*==)[-+=|:\s]+$|^(```\w*|\u001A|\([0-9]+ rows?\)|[0-9]+ rows? in set.*|// [^,;\t]*)\s*$"
    )]
    private static partial Regex Decoration();

    private static DelimitedLayout? Headed(string[] lines, int line, TableShape shape, TableOptions options)
    {
        // A comment can name the columns; but a sentence that happens to hold their names is no header.
        bool comment = IsComment(lines[line]);
        (string Delimiter, string[] Fields)[] splits =
        [
            .. Delimiters
                .Select(delimiter => (Delimiter: delimiter, Fields: Row(lines, line, delimiter)))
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

    /// <summary>A delimiter that gives all rows one width comes before one that does not.</summary>
    private static DelimitedLayout? Guessed(string[] lines, int[] filled, TableShape shape)
    {
        string[] delimiters =
            shape.IsList ? [WholeLine]
            : BeforeDictionary(lines[filled[0]]) is { } mark ? [mark]
            : MixesSpacesAndTabs([.. filled.Select(line => lines[line])]) ? [" "]
            : Delimiters;
        string[][] RowsBy(string delimiter) =>
            Array.ConvertAll(
                filled,
                line => line == filled[0] ? Row(lines, line, delimiter) : Split(lines[line], delimiter)
            );
        bool IsEven(string delimiter) => RowsBy(delimiter).Skip(1).Select(Width).Distinct().ToArray() is [> 1] or [];
        foreach (string delimiter in delimiters.OrderByDescending(IsEven))
        {
            if (shape.Guess(RowsBy(delimiter)) is { } heading)
            {
                int start = heading.RowsAbove == 0 ? filled[0] : filled[heading.RowsAbove - 1] + 1;
                return new(delimiter, start, heading.Headers, heading.IsOwn);
            }
        }

        return null;
    }

    /// <summary>What precedes the dictionary that ends a line of networkx, whose commas separate nothing.</summary>
    private static string? BeforeDictionary(string line) =>
        line.TrimEnd().EndsWith('}') && line.IndexOf('{') is > 0 and int brace
            ? Array.Find(Delimiters, delimiter => line[..brace].EndsWith(delimiter, StringComparison.Ordinal))
            : null;

    private static int Width(string[] row) => row.TakeWhile(field => !field.StartsWith('{')).Count();

    /// <summary>
    /// Whether spaces separate fields although there are tabs. They do if some rows have no tab, or if what they part
    /// in the first two fields are not words but numbered ids.
    /// </summary>
    private static bool MixesSpacesAndTabs(string[] lines)
    {
        string[] ids = [.. lines.SelectMany(line => line.Trim().Split('\t').Take(2))];
        return lines.Any(line => line.Contains('\t'))
            && ids.Any(id => id.Trim().Contains(' '))
            && (
                lines.Skip(1).Any(line => !line.Contains('\t'))
                    ? lines.Skip(1).Select(line => Split(line, " ").Length).Distinct().Count() == 1
                    : ids.SelectMany(id => id.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                        .All(word => word.Any(char.IsAsciiDigit))
            );
    }

    /// <summary>
    /// A line that may be a header. R's write.table quotes it, and gives none to the names of the rows.
    /// </summary>
    private static string[] Row(string[] lines, int line, string delimiter)
    {
        string[] fields = Split(lines[line], delimiter);
        bool namesRows =
            lines[line] is ['"', ..]
            && lines.ElementAtOrDefault(line + 1) is ['"', ..] next
            && Split(next, delimiter) is [_, _, .., not ""] below
            && below.Length == fields.Length + 1;
        return namesRows ? ["", .. fields] : fields;
    }

    private static bool SameWidth(string[] lines, int line) =>
        line + 1 < lines.Length && Row(lines, line, " ").Length == Split(lines[line + 1], " ").Length;

    /// <summary>The first lines, without one that the end of the sample cuts.</summary>
    private static string[] Head(string path, Encoding encoding)
    {
        using StreamReader reader = TextFile.Open(path, encoding);
        char[] head = new char[1 << 18];
        string text = new(head, 0, reader.ReadBlock(head));
        string[] ends = ["\r\n", "\n", "\r"];
        if (text.IndexOf('\0') is >= 0 and int at)
        {
            int line = text[..at].Split(ends, StringSplitOptions.None).Length;
            throw new InvalidDataException($"{path}, line {line}: {Records.NotText}.");
        }

        string[] lines = text.Split(ends, TableShape.RowsSearched + 1, StringSplitOptions.None);
        bool isCut = lines.Length > TableShape.RowsSearched || (text.Length == head.Length && lines.Length > 2);
        return lines.Any(line => line.AsSpan().Count(',') > Limits.Columns && line.Length == head.Length)
                ? throw new InvalidDataException($"{path}, line 1: the row has over {Limits.Columns} fields.")
            : isCut ? lines[..^1]
            : lines;
    }

    private static string[] Split(string line, string delimiter)
    {
        using CsvParser parser = new(new StringReader(line), Configuration(delimiter));
        return parser.Read() ? Tidy(parser.Record!, delimiter) : [];
    }

    /// <summary>
    /// Whether each row ends in a list of numbers under one header. One field too many may be a decimal comma or a
    /// row's name, so it takes two.
    /// </summary>
    private bool EndsInNumbers(string[] body) =>
        HasHeader
        && Headers.Length > 2
        && body.Length > 1
        && body.Select(line => Split(line, Delimiter))
            .All(row =>
                row.Length > Headers.Length + 1
                && row[(Headers.Length - 1)..].All(field => double.TryParse(field, CultureInfo.InvariantCulture, out _))
            );

    /// <summary>
    /// Whether another mark quotes the fields: it closes wherever it opens, and it either wraps a whole column or
    /// explains rows that would be too wide.
    /// </summary>
    private bool IsQuotedBy(char mark, string[] body)
    {
        if (Delimiter[0] == mark || !body.Any(line => line.Contains(mark)))
        {
            return false;
        }

        string quote = Regex.Escape($"{mark}");
        string gap = Regex.Escape(Delimiter);
        string field = $"(?>{quote}(?>[^{quote}]|{quote}{quote})*{quote}|[^{quote}\"{gap}][^{gap}]*|)";
        Regex whole = new($"^{field}({gap}{field}){{{Headers.Length - 1}}}$");
        string[][] plain = Array.ConvertAll(body, line => Split(line, Delimiter));
        return body.All(whole.IsMatch)
            && (
                plain.Any(row => row.Length > Headers.Length)
                || Enumerable
                    .Range(0, Headers.Length)
                    .Any(column => plain.All(row => row.ElementAtOrDefault(column)?.StartsWith(mark) == true))
            );
    }
}
