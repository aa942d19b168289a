using MbiSbm.Cli;

namespace MbiSbm.Tests;

/// <summary>The command line, run in this process or in one of its own, with a folder to work in.</summary>
internal sealed class Tool : IDisposable
{
    public Tool() => Variables = new() { ["MBISBM_CACHE"] = Files["cache"], ["MBISBM_CONTACT"] = "tests@example.org" };

    public TempFolder Files { get; } = new();

    public Dictionary<string, string> Variables { get; }

    public TimeProvider Clock { get; set; } = TimeProvider.System;

    public ConsoleHost Host(TextWriter? output = null, TextWriter? error = null) =>
        new(
            new(output ?? TextWriter.Null, error ?? TextWriter.Null, showsBars: false),
            Clock,
            Variables.GetValueOrDefault,
            default
        );

    /// <summary>A word that starts with @ is a path in the folder.</summary>
    public Outcome Run(string line, params string[] more)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        var exit = Task.Run(() => App.RunAsync(Words(line, more), Host(output, error))).GetAwaiter().GetResult();
        return new(exit, output.ToString(), error.ToString());
    }

    public Child Start(string line, params string[] more) =>
        new([.. Executable.Command, .. Words(line, more)], Variables, Files.Root);

    /// <summary>Writes recipe.toml, and runs it into a folder.</summary>
    public Outcome RunRecipe(string recipe, string folder = "out", string flags = "")
    {
        Files.Write("recipe.toml", recipe);
        return Run($"run @recipe.toml --out @{folder} {flags}");
    }

    /// <summary>Writes the demo's files, and gives its recipe with small studies.</summary>
    public string Demo()
    {
        Run("init demo --out", Files.Root).Succeeded();
        return Files.Read("demo.toml").Replace("replicates = 10", "replicates = 2");
    }

    public void Dispose() => Files.Dispose();

    private string[] Words(string line, string[] more) =>
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => word[0] == '@' ? Files[word[1..]] : word),
            .. more,
        ];
}
