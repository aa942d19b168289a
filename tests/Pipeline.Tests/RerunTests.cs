namespace MbiSbm.Pipeline.Tests;

/// <summary>A used folder holds what a new one would.</summary>
public sealed class RerunTests : IDisposable
{
    private const string AllEditors = "[graph]\neditors = 'all'";

    private readonly Workshop _shop = new();

    private TempFolder Files => _shop.Files;

    public void Dispose() => _shop.Dispose();

    [Fact]
    public void A_bots_flag_goes_with_the_feed_that_gave_it()
    {
        var before = _shop.Schedule(Workshop.Recipe(AllEditors));
        var rows = History
            .Tsv(Workshop.Edits.Where(edit => edit.User == "Account 0"))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string Flagged(string row) =>
            string.Join('\t', row.Split('\t').Select((field, at) => at == 15 ? "group" : field));
        Files.Write("flag.tsv", string.Join('\n', rows.Select(Flagged)));

        _shop.Run(AllEditors, files: "'e.csv', 'flag.tsv'").Succeeded();
        Assert.Equal(1, _shop.Count("editors", "bot"));
        _shop.Run(AllEditors).Succeeded();

        Assert.Equal(0, _shop.Count("editors", "bot"));
        Assert.StartsWith("Verified:", _shop.Tool.Run($"verify {before}").Succeeded().Output);
    }

    [Fact]
    public void A_file_is_read_again_when_its_wiki_turns_out_to_be_case_sensitive()
    {
        Files.Write("e.csv", "title,user\napple,192.0.2.1\nApple,192.0.2.1\n");
        _shop.Run(flags: "--until ingest").Succeeded();
        Assert.Equal(1, _shop.Count("pages"));

        _shop.Run("api = 'https://en.wiktionary.org/w/api.php'", "--until ingest").Succeeded();

        Assert.Equal(2, _shop.Count("pages"));
    }

    [Fact]
    public void A_run_after_a_schedule_drops_what_the_schedule_added()
    {
        _shop.Schedule(Workshop.Recipe());

        Assert.Contains("model: running (changed: the run before)", _shop.Run().Succeeded().Error);
        Assert.False(File.Exists(Files["out/fits/change.json"]));
    }

    [Fact]
    public void Stopping_early_keeps_the_later_stages_only_while_they_are_current()
    {
        _shop.Run().Succeeded();
        _shop.Run(flags: "--until graph").Succeeded();
        Assert.True(File.Exists(Files["out/report/index.html"]));

        _shop.Run(AllEditors, "--until graph").Succeeded();

        Assert.Equal([".mbisbm", "network"], Directory.GetDirectories(Files["out"]).Select(Path.GetFileName).Order());
        _shop.Tool.Run("verify @out").Succeeded();
    }

    [Fact]
    public void A_fit_that_fails_leaves_no_old_fit_beside_a_new_network()
    {
        _shop.Run().Succeeded();
        _shop.Run("[model]\nk = 200").Ended(2);
        Assert.True(File.Exists(Files["out/report/index.html"]));

        _shop.Run($"{AllEditors}\n[model]\nk = 200").Ended(2);

        Assert.False(Directory.Exists(Files["out/fits"]) || Directory.Exists(Files["out/report"]));
    }

    [Theory]
    [InlineData("fit @out/network --k 2 --out @out", "is a run's folder")]
    [InlineData("study noise @out/network --k 2 --out @out", "is a run's folder")]
    [InlineData("fit @out/network --k 2 --no-report --out @out/fits", "belongs to a run")]
    [InlineData("run @recipe.toml --dry-run --out @e.csv", "is a file")]
    [InlineData("run @recipe.toml --dry-run --out @mine", "would be replaced")]
    public void A_folder_is_checked_before_anything_in_it_is_replaced(string line, string message)
    {
        _shop.Run().Succeeded();
        Files.Write("mine/report/thesis.tex", "x");

        Assert.Contains(message, _shop.Tool.Run(line).Ended(2).Error);
        _shop.Tool.Run("verify @out").Succeeded();
    }

    [Fact]
    public void A_table_that_changes_a_little_is_not_stored_again()
    {
        var edits = History.Generate(30_000, pagesEach: 500, usersEach: 200);
        long SizeWith(IEnumerable<Edit> rows)
        {
            _shop.Table("e.csv", rows);
            _shop.Run(flags: "--until ingest").Succeeded();
            return new FileInfo(Files["out/store.sqlite"]).Length;
        }

        var first = SizeWith(edits[..^2]);

        Assert.InRange(SizeWith(edits[..^1]), first, first * 1.05);
        Assert.InRange(SizeWith(edits[5..].Reverse()), first, first * 1.1);
        Assert.Equal(29_995, _shop.Count("revisions"));
    }

