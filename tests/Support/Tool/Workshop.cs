namespace MbiSbm.Tests;

/// <summary>A small synthetic history in a table, and recipes over it.</summary>
internal sealed class Workshop : IDisposable
{
    public static readonly Edit[] Edits = History.Generate(500);

    public Workshop()
    {
        Tool.Clock = Clock;
        Table("e.csv", Edits);
    }

    public Tool Tool { get; } = new();

    public SkippingClock Clock { get; } = new();

    public TempFolder Files => Tool.Files;

    public static string Recipe(string more = "", string files = "'e.csv'") =>
        $"[[source]]\nwiki = 'en'\nfiles = [{files}]\n{more}\n";

    public string Table(string name, IEnumerable<Edit> edits) =>
        Files.Write(name, TableForms.Clean(History.Table(edits)));

    public Outcome Run(string more = "", string flags = "", string files = "'e.csv'") =>
        Tool.RunRecipe(Recipe(more, files), flags: flags);

    /// <summary>A scheduled run a day after the last. Returns its snapshot's path, for a command line.</summary>
    public string Schedule(string recipe)
    {
        Clock.Advance(TimeSpan.FromDays(1));
        Files.Write("recipe.toml", recipe);
        Tool.Run("schedule @recipe.toml --once --out @out").Succeeded();
        return $"@out/snapshots/{Clock.GetUtcNow():yyyy-MM-ddTHHmmssZ}";
    }

    public int Count(params string[] path) =>
        path.Aggregate(Files.Json("out/ingest.json"), (json, name) => json.GetProperty(name)).GetInt32();

    /// <summary>The files under a folder whose bytes hold a text.</summary>
    public string[] Holding(string text, string folder = "out") =>
        [
            .. Directory
                .GetFiles(Files[folder], "*", SearchOption.AllDirectories)
                .Where(file => File.ReadAllBytes(file).AsSpan().IndexOf(System.Text.Encoding.UTF8.GetBytes(text)) >= 0)
                .Select(file => Path.GetRelativePath(Files[folder], file)),
        ];

    public void Dispose() => Tool.Dispose();
}
