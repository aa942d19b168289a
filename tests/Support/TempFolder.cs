using System.Text.Json;

namespace MbiSbm.Tests;

internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("mbisbm-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public static void Copy(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var target = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }
    }

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public string Read(string name) => File.ReadAllText(this[name]);

    public JsonElement Json(string name) => JsonElement.Parse(Read(name));

    /// <summary>Every CSV under a folder, by its path.</summary>
    public SortedDictionary<string, string> Csvs(string folder) =>
        new(
            Directory
                .GetFiles(this[folder], "*.csv", SearchOption.AllDirectories)
                .ToDictionary(file => Path.GetRelativePath(this[folder], file), File.ReadAllText)
        );

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