    [Fact]
    public void A_pin_by_name_follows_its_editor_and_one_by_number_is_refused_when_it_would_not()
    {
        const string Pinned = "[model]\nk = 2\npin = 'pins.csv'\n";
        const string Later = "[window]\nfrom = 2016-02-01";
        int NumberOf(string editor, DateTime from) =>
            1
            + Workshop
                .Edits.Where(edit => edit.IsAddress && edit.Time >= from)
                .Select(edit => edit.User)
                .Distinct()
                .ToList()
                .IndexOf(editor);
        string? PinnedId() =>
            Files
                .Json("out/manifest.json")
                .GetProperty("analysis")
                .GetProperty("model")
                .GetProperty("pin")
                .GetProperty("nodes")[0]
                .GetProperty("id")
                .GetString();

        Files.Write("pins.csv", "side,id,label\nuser,198.18.1.7,a\n");
        _shop.Run(Pinned).Succeeded();
        Assert.Equal($"{NumberOf("198.18.1.7", default)}", PinnedId());
        _shop.Run(Pinned + Later).Succeeded();
        Assert.Equal($"{NumberOf("198.18.1.7", new(2016, 2, 1))}", PinnedId());
        Assert.Equal(["store.sqlite"], _shop.Holding("198.18.1.7"));
        _shop.Tool.Run("verify @out").Succeeded();

        Files.Write("pins.csv", "side,id,label\nuser,1,a\nuser,2,b\n");
        _shop.Run(Pinned + Later).Succeeded();
        Assert.Contains("now mean other people", _shop.Run(Pinned).Ended(2).Error);
        Assert.Contains("now mean other people", _shop.Run(Pinned, "--force").Ended(2).Error);
        File.AppendAllText(Files["pins.csv"], "user,3,b\n");
        Assert.Contains("now mean other people", _shop.Run(Pinned).Ended(2).Error);
        Files.Write("pins.csv", "side,id,label\nuser,1,a\nuser,2,b\n");
        _shop.Run(Pinned + Later).Succeeded();

        foreach (var (window, exit) in new[] { (Later, 0), ("", 2) })
        {
            File.Delete(Files["out/store.sqlite"]);
            _shop.Clock.Advance(TimeSpan.FromDays(1));
            _shop.Run(Pinned + window).Ended(exit);
        }
    }

    [Fact]
    public void Edits_of_one_day_stay_apart_beside_rows_that_have_seconds()
    {
        Files.Write("e.csv", "title,user,time\nA,B,2016-01-01\nA,B,2016-01-01\nA,B,2016-01-02T10:00:07Z\n");
        _shop.Run(flags: "--until ingest").Succeeded();
        Assert.Equal(3, _shop.Count("revisions"));
    }

    [Fact]
    public void A_snapshot_that_is_renamed_stays_in_its_series()
    {
        var first = _shop.Schedule(Workshop.Recipe());
        Directory.Move(Files[first[1..]], Files["out/snapshots/for the paper"]);
        _shop.Schedule(Workshop.Recipe());

        Assert.DoesNotContain(",,", Files.Read("out/changes.csv"));
        Assert.Contains("snapshots/for%20the%20paper/", Files.Read("out/timeline/index.html"));
    }

    [Fact]
    public void A_warning_reaches_the_report_and_the_summary_and_is_said_again_when_its_stage_is_skipped()
    {
        File.WriteAllText(Files["e.csv"], Files.Read("e.csv"), System.Text.Encoding.Latin1);

        string[] texts = [_shop.Run().Succeeded().Error, _shop.Run().Succeeded().Error];

        Assert.Contains("ingest: up to date", texts[1]);
        Assert.All([.. texts, Files.Read("out/ingest.json"), Files.Read("out/report/index.html")], text =>
            Assert.Contains("read as Windows-1252", text)
        );
    }

    [Fact]
    public void A_label_that_the_giant_component_takes_is_counted_warned_of_and_no_part_of_k()
    {
        _shop.Table(
            "f.csv",
            Workshop.Edits.Select(edit => edit with { User = edit.User.Replace(".18.", ".19.").Replace(":A", ":B") })
        );
        const string Sources =
            "label = 'a'\n[[source]]\nwiki = 'de'\nlabel = 'b'\nfiles = 'e.csv'\n[[source]]\nwiki = 'nl'\nlabel = 'c'\n"
            + "files = 'f.csv'\n";

        var said = _shop.Run(Sources).Succeeded();

        Assert.Contains("takes most of a label: c (keeps 0 of 12 nodes)", said.Error);
        Assert.Contains("takes most of a label", Files.Read("out/ingest.json"));
        Assert.Contains("giant component,c,0,0,0", Files.Read("out/network/funnel_by_label.csv"));
        Assert.Equal(2, Files.Json("out/fits/fit.json").GetProperty("k").GetInt32());
        Assert.DoesNotContain("takes most", _shop.Run(Sources + "[graph]\ncomponents = 'large'").Succeeded().Error);
        Assert.Equal(3, Files.Json("out/fits/fit.json").GetProperty("k").GetInt32());
    }

