using System.Text;
using System.Text.Json;

namespace MbiSbm.Input;

/// <summary>The objects of a JSON array or of JSON lines, as rows. The headers are every key that occurs.</summary>
internal sealed class JsonRows : IRows
{
    private static readonly JsonSerializerOptions Syntax = new() { MaxDepth = Limits.Nesting };

    private readonly string _path;
    private readonly Dictionary<string, int> _columns = [];
    private readonly IEnumerator<KeyValuePair<string, string>[]> _rows;

    public JsonRows(string path, Encoding encoding, bool isArray)
    {
        _path = path;
        foreach ((string key, _) in Objects(encoding, isArray).SelectMany(row => row))
        {
            if (_columns.TryAdd(key, _columns.Count) && _columns.Count > Limits.Columns)
            {
                throw new InvalidDataException($"{path}: the records have over {Limits.Columns} different keys.");
            }
        }

        Headers = [.. _columns.Keys];
        _rows = Objects(encoding, isArray).GetEnumerator();
    }

    public string[] Headers { get; }

    public long Position { get; private set; }

    public string Unit => "record";

    public bool SplitsOnCommas => true;

    public string[]? Next()
    {
        if (!_rows.MoveNext())
        {
            return null;
        }

        string[] fields = new string[Headers.Length];
        Array.Fill(fields, "");
        foreach ((string key, string value) in _rows.Current)
        {
            fields[_columns[key]] = value;
        }

        return fields;
    }

    public void Dispose() => _rows.Dispose();

    private static string Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!.Trim(),
            JsonValueKind.Null => "",
            _ => value.GetRawText(),
        };

    private IEnumerable<KeyValuePair<string, string>[]> Objects(Encoding encoding, bool isArray)
    {
        using Stream utf8 = Encoding.CreateTranscodingStream(new InputFile(_path), encoding, Encoding.UTF8);
        using IEnumerator<JsonElement> values = JsonSerializer
            .DeserializeAsyncEnumerable<JsonElement>(utf8, topLevelValues: !isArray, Syntax)
            .ToBlockingEnumerable()
            .GetEnumerator();
        for (Position = 1; Fields(values) is { } fields; Position++)
        {
            yield return fields;
        }
    }

    private KeyValuePair<string, string>[]? Fields(IEnumerator<JsonElement> values)
    {
        try
        {
            return values.MoveNext()
                ?
                [
                    .. values
                        .Current.EnumerateObject()
                        .Select(field => KeyValuePair.Create(field.Name, Text(field.Value))),
                ]
                : null;
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(
                $"{_path}, line {error.LineNumber + 1}: the JSON is cut, malformed or nested too deeply.",
                error
            );
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidDataException($"{_path}, record {Position}: expected an object of named fields.", error);
        }
    }
}
