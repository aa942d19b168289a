namespace MbiSbm.EndToEnd.Tests;

/// <summary>What only a real process shows: signals, locales and time zones.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void Threads_and_a_kill_in_each_stage_change_no_byte()
    {
        _tool.Files.Write("recipe.toml", _tool.Demo().Replace("replicates = 2", "replicates = 12"));
        _tool.Run("run @recipe.toml --out @one --threads 1").Succeeded();
        _tool.Run("run @recipe.toml --out @two --threads 2").Succeeded();
        foreach (var stage in (string[])["ingest", "graph", "model", "studies", "report"])
        {
            using var child = _tool.Start("run @recipe.toml --out @killed");
            Child.Until(() => child.ErrorSoFar.Contains($"{stage}: running"), stage);
            Child.Until(
                () =>
                    stage != "studies"
                    || Directory.GetFiles(_tool.Files["killed"], "*.jsonl", SearchOption.AllDirectories).Length > 0,
                "a draw"
            );
            child.Kill();
            Assert.NotEqual(0, child.Wait().Exit);
        }

        _tool.Run("run @recipe.toml --out @killed").Succeeded();

        Assert.True(_tool.Files.Csvs("one").Count > 20);
        Assert.Equal(_tool.Files.Csvs("one"), _tool.Files.Csvs("two"));
        Assert.Equal(_tool.Files.Csvs("one"), _tool.Files.Csvs("killed"));
        Assert.Equal(_tool.Files.Read("one/report/index.html"), _tool.Files.Read("killed/report/index.html"));
    }

    [Fact]
    public void Sigterm_stops_cleanly_with_status_130()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var child = _tool.Start("study simulation starts --out @out");
        Child.Until(
            () => Directory.GetFiles(_tool.Files.Root, "*.jsonl", SearchOption.AllDirectories).Length > 0,
            "the study"
        );

        child.Signal("TERM");

        Assert.Equal("error: Interrupted. Run the same command to go on.\n", child.Wait().Ended(130).Error);
        Assert.Empty(Directory.GetFiles(_tool.Files["out"]));
    }

    [Theory]
    [InlineData("tr_TR.UTF-8", "Europe/Istanbul")]
    [InlineData("de_DE.UTF-8", "Pacific/Kiritimati")]
    public void The_locale_and_time_zone_change_no_byte(string locale, string zone)
    {
        _tool.RunRecipe(_tool.Demo(), "plain").Succeeded();
        (_tool.Variables["LC_ALL"], _tool.Variables["TZ"]) = (locale, zone);

        using var child = _tool.Start("run @recipe.toml --out @local");

        child.Wait().Succeeded();
        Assert.Equal(_tool.Files.Csvs("plain"), _tool.Files.Csvs("local"));
        Assert.Equal(_tool.Files.Read("plain/report/index.html"), _tool.Files.Read("local/report/index.html"));
    }
}
