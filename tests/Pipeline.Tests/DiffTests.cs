using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Pipeline.Tests;

public sealed class DiffTests : IDisposable
{
    private readonly Tool _tool = new() { Clock = new SkippingClock(new(2017, 1, 1, 12, 0, 0, TimeSpan.Zero)) };
    private readonly string _early;
    private readonly string _late;

    public DiffTests()
    {
        // Each address gets a place of its own, which tells it in the network without the store's help.
        _early = _tool.Demo().Split("[studies]")[0];
        _late = _early.Replace("from = 2016-01-01", "from = 2016-02-01").Replace("to = 2016-10-31", "to = 2016-11-30");
        _tool.RunRecipe(_early, "old", "--until ingest").Succeeded();
        using SqliteConnection sql = new($"Data Source={_tool.Files["old/store.sqlite"]};Pooling=false");
        var places = sql.Query<(string Name, string Country, double Lat, double Lon)>(
            "SELECT name, country, latitude, longitude FROM editors JOIN locations ON editor = id WHERE latitude IS "
                + "NOT NULL"
        );
        _tool.Files.Write(
            "demo/ranges.csv",
            "start,end,country,lat,lon\n"
                + string.Concat(
                    places.Select(
                        (one, at) => $"{one.Name},{one.Name},{one.Country},{one.Lat + (at / 1000.0):0.000},{one.Lon}\n"
                    )
                )
        );
    }

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void Every_user_is_followed_to_the_same_editor_when_the_window_moves()
    {
        _tool.RunRecipe(_early, "old").Succeeded();
        _tool.RunRecipe(_late, "new").Succeeded();
        var store = File.ReadAllBytes(_tool.Files["old/store.sqlite"]);

        _tool.Run("diff @old @new --out @diff").Succeeded();

        CheckUsers("old", "new", "diff");
        Assert.Equal(store, File.ReadAllBytes(_tool.Files["old/store.sqlite"]));
        Assert.Contains(
            "window.from,2016-01-01T00:00:00Z,2016-02-01T00:00:00Z",
            _tool.Files.Read("diff/report/tables/settings.csv")
        );
        Assert.InRange(Rows("diff/moved.csv").Length, 0, 5);
        Assert.DoesNotMatch(@"198\.1[89]\.\d|2001:db8", _tool.Files.Read("diff/report/index.html"));
    }

    [Fact]
    public void Each_snapshot_has_its_changes_and_the_schedule_its_timeline()
    {
        foreach (var recipe in new[] { _early, _late })
        {
            _tool.Files.Write("recipe.toml", recipe);
            _tool.Run("schedule @recipe.toml --out @out --runs 1 --cron", "0 0 * * *").Succeeded();
        }

        var (first, second) = ("out/snapshots/2017-01-02T000000Z", "out/snapshots/2017-01-03T000000Z");
        _tool.Run($"diff @{first} @{second} --out @diff").Succeeded();

        CheckUsers(first, second, second);
        Assert.All(Rows($"{first}/changes.csv"), row => Assert.Equal("", row[2]));
        Assert.Equal(_tool.Files.Read("diff/changes.csv"), _tool.Files.Read($"{second}/changes.csv"));
        Assert.Equal(
            Rows($"{first}/network/users.csv").Length + Rows($"{second}/network/users.csv").Length,
            Rows("out/timeline/tables/periods.csv").Sum(row => int.Parse(row[3]))
        );
        _tool.Run($"verify @{first}").Succeeded();
        _tool.RunRecipe(_early).Succeeded();
        Assert.False(File.Exists(_tool.Files["out/changes.csv"]));
    }

    [Fact]
    public void A_schedule_follows_the_users_of_an_imported_network_by_their_own_ids()
    {
        _tool.Files.Write("net.csv", "page,user\na,u\na,v\nb,u\nb,v\n");
        _tool.Files.Write("recipe.toml", "[network]\npath = 'net.csv'\n[model]\nk = 1");
        _tool.Run("schedule @recipe.toml --out @out --runs 2 --cron", "0 0 * * *").Succeeded();
        Assert.Contains("user,v,v,1,1", _tool.Files.Read("out/changes.csv"));
    }

