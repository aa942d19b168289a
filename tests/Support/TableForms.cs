using System.Text;

namespace MbiSbm.Tests;

/// <summary>One table as people really save it. Each form must read like the clean one.</summary>
internal static class TableForms
{
    private static readonly Dictionary<string, Func<string[][], byte[]>> Forms = new()
    {
        ["BOM"] = rows => [.. Encoding.UTF8.Preamble, .. Utf8(Text(rows))],
        ["UTF-16 LE"] = rows => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Text(rows, "\t", "\r\n"))],
        ["UTF-16 BE"] = rows =>
            [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Text(rows))],
        ["Windows-1252"] = rows => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Text(rows)),
        ["CRLF"] = rows => Utf8(Text(rows, end: "\r\n")),
        ["CR"] = rows => Utf8(Text(rows, end: "\r")),
        ["no last line end"] = rows => Utf8(Text(rows).TrimEnd()),
        ["tabs"] = rows => Utf8(Text(rows, "\t")),
        ["semicolons and decimal commas"] = rows => Utf8(Text(Map(rows, DecimalComma), ";")),
        ["quoted decimal commas"] = rows => Utf8(Text(Map(rows, DecimalComma))),
        ["a title above"] = rows => Utf8($"My export, made in May\n\n{Text(rows)}"),
        ["comments above"] = rows => Utf8($"# one\n# two, three\n{Text(rows)}"),
        ["empty rows"] = rows => Utf8(Text(rows).Replace("\n", $"\n\n{new string(',', rows[0].Length - 1)}\n")),
        ["an extra column with line breaks"] = rows =>
            Utf8(Text([.. rows.Select((row, at) => (string[])[at == 0 ? "note" : "a\n\"b\", c", .. row])])),
        ["headers in capitals with spaces"] = rows =>
            Utf8(
                Text([
                    [.. rows[0].Select(name => $" {name.ToUpperInvariant().Replace('_', ' ')} ")],
                    .. rows[1..],
                ])
            ),
        ["a JSON array"] = rows => Utf8($"[{string.Join(",\n", Objects(rows))}]"),
        ["JSON lines"] = rows => Utf8(string.Join('\n', Objects(rows))),
        ["gzip of several members"] = rows => Packed.Gzip(Clean(rows), 3),
        ["bzip2 of several streams"] = rows => Packed.Bzip2(Clean(rows), 3),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    public static byte[] Clean(string[][] rows) => Utf8(Text(rows));

    public static byte[] Of(string form, string[][] rows) => Forms[form](rows);

    public static string Text(string[][] rows, string separator = ",", string end = "\n") =>
        string.Concat(
            rows.Select(row =>
                string.Join(
                    separator,
                    row.Select(field =>
                        field.IndexOfAny([separator[0], '"', '\n']) < 0 ? field : $"\"{field.Replace("\"", "\"\"")}\""
                    )
                ) + end
            )
        );

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string DecimalComma(string field) => double.TryParse(field, out _) ? field.Replace('.', ',') : field;

    private static string[][] Map(string[][] rows, Func<string, string> change) =>
        [.. rows.Select(row => row.Select(change).ToArray())];

    private static IEnumerable<string> Objects(string[][] rows) =>
        rows[1..].Select(row => System.Text.Json.JsonSerializer.Serialize(rows[0].Zip(row).ToDictionary()));
}
