using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace MbiSbm.Reports;

/// <summary>The JSON of every output: snake case, indented, UTF-8 with \n, and without nulls.</summary>
public static class JsonFile
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            WriteIndented = true,
            NewLine = "\n",
        };

    /// <summary>Writes a file whole or not at all.</summary>
    public static void Write<T>(string path, T value)
    {
        File.WriteAllBytes($"{path}.part", Encoding.UTF8.GetBytes(JsonSerializer.Serialize(value, Options) + "\n"));
        File.Move($"{path}.part", path, overwrite: true);
    }

    public static T Read<T>(string path) =>
        ReadIfThere<T>(path) ?? throw new InvalidDataException($"{path}: no such file.");

    public static T? ReadIfThere<T>(string path)
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<T>(File.ReadAllText(path), Options) : default;
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"{path}, line {error.LineNumber + 1}: the file is damaged.", error);
        }
    }
}
