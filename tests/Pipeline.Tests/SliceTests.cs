using MbiSbm.Model;

namespace MbiSbm.Pipeline.Tests;

public sealed class SliceTests : IDisposable
{
    private const string Yearly = "[slices]\nevery = '1y'\n";
    private const string Alone = "[model]\ncompare = []\n";
    private readonly Tool _tool = new();

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.15)]
    public void A_topic_that_splits_is_the_one_event_and_the_others_keep_their_numbers(double kinship)
    {
        int Topic(int year, int node) => year >= 2013 && node % 6 == 5 ? 3 : node % 3;
        Run(new TopicWiki(Topic) { Kinship = kinship }, Yearly, "");
        var slices =
            Rows("communities").Where(row => row[2] == "page").GroupBy(row => int.Parse(row[0][..4])).ToArray();

        Assert.Equal([2010, 2011, 2012, 2013, 2014, 2015], slices.Select(slice => slice.Key));
        foreach (var slice in slices)
        {
            Contingency table = new();
            foreach (var row in slice)
            {
                table.Add(Topic(slice.Key, TopicWiki.Number(row[3])), int.Parse(row[4]));
            }

            Assert.InRange(table.Nmi(), 0.9, 1.001);
        }

        string[] NumbersOf(int topic) =>
            [
                .. slices.Select(
                    slice =>
                        slice.Where(row => TopicWiki.Number(row[3]) % 3 == topic)
                            .CountBy(row => row[4])
                            .MaxBy(one => one.Value)
                            .Key
                ),
            ];
        Assert.Single(NumbersOf(0).Distinct());
        Assert.Single(NumbersOf(1).Distinct());
        Assert.Equal(["2013-01-01T00:00:00Z", "split", "4", NumbersOf(2)[0]], Assert.Single(Rows("events")));
        Assert.Contains("split from", _tool.Files.Read("out/report/index.html"));
        _tool.Run("verify @out").Succeeded();
    }

    [Fact]
    public void Births_ends_and_merges_are_events_and_an_empty_year_stops_nothing()
    {
        static int Topic(int year, int node) =>
            (year, node % 5) switch
            {
                (2011, _) or ( < 2013, 4) or ( >= 2014, 3) => -1,
                (2015, 1) => 0,
                (_, int topic) => topic,
            };
        Run(new(Topic), Yearly);

        Assert.Equal(
            ["2013 born", "2014 ended", "2015 merged"],
            Rows("events").Select(row => $"{row[0][..4]} {row[1]}")
        );
        Assert.Equal("empty", _tool.Files.Json("out/slices/slices.json")[1].GetProperty("state").GetString());
    }

    [Fact]
    public void A_burst_in_one_topic_ends_no_other()
    {
        var burst =
            from page in Enumerable.Range(0, 60)
            from user in Enumerable.Range(0, 600)
            select $"Page {3 * page},Fan{user},2015-06-01T00:00:00Z\n";
        var recipe = new TopicWiki((_, node) => node % 3).Recipe(_tool.Files, string.Concat(burst));

        _tool.RunRecipe(recipe + Yearly + Alone, flags: "--until model").Succeeded();

        Assert.Empty(Rows("events"));
    }

    [Fact]
    public void A_year_without_structure_has_no_communities()
    {
        Run(new((year, node) => year == 2011 ? 0 : node % 3) { Years = 3 }, Yearly);

        Assert.Equal(["2011"], Rows("communities").Where(row => row[4] == "").Select(row => row[0][..4]).Distinct());
        Assert.Equal(["", "1", "2", "3"], Rows("communities").Select(row => row[4]).Distinct().Order());
        Assert.Empty(Rows("events"));
    }

    [Fact]
    public void Wikis_where_nothing_changes_seldom_have_an_event()
    {
        int eventful = Enumerable.Range(1, 20).Count(seed =>
        {
            // In the sparse half, a slice has little more than one edit for each page and each user.
            TopicWiki wiki = new((_, node) => node % 4) { Seed = seed, Noise = 0.05 * (1 + (seed % 5)) };
            Run(seed % 2 == 0 ? Sparse(wiki) : wiki with { Edits = 3 + (seed % 8) }, Yearly + Alone);
            return Rows("events").Length > 0;
        });

        Assert.InRange(eventful, 0, 1);
    }

    [Theory]
    [InlineData("split")]
    [InlineData("merged")]
    [InlineData("born")]
    public void An_event_is_found_in_its_period_in_sparse_slices(string kind)
    {
        int Topic(int year, int node) =>
            (kind, year >= 2013, node % 8) switch
            {
                ("split", true, 4) => 4,
                ("merged", true, 1 or 5) => 0,
                ("born", false, 0 or 4) => -1,
                _ => node % 4,
            };
        Run(Sparse(new(Topic)) with { Pages = 6000, Users = 6000 }, Yearly + Alone);

        Assert.Equal([$"2013 {kind}"], Rows("events").Select(row => $"{row[0][..4]} {row[1]}"));
    }

    [Fact]
    public void Activity_counts_the_edits_of_the_windows_communities_under_their_numbers()
    {
        Run(new((year, node) => year < 2012 && node % 3 == 0 ? -1 : node % 3), Yearly + Alone);
        var communities = File.ReadLines(_tool.Files["out/fits/communities.csv"])
            .Select(line => line.Split(','))
            .Where(row => row[0] == "page")
            .ToDictionary(row => row[1], row => row[2]);
        var expected = File.ReadLines(_tool.Files["edits.csv"])
            .Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(edit => $"{edit[2][..4]} {communities["en:" + edit[0]]}")
            .Select(
                own => $"{own.Key} {own.Count()} {own.CountBy(edit => edit[0]).Count()} "
                    + own.CountBy(edit => edit[1]).Count()
            );

        Assert.Equal(
            expected.Order(),
            Rows("activity").Where(row => row[3] != "0").Select(row => $"{row[0][..4]} {string.Join(' ', row[2..])}")
        );
        Assert.DoesNotContain(Rows("communities"), row => row[2] == "page" && communities[row[3]] != row[4]);
        Assert.Equal(
            [1, 2, 3],
            _tool.Files.Json("out/slices/slices.json")[5]
                .GetProperty("communities")
                .EnumerateArray()
                .Select(one => one.GetProperty("number").GetInt32())
        );
    }

    [Fact]
    public void A_recipe_renames_a_community_all_over_the_report_without_a_new_fit()
    {
        TopicWiki wiki = new((_, node) => node % 3) { Years = 2 };
        Run(wiki, Yearly, "");
        string old = File.ReadAllLines(_tool.Files["out/report/tables/names.csv"])[1].Split(',')[1];
        string names = string.Join(", ", Enumerable.Range(0, 4).Select(page => $"Page_{page} = 'Topic {page}'"));
        var said = Run(wiki, $"{Yearly}[report]\nnames = {{ {names}, Nowhere = 'x' }}\n", "").Error;

        Assert.Matches("(?s)model: up to date.*Page_3. is in a community that.*Nowhere. is not in the network", said);
        Assert.Contains("Topic 2", _tool.Files.Read("out/report/figures/flow.svg"));
        Assert.DoesNotMatch($"{old}\\b", _tool.Files.Read("out/report/index.html"));
    }

    [Fact]
    public void A_dry_run_meets_the_limit_on_slices()
    {
        var recipe = new TopicWiki((_, node) => node % 3).Recipe(_tool.Files) + "[slices]\nevery = '1d'\n";

        Assert.Contains("1,000", _tool.RunRecipe(recipe, flags: "--dry-run").Ended(2).Error);
    }

    [Fact]
    public void A_later_end_equals_a_fresh_run()
    {
        TopicWiki wiki = new((_, node) => node % 3);
        Run(wiki, Yearly + "[window]\nto = 2013-12-31\n");
        Run(wiki, Yearly + "[window]\nto = 2015-12-31\n");
        _tool.Run("run @recipe.toml --out @fresh --until model --threads 1").Succeeded();

        Assert.Equal(_tool.Files.Csvs("fresh/slices"), _tool.Files.Csvs("out/slices"));
        Run(wiki, "");
        Assert.False(Directory.Exists(_tool.Files["out/slices"]));
    }

    [Theory]
    [InlineData("every = '1y'\nwidth = '2y'", "2010-02-10 2011-12-31,2011-01-01 2012-03-05")]
    [InlineData("every = '12mo'", "2010-02-10 2010-12-31,2011-01-01 2011-12-31,2012-01-01 2012-03-05")]
    [InlineData("every = '60w'", "2010-02-10 2011-04-03,2011-04-04 2012-03-05")]
    public void Slices_lie_on_the_calendar(string keys, string expected)
    {
        Run(new((_, node) => node % 3), $"[slices]\n{keys}\n[window]\nfrom = 2010-02-10\nto = 2012-03-05\n");

        Assert.Equal(
            expected.Split(','),
            Rows("communities").Select(row => $"{row[0][..10]} {row[1][..10]}").Distinct()
        );
    }

    [Fact]
    public void A_schedule_finds_the_same_event_and_puts_the_windows_on_its_axis()
    {
        _tool.Clock = new SkippingClock(new(2020, 1, 1, 12, 0, 0, TimeSpan.Zero));
        var recipe = new TopicWiki((year, node) => year >= 2013 && node % 6 == 5 ? 3 : node % 3).Recipe(_tool.Files);
        foreach (int year in new[] { 2012, 2013 })
        {
            _tool.Files.Write("recipe.toml", recipe + $"[window]\nfrom = {year}-01-01\nto = {year}-12-31\n");
            _tool.Run("schedule @recipe.toml --out @out --runs 1 --cron", "0 0 * * *").Succeeded();
        }

        Assert.Matches(@"4 split from[^(]*\(2013\)", _tool.Files.Read("out/timeline/index.html"));
        Assert.Matches("\"split\",\\s*\"community\": 4,", _tool.Files.Read("out/fits/change.json"));
    }

    [Fact]
    public void A_short_last_slice_ends_nothing_under_a_deep_core()
    {
        Run(
            new((_, node) => node % 3) { Years = 2, Edits = 14, Pages = 360 },
            "core = 5\n" + Yearly + "[window]\nto = 2011-08-01\n"
        );

        Assert.Equal(2, Rows("communities").Where(row => row[4] != "").DistinctBy(row => row[0]).Count());
        Assert.Empty(Rows("events"));
    }

    public void Dispose() => _tool.Dispose();

    private static TopicWiki Sparse(TopicWiki wiki) => wiki with { Pages = 2000, Users = 2000, Edits = 1.3 };

    private Outcome Run(TopicWiki wiki, string more, string flags = "--until model") =>
        _tool.RunRecipe(wiki.Recipe(_tool.Files) + more, flags: flags).Succeeded();

    private string[][] Rows(string file) =>
        [.. File.ReadLines(_tool.Files[$"out/slices/{file}.csv"]).Skip(1).Select(line => line.Split(','))];
}
