using System.Globalization;
using MbiSbm.Graph;

namespace MbiSbm.Pipeline.Tests;

/// <summary>The pipeline as a program calls it.</summary>
public sealed class LibraryTests : IDisposable
{
    private readonly Workshop _shop = new();

    private string Recipe => _shop.Files.Write("recipe.toml", Workshop.Recipe("label = 'a'\n[model]\nk = 2"));

    public void Dispose() => _shop.Dispose();

    [Fact]
    public async Task A_program_gets_the_bytes_of_the_command_in_any_culture()
    {
        _shop.Tool.Run("run --out @command", Recipe).Succeeded();
        List<RunEvent> events = [];
        CultureInfo.CurrentCulture = new("de-DE");

        var results = await new RecipeRunner { Progress = new Listener(events.Add), Threads = 1 }.RunAsync(
            Recipe,
            _shop.Files["out"]
        );

        Assert.Equal(_shop.Files.Read("command/report/index.html"), File.ReadAllText(results.Report!));
        Assert.Equal(["ingest", "graph", "model", "studies", "report"], events.Select(said => said.Stage).Distinct());
        Assert.StartsWith(
            $"page,{results.Network.Pages[11].Id},{RunResults.Open(_shop.Files["out"]).Community(Side.Page, 11) + 1},",
            File.ReadLines(_shop.Files["out/fits/communities.csv"]).ElementAt(12)
        );
    }

    [Fact]
    public async Task A_cancelled_run_keeps_its_finished_stages()
    {
        using CancellationTokenSource stop = new();
        RecipeRunner runner = new()
        {
            Progress = new Listener(said =>
            {
                if (said.Stage == "model")
                {
                    stop.Cancel();
                }
            }),
        };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            runner.RunAsync(Recipe, _shop.Files["out"], null, stop.Token)
        );

        var results = RunResults.Open(_shop.Files["out"]);
        Assert.Equal(12, results.Network.Pages.Count);
        Assert.Throws<InvalidOperationException>(() => results.K);
    }

    private sealed class Listener(Action<RunEvent> hear) : IProgress<RunEvent>
    {
        public void Report(RunEvent value) => hear(value);
    }
}
