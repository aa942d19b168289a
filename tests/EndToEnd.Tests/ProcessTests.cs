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
    [InlineData("de_DE.UTF-8", "Pacific/Marquesas")]
    public void The_locale_the_zone_the_user_and_the_path_change_no_byte(string locale, string zone)
    {
        _tool.RunRecipe(_tool.Demo(), "plain").Succeeded();
        _tool.Run("export @plain --format bundle --out @bundle").Succeeded();
        const string Place = "an other plâce";
        using Tool other = new();
        TempFolder.Copy(_tool.Files.Root, other.Files[Place]);
        other.Variables["LC_ALL"] = other.Variables["LANG"] = locale;
        other.Variables["TZ"] = zone;
        other.Variables["USER"] = "reviewer";
        string There(params string[] words)
        {
            using var child = other.Start(words[0], [.. words[1..].Select(word => word.Replace("@", $"{Place}/"))]);
            return child.Wait().Succeeded().Output;
        }

        There("run", "@recipe.toml", "--out", "@local");

        Assert.Contains("from the store, byte for byte", There("verify", "@plain"));
        Assert.Contains("from the network, byte for byte", There("verify", "@bundle"));
        Assert.Equal(_tool.Files.Csvs("plain"), other.Files.Csvs($"{Place}/local"));
        Assert.Equal(_tool.Files.Read("plain/report/index.html"), other.Files.Read($"{Place}/local/report/index.html"));
    }

    [Fact]
    public void Titles_are_normalised_where_a_container_has_switched_that_off()
    {
        _tool.Files.Write("e.csv", "title,user,time\nCafé,A,1. März 2021 10:00\nCafe\u0301,B,2. März 2021 10:00\n");
        _tool.Files.Write("recipe.toml", "[[source]]\nwiki = 'de'\nfiles = ['e.csv']\n");
        _tool.Variables["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1";

        using var child = _tool.Start("run @recipe.toml --out @out --until ingest");

        Assert.Contains("1 page, 2 revisions", child.Wait().Succeeded().Error);
    }
}
