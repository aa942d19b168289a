using System.Text;
using System.Text.Json;

namespace MbiSbm.Input;

/// <summary>
/// The objects of a JSON array, of JSON lines or of events, as rows. The headers are every key that has a value.
/// </summary>
internal sealed class JsonRows : IRows
{
    private static readonly JsonSerializerOptions Syntax = new() { MaxDepth = Limits.Nesting };

    private readonly string _path;
    private readonly TableOptions _options;
    private readonly Dictionary<string, int> _columns = [];
    private readonly IEnumerator<(string Key, string Value)[]> _rows;

    public JsonRows(string path, Encoding encoding, TableOptions options)
    {
        _path = path;
        _options = options;
        Dictionary<string, bool> isFilled = [];
        foreach ((string key, string value) in Objects(encoding).SelectMany(row => row))
        {
            isFilled[key] = value.Length > 0 || isFilled.GetValueOrDefault(key);
            if (isFilled.Count > Limits.Columns)
            {
                throw new InvalidDataException($"{path}: the records have over {Limits.Columns} different keys.");
            }
        }

        // A hidden editor is "user": null among others that are "user": { "text": … }.
        HashSet<string> outer = [.. isFilled.Keys.Where(key => key.Contains('.')).Select(key => key.Split('.')[0])];
        Headers = [.. isFilled.Keys.Where(key => isFilled[key] || !outer.Contains(key))];
        _columns = Headers.Index().ToDictionary(header => header.Item, header => header.Index);
        _rows = Objects(encoding).GetEnumerator();
    }

    public string[] Headers { get; }

    public long Position { get; private set; }

    public string Unit => "record";

    public bool SplitsOnCommas => true;

    /// <summary>Whether a file is an array of arrays.</summary>
    public static bool IsGrid(string path) =>
        TextFile.Head(path) is ['[', .. string rest] && rest.TrimStart() is ['[', ..];

    public static IEnumerable<(long, string[])> Grid(string path, Encoding encoding, TableOptions options)
    {
        using JsonRows rows = new(path, encoding, options);
        while (rows.Next() is { } fields)
        {
            yield return (rows.Position, fields);
        }
    }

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
            if (_columns.TryGetValue(key, out int column))
            {
                fields[column] = value;
            }
        }

        return fields;
    }

    public void Dispose() => _rows.Dispose();

    private IEnumerable<(string, string)[]> Objects(Encoding encoding)
    {
        char start = TextFile.Head(_path)[0];
        using Stream text = Encoding.CreateTranscodingStream(new InputFile(_path), encoding, Encoding.UTF8);
        using Bounded utf8 = new(text, _path);
        IEnumerable<JsonElement> records = start is '[' or '{'
            ? JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(utf8, start == '{', Syntax).ToBlockingEnumerable()
            : Events();
        using IEnumerator<(string, string)[]> rows = records
            .SelectMany(record =>
            {
                utf8.BeginRecord();
                return JsonRecords.Of(record);
            })
            .Select(fields => fields.ToArray())
            .GetEnumerator();
        for (Position = 1; MoveNext(rows); Position++)
        {
            yield return rows.Current;
        }
    }

    /// <summary>
    /// The data of server-sent events. Whoever saves a stream stops it somewhere, so its end may be cut.
    /// </summary>
    private IEnumerable<JsonElement> Events()
    {
        bool isCut = false;
        foreach (
            string line in TextFile.Lines(_path, _options).Select(line => line.TrimEnd()).Where(line => line != "")
        )
        {
            bool isData = line.StartsWith("data:", StringComparison.Ordinal);
            JsonElement? record = isData ? Parsed(line[5..]) : null;
            isCut = isCut
                ? throw new InvalidDataException($"{_path}, record {Position}: its JSON is cut or malformed.")
                : isData && record is null;
            if (record is not null)
            {
                yield return record.Value;
            }
        }

        if (isCut)
        {
            _options.Warn($"{_path}: its last event is cut, and was left out.");
        }

        static JsonElement? Parsed(string json)
        {
            try
            {
                return JsonSerializer.Deserialize<JsonElement>(json, Syntax);
            }
            catch (JsonException)
            {
                return null;
            }
        }
    }

    private bool MoveNext(IEnumerator<(string, string)[]> rows)
    {
        try
        {
            return rows.MoveNext();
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
            throw new InvalidDataException(
                $"{_path}, record {Position}: expected an object of named fields, or a value for each header.",
                error
            );
        }
    }

    /// <summary>Refuses a record that is too large while it comes, since the parser holds a record whole.</summary>
    private sealed class Bounded(Stream content, string path) : ForwardStream
    {
        private long _bytes;
        private long _values;

        public void BeginRecord() => _bytes = _values = 0;

        public override int Read(Span<byte> buffer)
        {
            int read = content.Read(buffer[..Math.Min(buffer.Length, 1 << 16)]);
            _bytes = _bytes + read;
            _values = _values + buffer[..read].Count((byte)',');
            return _bytes < Limits.JsonBytes && _values < Limits.JsonValues
                ? read
                : throw new InvalidDataException(
                    $"{path}: one JSON object is past the limit of {Limits.JsonBytes >> 20} MB or {Limits.JsonValues} "
                        + "values. Save the table as CSV or JSON lines."
                );
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));
    }
}