    [Fact]
    public void Without_a_store_only_pages_are_followed_and_it_says_so()
    {
        _tool.RunRecipe(_early, "old").Succeeded();
        _tool.Run("fit @old/network --k 2 --out @fit").Succeeded();

        var said = _tool.Run("diff @old @fit --out @diff").Succeeded();

        Assert.Contains("no store", said.Error);
        Assert.Contains("only pages are compared", _tool.Files.Read("diff/report/index.html"));
        Assert.Equal(
            Rows("old/network/pages.csv").Select(row => row[0]).Order(),
            Rows("diff/changes.csv").Select(row => row[2]).Order()
        );
        Assert.Contains("being compared", _tool.Run("diff @old @fit --out @fit").Ended(2).Error);
        Assert.Contains("has no communities", _tool.Run("diff @old @demo --out @diff").Ended(2).Error);
    }

    [Fact]
    public void A_run_that_stopped_before_its_fit_is_refused()
    {
        _tool.RunRecipe(_early, "old").Succeeded();
        _tool.RunRecipe(_late, "old", "--until graph").Succeeded();
        Assert.Contains("finished run", _tool.Run("diff @old @old --out @diff").Ended(2).Error);
    }

    [Fact]
    public void A_renamed_page_is_followed_by_its_id_and_so_is_a_masked_one()
    {
        foreach (var (run, titles) in new[] { ("a", "Peking,User:Ann,User:Bob"), ("b", "Beijing,User:Cy,User:Bob") })
        {
            _tool.Files.Write(
                $"{run}.csv",
                "page_id,title,user\n"
                    + string.Concat(
                        from page in titles.Split(',').Index()
                        from user in Enumerable.Range(1, 3)
                        select $"{page.Index + 1},{page.Item},192.0.2.{user}\n"
                    )
            );
            _tool
                .RunRecipe($"[[source]]\nwiki = 'en'\nfiles = ['{run}.csv']\nnamespaces = 'all'\n[model]\nk = 1", run)
                .Succeeded();
        }

        _tool.Run("diff @a @b --out @diff").Succeeded();

        Assert.Equal(
            ["en:(user page 1)<en:(user page 2)", "en:(user page 2)<en:(user page 1)", "en:Beijing<en:Peking"],
            Rows("diff/changes.csv")
                .Where(row => row[0] == "page")
                .Select(row => $"{row[1]}<{row[2]}")
                .Order(StringComparer.Ordinal)
        );
    }

    private string[][] Rows(string file) =>
        [.. File.ReadLines(_tool.Files[file]).Skip(1).Select(line => line.Split(','))];

    private void CheckUsers(string old, string now, string changes)
    {
        Dictionary<string, string> ByPlace(string run) =>
            Rows($"{run}/network/users.csv").ToDictionary(row => string.Join(',', row[1..]), row => row[0]);
        string Community(string run, string id) =>
            Rows($"{run}/fits/communities.csv").FirstOrDefault(row => row[0] == "user" && row[1] == id)?[2] ?? "";
        var (before, after) = (ByPlace(old), ByPlace(now));
        var expected =
            from place in before.Keys.Union(after.Keys)
            let id = after.GetValueOrDefault(place, "")
            let previous = before.GetValueOrDefault(place, "")
            select $"user,{id},{previous},{Community(now, id)},{Community(old, previous)}";
        var lines = File.ReadAllLines(_tool.Files[$"{changes}/changes.csv"]);

        Assert.Equal("side,id,previous_id,community,previous_community", lines[0]);
        Assert.Equal(expected.Order(), lines.Where(line => line.StartsWith("user,", StringComparison.Ordinal)).Order());
        Assert.True(before.Count(user => after.GetValueOrDefault(user.Key, user.Value) != user.Value) > 100);
    }
}
