using System.Text.Json.Nodes;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>
/// A recipe's input files as results name them. A path is relative to the recipe, so that moving both changes nothing.
/// If
/// the recipe has full paths, a file outside its folder is named by just enough of the end to tell it from the others.
/// </summary>
internal sealed class InputNames
{
    private readonly Recipe _recipe;
    private readonly Dictionary<string, string> _names = [];

    public InputNames(Recipe recipe)
    {
        _recipe = recipe;
        Files = Named(recipe).OfType<string>().Where(File.Exists).ToHashSet();
        string folder = Path.GetDirectoryName(Path.GetFullPath(recipe.Path))!;
        string[] paths = [.. Files.Append(recipe.Network?.Path).OfType<string>().Distinct()];
        ILookup<string, string> namesakes = paths.ToLookup(path => Path.GetFileName(path));
        foreach (string path in paths)
        {
            string relative = Path.GetRelativePath(folder, path).Replace('\\', '/');
            bool isOutside = relative.StartsWith("../", StringComparison.Ordinal) || Path.IsPathRooted(relative);
            _names[path] =
                isOutside && recipe.HasFullPaths ? $"…/{Ending(path, namesakes[Path.GetFileName(path)])}" : relative;
        }
    }

    public IReadOnlySet<string> Files { get; }

    public string this[string path] => _names[path];

    /// <summary>The recipe up to ingesting, for the manifest.</summary>
    public JsonNode? Data() =>
        Shown(
            System.Text.Json.JsonSerializer.SerializeToNode(
                (object?)_recipe.Ingest ?? _recipe.Network,
                JsonFile.Options
            )
        );

    /// <summary>A message with the name of each file in place of its path.</summary>
    public string In(string message) =>
        _names
            .OrderByDescending(name => name.Key.Length)
            .Append(new(Path.GetDirectoryName(Path.GetFullPath(_recipe.Path)) + Path.DirectorySeparatorChar, ""))
            .Where(name => name.Key.Length > 2)
            .Aggregate(message, (text, name) => text.Replace(name.Key, name.Value, StringComparison.Ordinal));

    private static string Ending(string path, IEnumerable<string> namesakes)
    {
        string[] parts = path.Split(Path.DirectorySeparatorChar);
        int count = 1;
        while (
            count < parts.Length
            && namesakes.Count(other => other.Split(Path.DirectorySeparatorChar).EndsWith(parts.AsSpan(^count))) > 1
        )
        {
            count++;
        }

        return string.Join('/', parts[^count..]);
    }

    private static IEnumerable<string?> Named(Recipe recipe) =>
        recipe.Ingest is { } plan
            ? plan
                .Sources.SelectMany(source =>
                    (string?[])
                        [
                            .. source.Files,
                            source.CoordinatesFile,
                            source.PageTable,
                            (source.Choice as PageChoice.TitleFile)?.Path,
                        ]
                )
                .Concat(plan.Geolocation?.Files ?? [])
        : Directory.Exists(recipe.Network!.Path) ? Directory.GetFiles(recipe.Network.Path)
        : new[] { recipe.Network.Path };

    private JsonNode? Shown(JsonNode? node) =>
        node switch
        {
            JsonObject fields => new JsonObject(
                fields.Select(field => KeyValuePair.Create(field.Key, Shown(field.Value)))
            ),
            JsonArray titles when titles.Parent is JsonObject && titles.GetPropertyName() == "titles" => new JsonArray([
                .. titles.Where(title => !_recipe.Copy.Hides($"{title}")).Select(Shown),
            ]),
            JsonArray items => new JsonArray([.. items.Select(Shown)]),
            JsonValue value when value.TryGetValue(out string? text) => _names.GetValueOrDefault(text, text),
            _ => node?.DeepClone(),
        };
}
