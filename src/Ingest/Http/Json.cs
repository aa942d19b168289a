using System.Text.Json;

namespace MbiSbm.Ingest;

/// <summary>Reading replies whose members may be absent. An absent member is the undefined element.</summary>
internal static class Json
{
    /// <summary>Whether an exception means that a document is cut, or has another shape than was expected.</summary>
    public static bool IsMalformed(Exception error) =>
        error
            is JsonException
                or FormatException
                or InvalidOperationException
                or KeyNotFoundException
                or OverflowException;

    public static JsonElement At(this JsonElement element, params ReadOnlySpan<string> path)
    {
        foreach (string name in path)
        {
            if (element.ValueKind != JsonValueKind.Object || !element.TryGetProperty(name, out element))
            {
                return default;
            }
        }

        return element;
    }

    /// <summary>An array's items or an object's values: format version 1 keys by id what version 2 lists.</summary>
    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Array => element.EnumerateArray(),
            JsonValueKind.Object => element.EnumerateObject().Select(member => member.Value),
            _ => [],
        };

    public static string? Text(this JsonElement element, string name) =>
        element.At(name) is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } value
            ? value.ToString()
            : null;

    public static long? Integer(this JsonElement element, string name) =>
        element.At(name) is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } value
            ? value.GetInt64()
            : null;

    /// <summary>True is written as true in format version 2, and as an empty string in version 1.</summary>
    public static bool Flag(this JsonElement element, string name) =>
        element.At(name).ValueKind is not (JsonValueKind.Undefined or JsonValueKind.False);
}
