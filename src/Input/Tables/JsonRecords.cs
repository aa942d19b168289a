using System.Text.Json;
using Fields = System.Collections.Generic.IEnumerable<(string Key, string Value)>;

namespace MbiSbm.Input;

/// <summary>The rows that one JSON object stands for: itself, or the table that it wraps.</summary>
internal static class JsonRecords
{
    private static readonly string[] Wrappers =
        ["rows", "data", "revisions", "links", "edges", "records", "results", "edits", "items"];

    public static IEnumerable<Fields> Of(JsonElement record)
    {
        if (record.ValueKind == JsonValueKind.Array)
        {
            return [record.EnumerateArray().Select((cell, column) => ($"{column}", Text(cell)))];
        }

        // Quarry's form, and pandas' "split".
        if (List(record, "headers", "columns") is { } headers && List(record, "rows", "data") is { } rows)
        {
            string[] names = [.. headers.EnumerateArray().Select(Text).Take(Limits.Columns + 1)];
            return rows.EnumerateArray()
                .Select(row =>
                    row.ValueKind == JsonValueKind.Object ? Flat(row, "")
                    : row.GetArrayLength() == names.Length ? names.Zip(row.EnumerateArray().Select(Text))
                    : throw new InvalidOperationException()
                );
        }

        if (List(record, Wrappers) is { } wrapped && wrapped.EnumerateArray().All(IsObject))
        {
            (string, string)[] shared = [.. Flat(record, "")];
            return wrapped.EnumerateArray().Select(row => shared.Concat(Flat(row, "")));
        }

        JsonProperty[] parts = [.. record.EnumerateObject()];
        if (parts.Length > 1 && parts.All(part => IsColumn(part.Value, parts[0].Value)))
        {
            return parts
                .SelectMany(column => column.Value.EnumerateArray().Select((cell, row) => (row, column.Name, cell)))
                .GroupBy(one => one.row, one => (one.Name, Text(one.cell)));
        }

        return parts.Length == 0 || !parts.All(part => IsObject(part.Value)) ? [Flat(record, "")]
            : parts.All(part => IsNumbered(part.Value)) ? ByColumn(parts, namesRows: false)
            : IsNumbered(record) ? parts.Select(row => Flat(row.Value, ""))
            : IsMatrix(parts) ? ByColumn(parts, namesRows: true)
            : [Flat(record, "")];
    }

    private static bool IsObject(JsonElement value) => value.ValueKind == JsonValueKind.Object;

    /// <summary>Python's dictionary of lists, and R's list, have an array of one length for each column.</summary>
    private static bool IsColumn(JsonElement value, JsonElement first) =>
        value.ValueKind == JsonValueKind.Array
        && value.GetArrayLength() == first.GetArrayLength()
        && !value.EnumerateArray().Any(IsObject);

    private static JsonElement? List(JsonElement record, params string[] names)
    {
        foreach (string name in names)
        {
            if (record.TryGetProperty(name, out JsonElement value) && value.ValueKind == JsonValueKind.Array)
            {
                return value;
            }
        }

        return null;
    }

    private static bool IsNumbered(JsonElement part) =>
        part.EnumerateObject().All(cell => cell.Name.All(char.IsAsciiDigit));

    private static bool IsMatrix(JsonProperty[] columns) =>
        columns.All(column =>
            column.Value.GetPropertyCount() is > 1 and int count
            && count == columns[0].Value.GetPropertyCount()
            && column
                .Value.EnumerateObject()
                .Zip(columns[0].Value.EnumerateObject())
                .All(cells =>
                    cells.First.Name == cells.Second.Name
                    && cells.First.Value.ValueKind is not (JsonValueKind.String or JsonValueKind.Object)
                )
        );

    /// <summary>pandas' default: an object for each column, whose keys are the numbers or names of the rows.</summary>
    private static IEnumerable<Fields> ByColumn(JsonProperty[] columns, bool namesRows) =>
        columns
            .SelectMany(column => column.Value.EnumerateObject().Select(cell => (Column: column, Cell: cell)))
            .GroupBy(entry => entry.Cell.Name, entry => (entry.Column.Name, Text(entry.Cell.Value)))
            .Select(row => namesRows ? row.Prepend(("", row.Key)) : row);

    /// <summary>The fields of an inner object are named as in "user.text". Lists are left out.</summary>
    private static Fields Flat(JsonElement record, string prefix) =>
        record
            .EnumerateObject()
            .SelectMany(field =>
                field.Value.ValueKind switch
                {
                    JsonValueKind.Object => Flat(field.Value, $"{prefix}{field.Name}."),
                    JsonValueKind.Array => [],
                    _ => [(prefix + field.Name, Text(field.Value))],
                }
            );

    private static string Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!.Trim(),
            JsonValueKind.Null => "",
            _ => value.GetRawText(),
        };
}
