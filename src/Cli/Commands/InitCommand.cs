namespace MbiSbm.Cli;

internal sealed class InitCommand : Verb
{
    public InitCommand(ConsoleHost host)
        : base("init", "Write a commented recipe to start from.", "init cities")
    {
        Dictionary<string, string> files = Executable
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith("config/", StringComparison.Ordinal))
            .ToDictionary(name => name["config/".Length..].Replace('\\', '/'));
        string kinds = string.Join(
            ", ",
            files.Keys.Where(file => !file.Contains('/')).Select(Path.GetFileNameWithoutExtension).Order()
        );
        Func<string> kind = Word("KIND", $"One of {kinds}.", fallback: "demo");
        Func<string?> folder = Text("--out", "DIR", "The folder to write into. Default: this one.");
        Does(() =>
        {
            string recipe = files.ContainsKey($"{kind()}.toml")
                ? $"{kind()}.toml"
                : throw new InvalidDataException($"No recipe is named \"{kind()}\". There are: {kinds}.");
            Dictionary<string, string> wanted = files
                .Where(file => file.Key == recipe || file.Key.StartsWith($"{kind()}/", StringComparison.Ordinal))
                .ToDictionary(file => Path.Combine(folder() ?? "", file.Key), file => file.Value);
            if (wanted.Keys.FirstOrDefault(Path.Exists) is { } taken)
            {
                throw new InvalidDataException($"{taken} exists already. Move it away, or choose another --out.");
            }

            foreach ((string path, string resource) in wanted)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                using Stream content = Executable.Assembly.GetManifestResourceStream(resource)!;
                using FileStream file = File.Create(path);
                content.CopyTo(file);
            }

            host.Terminal.Result(
                $"Wrote {recipe}. Read it, then: mbisbm run {Shell.Join([Path.Combine(folder() ?? "", recipe)])}"
            );
        });
    }
}
