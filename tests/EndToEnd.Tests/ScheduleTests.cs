using System.Text.Json;
using System.Web;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>It edits its wiki, so it has one of its own.</summary>
public sealed class ScheduleTests(MediaWiki wiki) : IClassFixture<MediaWiki>
{
    [Fact]
    public void Scheduled_runs_fetch_only_new_edits_show_the_change_and_outlive_a_dead_server()
    {
        SkippingClock clock = new(new(2016, 12, 1, 12, 0, 0, TimeSpan.Zero));
        using Tool tool = new() { Clock = clock };
        var (day, states) = (0, new List<string?>());
        List<(int Day, string? From)> asked = [];
        using var front = wiki.Front(context =>
        {
            asked.Add((day, HttpUtility.ParseQueryString(context.Request.QueryString.Value!)["rvstart"]));
            (day == 3 ? context : null)?.Abort();
            return Task.FromResult(day == 3);
        });
        List<Edit> edits = [.. MediaWiki.Edits];
        clock.Waiting = _ =>
        {
            // Just before each run but the first, a newcomer edits two pages.
            var now = clock.GetUtcNow().UtcDateTime;
            if (now.Day - 1 > day && (day = now.Day - 1) > 1)
            {
                states.Add(tool.Files.Json("out/status.json").GetProperty("state").GetString());
                edits.AddRange(
                    ((int[])[1, 2]).Select(page => new Edit(
                        page + 1,
                        History.Title(page),
                        5000 + (10 * day) + page,
                        now.AddHours(page - 5),
                        $"198.19.0.{day}"
                    ))
                );
                wiki.Import(edits[^2..]);
            }
        };
        tool.Files.Write("recipe.toml", Scrape.Recipe(front, Scrape.AllTitles, "last = \"300d\""));

        tool.Run("schedule @recipe.toml --out @out --runs 4 --cron", "0 0 * * *").Succeeded();

        Assert.Equal(["ok", "ok", "incomplete"], states);
        Assert.Equal(["2016-12-01T23:59:01Z"], asked.Where(one => one.Day == 2).Select(one => one.From).Distinct());
        Assert.Equal(["2016-12-02T23:59:01Z"], asked.Where(one => one.Day == 4).Select(one => one.From).Distinct());
        Assert.Equal(
            Scrape.Expected(edits.Where(edit => edit.Time >= new DateTime(2016, 12, 5).AddDays(-300))),
            Scrape.Edges(tool)
        );
        Assert.Equal(3, Directory.GetDirectories(tool.Files["out/snapshots"]).Length);
        Assert.Contains("users: 1 came, 0 went", tool.Files.Read("out/snapshots/2016-12-03T000000Z/report/index.html"));
        Assert.Matches(
            "Since the run of 2016-12-03T000000Z.*users: 2 came, 0 went",
            tool.Files.Read("out/report/index.html")
        );
        Assert.Equal(4, File.ReadAllLines(tool.Files["out/report/figures/over_time.csv"]).Length);
        Assert.Equal(
            "error",
            JsonElement
                .Parse(File.ReadLines(tool.Files["out/logs/2016-12-04T000000Z.jsonl"]).Last())
                .GetProperty("level")
                .GetString()
        );
        tool.Run("verify @out").Succeeded();
    }
}
