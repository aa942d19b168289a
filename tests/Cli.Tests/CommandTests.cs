using System.CommandLine;

namespace MbiSbm.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void Every_command_has_help_with_an_example_that_parses()
    {
        var root = App.Root(_tool.Host());
        static IEnumerable<(string Words, Verb Verb)> Verbs(Command parent, string words) =>
            parent
                .Subcommands.OfType<Verb>()
                .SelectMany(verb => Verbs(verb, $"{words} {verb.Name}").Prepend(($"{words} {verb.Name}", verb)));

        Assert.All(
            Verbs(root, ""),
            one =>
            {
                Assert.Contains($"Example:\n  mbisbm{one.Words}", _tool.Run($"{one.Words} --help").Succeeded().Output);
                Assert.Empty(root.Parse(one.Verb.Example).Errors);
            }
        );
    }

    [Theory]
    [InlineData("frob", "'frob'")]
    [InlineData("fit @none --out @o", "no such file")]
    [InlineData("fit @none --k 0 --out @o", "--k cannot be")]
    [InlineData("fit @none --method x --out @o", "Give one of bp,")]
    [InlineData("fit @none", "--out")]
    [InlineData("study simulation x --out @o", "There are: typical")]
    [InlineData("simulate --degree -1 --out @o", "degree")]
    [InlineData("verify @none", "no manifest.json")]
    public void Wrong_usage_is_one_line_and_status_2(string line, string message)
    {
        var said = _tool.Run(line).Ended(2);
        Assert.Contains(message, Assert.Single(said.Error.TrimEnd().Split('\n')));
        Assert.Empty(said.Output);
    }

    [Fact]
    public void A_simulated_network_can_be_fitted_pinned_studied_and_exported()
    {
        _tool.Run("simulate --k 3 --pages 60 --users 200 --out @net").Succeeded();
        _tool.Files.Write("pins.csv", "side,id,label\npage,p1,a\nuser,u1,b\npage,none,a\n");

        Assert.Contains("3 matched communities", _tool.Run("fit @net --k auto --out @fit").Succeeded().Output);
        Assert.Contains(
            "The 2 pinned nodes are left out",
            _tool.Run("fit @net --k 3 --pin @pins.csv --out @pinned").Succeeded().Output
        );
        _tool
            .Run("study subsample @net --k 3 --levels 0.5,0.9 --replicates 2 --methods bp,bisc --out @study")
            .Succeeded();
        _tool.Run("study simulation typical --replicates 2 --out @typical").Succeeded();
        _tool.Run("export @net --fit @fit --out @net.gexf").Succeeded();

        Assert.Equal(1 + 260, _tool.Files.Read("fit/communities.csv").Count('\n'));
        Assert.Equal(1 + (5 * 2), _tool.Files.Read("study/summary.csv").Count('\n'));
        Assert.All(
            ["fit", "study", "typical"],
            folder => Assert.Contains("synthetic", _tool.Files.Read($"{folder}/report/index.html"))
        );
        Assert.Contains("title=\"community\"", _tool.Files.Read("net.gexf"));
        Assert.DoesNotMatch("(\"|&quot;)u1(\"|&quot;)", _tool.Files.Read("pinned/report/index.html"));
        _tool.Run("fit @net --k 2 --no-report --out @fit").Succeeded();
        _tool.Run("fit @net --k 2 --no-report --out @study").Succeeded();
        Assert.False(Directory.Exists(_tool.Files["fit/report"]));
        Assert.True(Directory.Exists(_tool.Files["study/report"]));
    }

    [Fact]
    public void A_printed_crontab_line_gives_the_shell_each_path_as_one_word()
    {
        string[] words = ["printf", "<%s>", "a b", "it's $HOME; `x`", "100%"];
        var line = SystemSchedules
            .Of(SystemScheduler.Crontab, Cronos.CronExpression.Parse("0 4 * * MON"), words, _tool.Host())
            .Split('\n')[1];

        Assert.StartsWith("0 4 * * 1 ", line);
        Assert.DoesNotMatch(@"(?<!\\)%", line);
        Assert.Equal(
            "<a b><it's $HOME; `x`><100%>",
            Child.Run(Parts.Program("sh"), "-c", line[10..].Replace("\\%", "%")).Output
        );
    }

    [Fact]
    public void A_printed_timer_has_the_same_times()
    {
        var units = SystemSchedules.Of(
            SystemScheduler.Systemd,
            Cronos.CronExpression.Parse("*/30 4-5 * * SAT,SUN"),
            ["/bin/m", "a \"b\" 5% $x"],
            _tool.Host()
        );
        Assert.Contains("OnCalendar=Sun,Sat *-*-* 4,5:0,30:00 UTC", units);
        Assert.Contains("ExecStart=\"/bin/m\" \"a \\\"b\\\" 5%% $$x\"", units);
    }

    [Theory]
    [InlineData("A,Example name,1\n")]
    [InlineData("title,user,revid\nA,1,Example name\n")]
    public void A_schedules_log_and_status_quote_no_editor(string table)
    {
        _tool.Files.Write("e.csv", table);
        _tool.Files.Write("recipe.toml", "[[source]]\nwiki = \"en\"\nfiles = \"e.csv\"");

        Assert.Contains("Example name", _tool.Run("schedule @recipe.toml --out @out --once").Ended(2).Error);

        Assert.All(
            [.. Directory.GetFiles(_tool.Files["out/logs"]), _tool.Files["out/status.json"]],
            (string file) =>
            {
                Assert.Contains("e.csv", File.ReadAllText(file));
                Assert.DoesNotContain("Example name", File.ReadAllText(file));
            }
        );
    }

    [Fact]
    public void A_new_store_does_not_mistake_its_users_for_those_of_the_last_snapshot()
    {
        SkippingClock clock = new();
        _tool.Clock = clock;
        _tool.Files.Write("recipe.toml", _tool.Demo());
        _tool.Run("schedule @recipe.toml --out @out --once").Succeeded();
        File.Delete(_tool.Files["out/store.sqlite"]);
        clock.Advance(TimeSpan.FromDays(1));

        _tool.Run("schedule @recipe.toml --out @out --once").Succeeded();

        Assert.Contains("users: not followed", _tool.Files.Read("out/report/index.html"));
        Assert.Contains("from the network", _tool.Run("verify @out/snapshots/2026-12-01T000000Z").Succeeded().Output);
    }

    [Fact]
    public void Old_snapshots_are_dropped_and_the_rest_verify()
    {
        _tool.Clock = new SkippingClock();
        _tool.Files.Write("recipe.toml", _tool.Demo() + "[schedule]\nkeep = 2\n");
        string[] mine = [.. Enumerable.Range(0, 9).Select(at => _tool.Files.Write($"out/logs/1-mine-{at}.jsonl", ""))];

        _tool.Run("schedule @recipe.toml --out @out --runs 3 --cron", "@daily").Succeeded();

        Assert.Equal(
            ["2026-12-03T000000Z", "2026-12-04T000000Z"],
            Directory.GetDirectories(_tool.Files["out/snapshots"]).Select(Path.GetFileName).Order()
        );
        Assert.All(mine, file => Assert.True(File.Exists(file)));
        Assert.Contains("from the store", _tool.Run("verify @out/snapshots/2026-12-03T000000Z").Succeeded().Output);
    }
}