    [Fact]
    public void A_scheduled_run_whose_input_is_missing_says_so_in_its_log_and_status()
    {
        _shop.Schedule(Workshop.Recipe());
        File.Delete(Files["e.csv"]);
        _shop.Clock.Advance(TimeSpan.FromDays(1));

        _shop.Tool.Run("schedule @recipe.toml --once --out @out").Ended(2);

        Assert.Equal("failed", Files.Json("out/status.json").GetProperty("state").GetString());
        Assert.Contains("matches no file", File.ReadAllText(Directory.GetFiles(Files["out/logs"]).Max()!));
    }

    [Fact]
    public void A_rolling_schedule_that_prunes_has_a_store_that_stops_growing()
    {
        var edits = History.Generate(16_000);
        List<long> sizes = [];
        for (var run = 0; run < 30; run++)
        {
            var shifted = edits[(500 * run)..(500 * (run + 3))]
                .Select(edit => edit with { User = edit.User.Replace("198.18.", $"10.{edit.Id / 500}.") });
            _shop.Table("e.csv", shifted);
            _shop.Schedule(Workshop.Recipe("[model]\nk = 2\nmethod = 'bisc'\n[schedule]\nkeep = 3\nprune = true"));
            sizes.Add(new FileInfo(Files["out/store.sqlite"]).Length);
        }

        Assert.InRange(sizes[^1], 0, sizes[5] + 8192);
        Assert.All(Directory.GetDirectories(Files["out/snapshots"]), snapshot =>
            Assert.Contains("from the store", _shop.Tool.Run("verify", snapshot).Succeeded().Output)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void After_any_changes_the_results_are_those_of_a_new_folder_and_snapshots_verify(int seed)
    {
        Random random = new(seed);
        var (files, window, graph, model) = ("'e.csv'", "", "", "k = 2");
        string Recipe() =>
            Workshop.Recipe(
                $"label = 'a'\n[window]\n{window}\n[graph]\n{graph}\n[model]\n{model}\n[schedule]\nkeep = 2",
                files
            );
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        IEnumerable<Edit> Some() =>
            Workshop.Edits.Where(_ => random.Next(8) > 0).OrderBy(edit => random.Next(2) * edit.PageId);
        Files.Write(
            "more.xml",
            History.Xml(Workshop.Edits[100..300].Select(edit => edit with { Title = $"{edit.Title} moved" }))
        );
        _shop.Table("f.csv", Some());
        Action[] changes =
        [
            () => _shop.Table(Pick("e.csv", "f.csv"), Some()),
            () => _shop.Table("e.csv", Workshop.Edits),
            () => files = Pick("'e.csv'", "'f.csv', 'e.csv'", "'e.csv', 'more.xml'"),
            () => window = Pick("", "from = 2016-02-01", "to = 2016-06-30"),
            () => graph = Pick("", "editors = 'all'", "core = 3", "exclude_editors = '198.18.0.0/30'"),
            () => model = Pick("k = 2", "k = 3", "k = 2\nmethod = 'bisc'"),
            () => _shop.Schedule(Recipe()),
            () => _shop.Schedule(Recipe()),
            () => _shop.Tool.Run("prune @out").Succeeded(),
            () => Kill(Recipe(), random.Next(200, 900)),
        ];
        _shop.Schedule(Recipe());
        for (var step = 0; step < 12; step++)
        {
            changes[random.Next(changes.Length)]();
            changes[random.Next(changes.Length)]();
            var flags = Pick("", "", "--until ingest", "--until graph", "--until model");
            _shop.Tool.RunRecipe(Recipe(), "out", flags).Succeeded();
            _shop.Tool.RunRecipe(Recipe(), $"fresh{step}", flags).Succeeded();
            _shop.Tool.RunRecipe(Recipe(), $"whole{step}").Succeeded();

            Assert.Equal(Files.Read($"fresh{step}/ingest.json"), Files.Read("out/ingest.json"));
            Assert.Empty(Results($"fresh{step}").Except(Results("out")).Select(file => file.Name));
            Assert.Empty(Results("out").Except(Results($"whole{step}")).Select(file => file.Name));
            Assert.All(Directory.GetDirectories(Files["out/snapshots"]), snapshot =>
                Assert.StartsWith(
                    "Verified: computed again from the store",
                    _shop.Tool.Run("verify", snapshot).Succeeded().Output
                )
            );
        }
    }

    /// <summary>Every result but fit.json, which holds a time.</summary>
    private IEnumerable<(string Name, string Text)> Results(string folder) =>
        StageRunner
            .Folders.SelectMany(name => OutputFolder.Files(Files[folder], name))
            .Where(file => !file.EndsWith("fit.json", StringComparison.Ordinal))
            .Select(file => (file, Files.Read($"{folder}/{file}")));

    private void Kill(string recipe, int milliseconds)
    {
        Files.Write("recipe.toml", recipe);
        using var child = _shop.Tool.Start("run @recipe.toml --out @out --force");
        Thread.Sleep(milliseconds);
    }
}
