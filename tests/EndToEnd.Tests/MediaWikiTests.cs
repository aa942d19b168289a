using System.Diagnostics;
using System.Web;
using Microsoft.AspNetCore.Http;

namespace MbiSbm.EndToEnd.Tests;

public sealed class MediaWikiTests(MediaWiki wiki) : IClassFixture<MediaWiki>, IDisposable
{
    private const string Html = "history = \"html\"\ntime_zone = \"Europe/Berlin\"\n";

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("api")]
    [InlineData("html")]
    [InlineData("export")]
    public void Every_way_of_reading_gives_the_network_that_was_put_in(string way)
    {
        using var front = wiki.Front();
        var source = way switch
        {
            "api" => Scrape.AllTitles,
            "html" => Html + Scrape.AllTitles,
            _ => $"files = '{_tool.Files.Write("export.xml", wiki.Export())}'",
        };

        // The window cuts the history on both sides, in winter and in summer time.
        _tool
            .RunRecipe(
                Scrape.Recipe(front, source, "from = 2016-01-02T03:00:00Z\nto = 2016-10-19T11:00:00Z"),
                "part",
                "--until graph"
            )
            .Succeeded();
        _tool.RunRecipe(Scrape.Recipe(front, source)).Succeeded();

        Assert.True(MediaWiki.Edits.Count(edit => edit.PageId == 1) > 500);
        Assert.Equal(Scrape.Expected(MediaWiki.Edits), Scrape.Edges(_tool));
        Assert.Equal(
            Scrape.Expected(
                MediaWiki.Edits.Where(edit =>
                    edit.Time >= new DateTime(2016, 1, 2, 3, 0, 0) && edit.Time <= new DateTime(2016, 10, 19, 11, 0, 0)
                )
            ),
            Scrape.Edges(_tool, "part")
        );
        Assert.Equal(way != "export", _tool.Files.Read("out/ingest.json").Contains("test:Unwritten"));
    }

    [Fact]
    public void Reverts_are_found_alike_through_the_api_and_the_dump()
    {
        using MediaWiki own = new();
        using var front = own.Front();
        foreach (string text in (string[])["good", "bad", "worse", "good", "better"])
        {
            own.Save("Disputed", text);
        }

        string export = _tool.Files.Write("export.xml", own.Export());
        foreach (string source in (string[])["", $"files = '{export}'\n"])
        {
            string recipe = Scrape.Recipe(front, source + "titles = ['Disputed']", "")
                .Replace("core = 1", "core = 1\neditors = 'all'\nreverts = false");
            _tool.RunRecipe(recipe, flags: "--until graph").Succeeded();

            Assert.Equal(["test:Disputed,1,2"], Scrape.Edges(_tool));
        }
    }

    [Theory]
    [InlineData("category = \"Top\"", 2)]
    [InlineData("category = \"Kategorie:Top\"\ndepth = 1", 5)]
    [InlineData("category = \"Category:Top\"\ndepth = 50", 12)]
    [InlineData("list_page = \"List of cities\"", 3)]
    [InlineData("list_page = \"List of cities\"\ncolumn = \"city\"", 3)]
    public void Categories_and_lists_choose_their_pages(string choice, int pages)
    {
        using var front = wiki.Front();
        _tool.RunRecipe(Scrape.Recipe(front, choice), flags: "--until graph").Succeeded();
        Assert.Equal(Scrape.Expected(MediaWiki.Edits.Where(edit => edit.PageId <= pages)), Scrape.Edges(_tool));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Categories_are_asked_for_once_in_a_batch_and_hidden_ones_are_left_out(bool live)
    {
        using var front = wiki.Front();
        var table = _tool.Files.Write(
            "e.csv",
            TableForms.Clean([.. History.Table(MediaWiki.Edits).Select(row => row[1..])])
        );
        var recipe = Scrape.Recipe(
            front,
            $"features = ['categories']\n{(live ? Scrape.AllTitles : $"files = '{table}'")}"
        );

        _tool.RunRecipe(recipe, flags: "--until graph").Succeeded();
        _tool.RunRecipe(recipe, flags: "--until graph --force").Succeeded();

        Assert.Single(front.Requests, request => request.Contains("prop=categories"));
        Assert.Equal(
            MediaWiki
                .Titles.Select((title, at) => $"test:{title},category: {(at < 2 ? "Top" : "Deep")},1")
                .Where((_, at) => at is < 2 or >= 5)
                .Order(),
            File.ReadLines(_tool.Files["out/network/page_features.csv"])
                .Skip(1)
                .Select(line => line.Replace("\"", ""))
                .Order()
        );
    }

    [Fact]
    public void A_rerun_asks_only_for_what_the_store_lacks()
    {
        using var front = wiki.Front();
        string[] Asked(string window, string flags = "")
        {
            front.Requests.Clear();
            _tool
                .RunRecipe(Scrape.Recipe(front, Scrape.AllTitles, window), flags: $"--until graph {flags}")
                .Succeeded();
            return
            [
                .. front
                    .Requests.Select(HttpUtility.ParseQueryString)
                    .Select(query => $"{query["rvstart"]} {query["rvend"]}")
                    .Distinct(),
            ];
        }

        Asked("from = 2016-04-01\nto = 2016-05-31");
        Assert.Empty(Asked("from = 2016-04-01\nto = 2016-05-31", "--force"));
        Assert.Empty(Asked("from = 2016-04-10\nto = 2016-05-20", "--offline"));
        Assert.Equal(
            ["2016-01-01T00:00:00Z 2016-03-31T23:59:59Z", "2016-06-01T00:00:00Z 2016-12-31T23:59:59Z"],
            Asked("from = 2016-01-01\nto = 2016-12-31")
        );
        Assert.Equal(Scrape.Expected(MediaWiki.Edits), Scrape.Edges(_tool));
    }

    [Fact]
    public void A_failing_page_is_named_and_fetched_by_the_next_run()
    {
        var broken = true;
        using var front = wiki.Front(context =>
        {
            var fails = broken && context.Request.Query["pageids"] == "3";
            context.Response.StatusCode = fails ? 500 : 200;
            return Task.FromResult(fails);
        });
        var recipe = Scrape.Recipe(front, Scrape.AllTitles) + "[http]\nattempts = 2";

        Assert.Matches(
            "test:.* could not be fetched.*HTTP 500(.|\n)*incomplete",
            _tool.RunRecipe(recipe).Ended(1).Error
        );
        Assert.Contains("The dataset is incomplete", _tool.Files.Read("out/report/index.html"));
        broken = false;
        front.Requests.Clear();
        _tool.RunRecipe(recipe).Succeeded();

        Assert.All(front.Requests, request => Assert.Contains("pageids=3&", request));
        Assert.Equal(Scrape.Expected(MediaWiki.Edits), Scrape.Edges(_tool));
    }

    [Fact]
    public void Paging_html_obeys_robots_txt()
    {
        using LocalServer closed = new(context => context.Response.WriteAsync("User-agent: *\nDisallow: /index.php"));
        Assert.Contains("robots.txt", _tool.RunRecipe(Scrape.Recipe(closed, Html + Scrape.AllTitles)).Ended(2).Error);
        Assert.Equal(["/robots.txt"], closed.Requests);
    }

    [Fact]
    public void A_spoiling_proxy_changes_nothing_and_is_never_asked_too_soon()
    {
        Random random = new(1);
        var (watch, notBefore, early, spoiled) = (Stopwatch.StartNew(), TimeSpan.Zero, 0, 0);
        using var clean = wiki.Front();
        using var proxy = wiki.Front(async context =>
        {
            early += watch.Elapsed < notBefore ? 1 : 0;
            if (random.NextDouble() >= 0.3)
            {
                return false;
            }

            var fault = spoiled++ % 7;
            notBefore = watch.Elapsed + TimeSpan.FromSeconds(fault < 3 ? 1 : 0);
            await SpoilAsync(context, fault);
            return true;
        });

        foreach (var month in (string[])["03", "07", "12"])
        {
            string Recipe(LocalServer server) =>
                Scrape.Recipe(server, Scrape.AllTitles, $"to = 2016-{month}-28") + "[http]\ntimeout = 3";
            _tool.RunRecipe(Recipe(clean), "clean", "--until ingest").Succeeded();
            _tool.RunRecipe(Recipe(proxy), "spoiled", "--until ingest").Succeeded();
        }

        Assert.True(spoiled >= 7);
        Assert.Equal(0, early);
        Assert.Equal(Scrape.Stored(_tool, "clean"), Scrape.Stored(_tool, "spoiled"));
    }

    [Fact]
    public void A_scrape_killed_twenty_times_loses_and_doubles_nothing()
    {
        // Small batches make a long scrape. A kill falls up to 40 ms after a request: in flight, in writing, or
        // between.
        using var front = wiki.Front(context =>
        {
            context.Request.QueryString = new(context.Request.QueryString.Value!.Replace("rvlimit=max", "rvlimit=5"));
            return Task.FromResult(false);
        });
        _tool.RunRecipe(Scrape.Recipe(front, Scrape.AllTitles), "clean", "--until ingest").Succeeded();
        var needed = front.Requests.Count;
        front.Requests.Clear();
        Random random = new(1);
        for (var kill = 0; kill < 20; kill++)
        {
            var target = front.Requests.Count + random.Next(1, 4);
            using var child = _tool.Start("run @recipe.toml --out @out --until ingest");
            Child.Until(() => front.Requests.Count >= target || child.HasEnded, "a request");
            Thread.Sleep(random.Next(40));
            child.Kill();
            Assert.NotEqual(0, child.Wait().Exit);
        }

        _tool.Run("run @recipe.toml --out @out --until ingest").Succeeded();

        Assert.Equal(Scrape.Stored(_tool, "clean"), Scrape.Stored(_tool, "out"));
        Assert.InRange(front.Requests.Count, needed, needed + 20);
    }

    private static async Task SpoilAsync(HttpContext context, int fault)
    {
        var response = context.Response;
        response.StatusCode = fault switch
        {
            0 => 429,
            1 => 503,
            _ => 200,
        };
        response.Headers.RetryAfter = fault < 3 ? "1" : default(Microsoft.Extensions.Primitives.StringValues);
        response.ContentLength = fault == 4 ? 5000 : null;
        await (
            fault switch
            {
                2 => response.WriteAsync("""{"error":{"code":"maxlag","info":"Waiting for a database"}}"""),
                3 => response.WriteAsync("<html><body>Our servers are under maintenance.</body></html>"),
                4 => response.WriteAsync("""{"batchcomplete":true,"query":{"pages":["""),
                5 => Task.Run(context.Abort),
                6 => Task.Delay(Timeout.Infinite, context.RequestAborted),
                _ => Task.CompletedTask,
            }
        );
    }
}
