using System.Web;
using MbiSbm.Input;

namespace MbiSbm.Pipeline;

/// <summary>One table of a recipe, read by type. Every error names the file, the line and the key.</summary>
internal sealed class RecipeTable
{
    private readonly string _path;
    private readonly string _name;
    private readonly int _line;
    private readonly Dictionary<string, TomlValue> _values;

    public RecipeTable(string path, string name, TomlValue table)
    {
        _path = path;
        _name = name;
        _line = table.Line;
        _values = (Dictionary<string, TomlValue>)table.Content;
        if (RecipeKeys.ByTable.TryGetValue(name, out string[]? known))
        {
            AllowOnly(known);
        }
    }

    public IEnumerable<string> Keys => _values.Keys;

    /// <summary>The folder that the recipe's paths are relative to.</summary>
    public string Folder => Path.GetDirectoryName(Path.GetFullPath(_path))!;

    public object? this[string key] => _values.GetValueOrDefault(key)?.Content;

    public bool Has(string key) => _values.ContainsKey(key);

    public void AllowOnly(IEnumerable<string> known)
    {
        if (Keys.Except(known).FirstOrDefault() is { } key)
        {
            string nearest = known.MinBy(other => Fastenshtein.Levenshtein.Distance(key.ToLowerInvariant(), other))!;
            string? home = RecipeKeys.ByTable.FirstOrDefault(table => table.Value.Contains(key)).Key;
            throw Error(
                key,
                $"is not a key{(_name.Length > 0 ? $" of [{_name}]" : "")}. The nearest is `{nearest}`."
                    + (
                        home is null ? ""
                        : home.Length == 0 ? " It belongs above the first table."
                        : $" It belongs in [{home}]."
                    )
            );
        }
    }

    /// <summary>The one of some keys that is given, if any.</summary>
    public string? OneOf(params string[] keys) =>
        keys.Where(Has).ToArray() switch
        {
            [] => null,
            [string only] => only,
            [string first, string second, ..] => throw Error(second, $"cannot stand beside `{first}`. Keep one."),
        };

    public string? Text(string key) =>
        this[key] switch
        {
            null => null,
            string text when text.Trim().Length > 0 => text.Trim(),
            _ => throw Error(key, "must be text in quotes, and not empty."),
        };

    public bool? Flag(string key) =>
        this[key] is null or bool ? (bool?)this[key] : throw Error(key, "must be true or false.");

    public int? Whole(string key, int least, int most = int.MaxValue) =>
        Unquoted(this[key]) switch
        {
            null => null,
            long value when value >= least && value <= most => (int)value,
            _ => throw Error(
                key,
                $"must be a whole number from {least}{(most < int.MaxValue ? $" to {most}" : " up")}."
            ),
        };

    public double? Number(string key, double least, double most) =>
        Numbers(key, least, most) switch
        {
            null => null,
            [double only] => only,
            _ => throw Error(key, "must be one number."),
        };

    public double[]? Numbers(string key, double least, double most) =>
        Items(key)
            ?.Select(item =>
                (item is long whole ? whole : item as double?) is { } value && value >= least && value <= most
                    ? value
                    : throw Error(key, $"must hold numbers from {least} to {most}.")
            )
            .ToArray();

    /// <summary>A list of texts. A single text stands for a list of one.</summary>
    public string[]? Texts(string key) =>
        Items(key)
            ?.Select(item =>
                item is string text && text.Trim().Length > 0
                    ? text.Trim()
                    : throw Error(key, "must hold texts in quotes.")
            )
            .ToArray();

    public T? Choice<T>(string key)
        where T : struct, Enum => Text(key) is { } text ? Named<T>(key, text) : null;

    public T[]? Choices<T>(string key)
        where T : struct, Enum => Texts(key)?.Select(text => Named<T>(key, text)).ToArray();

    public Uri? Url(string key) => Text(key) is { } text ? Url(key, text) : null;

    /// <summary>A password or key in an address would be written into the manifest.</summary>
    public Uri Url(string key, string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? url)
        && url is { Scheme: "http" or "https", UserInfo: "" }
        && !HttpUtility.ParseQueryString(url.Query).AllKeys.Any(IsSecret)
            ? url
            : throw Error(key, "must be an http or https address, without a user, password, key or token.");

    /// <summary>A table within this one; an empty one if the key is absent.</summary>
    public RecipeTable Inner(string key) =>
        Child(key, _values.GetValueOrDefault(key) ?? new(new Dictionary<string, TomlValue>(), _line));

    public RecipeTable[] Tables(string key) =>
        this[key] switch
        {
            null => [],
            List<TomlValue> list => [.. list.Select(item => Child(key, item))],
            _ => [Inner(key)],
        };

    public InvalidDataException Error(string key, string problem) =>
        new($"{_path}, line {_values.GetValueOrDefault(key)?.Line ?? _line}: `{key}` {problem}");

    private static bool IsSecret(string? argument) =>
        Column.Fold(argument ?? "") is "key" or "apikey" or "token" or "accesstoken" or "password";

    private static object? Unquoted(object? value) =>
        value is string text && long.TryParse(text, out long whole) ? whole : value;

    private T Named<T>(string key, string text)
        where T : struct, Enum =>
        EnumNames.Parse<T>(text)
        ?? throw Error(key, $"cannot be {Table.Quote(text)}. Choose from {EnumNames.All<T>()}.");

    private IEnumerable<object>? Items(string key) =>
        this[key] switch
        {
            null => null,
            List<TomlValue> list => list.Select(item => item.Content),
            object single => [single],
        };

    private RecipeTable Child(string key, TomlValue value) =>
        value.Content is Dictionary<string, TomlValue>
            ? new(_path, _name.Length == 0 ? key : $"{_name}.{key}", value)
            : throw Error(key, "must be a table of keys.");
}
