using System.Security.Cryptography;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>The shipped recipes against a local stand-in for Wikimedia's services, Wikidata and DB-IP.</summary>
public sealed class ShippedRecipeTests : IDisposable
{
    private readonly Tool _tool = new() { Clock = new SkippingClock(new(2016, 12, 1, 0, 0, 0, TimeSpan.Zero)) };

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("toparticles", "zh ja ko", "TW JP KR", "users")]
    [InlineData("cities", "US GB AU IN JP", "US GB AU IN JP", "both")]
    public void It_runs_to_a_report_and_then_asks_for_nothing(
        string name,
        string groups,
        string countries,
        string covariates
    )
    {
        using var server = Services(groups.Split(' '), countries.Split(' '));
        _tool.Variables["MBISBM_TOKEN"] = "a-secret-token";

        var said = _tool.RunRecipe(Local(name, server)).Succeeded();
        server.Requests.Clear();
        _tool.RunRecipe(Local(name, server), flags: "--force").Succeeded();

        var fit = _tool.Files.Json("out/fits/fit.json");
        Assert.Equal(
            (groups.Split(' ').Length, covariates, 1),
            (
                fit.GetProperty("k").GetInt32(),
                fit.GetProperty("covariates").GetString(),
                fit.GetProperty("matched_nmi").GetDouble()
            )
        );
        Assert.Contains("DB-IP", _tool.Files.Read("out/report/index.html"));
        Assert.Empty(server.Requests);
        Assert.All(
            Directory
                .GetFiles(_tool.Files.Root, "*", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
                .Append(said.Error),
            text => Assert.DoesNotContain("a-secret-token", text)
        );
    }

    [Fact]
    public void The_rolling_recipe_works_without_locations()
    {
        using var server = Services(["en", "en", "en"], []);
        _tool.RunRecipe(Local("rolling", server)).Succeeded();
        Assert.Equal("users", _tool.Files.Json("out/fits/fit.json").GetProperty("covariates").GetString());
    }

    [Fact]
    public void A_network_is_downloaded_checked_and_cached()
    {
        var file = Mat.Sample(true);
        using LocalServer server = new(context => context.Response.Body.WriteAsync(file).AsTask());
        string Recipe(byte[] expected) =>
            $"[network]\nurl = \"{server.Url}/a.mat\"\nsha256 = "
            + $"\"{Convert.ToHexString(SHA256.HashData(expected))}\"\n[model]\nk = 2";

        Assert.Contains("--offline", _tool.RunRecipe(Recipe(file), flags: "--offline").Ended(1).Error);
        Assert.Contains("SHA-256", _tool.RunRecipe(Recipe([])).Ended(2).Error);
        _tool.RunRecipe(Recipe(file)).Succeeded();
        _tool.RunRecipe(Recipe(file), "other").Succeeded();

        Assert.Equal(2, server.Requests.Count);
    }

    private static string Local(string name, LocalServer server) =>
        Regex.Replace(
            File.ReadAllText(Path.Combine(Parts.Repository, $"config/{name}.toml")),
            "^wiki = .*",
            $"$0\napi = \"{server.Url}/api.php\"",
            RegexOptions.Multiline
        )
        + $"[endpoints]\nanalytics = \"{server.Url}/metrics\"\nsparql = \"{server.Url}/sparql\"\ndb_ip = "
        + $"\"{server.Url}/dbip-{{month}}.mmdb.gz\"";

    private static LocalServer Services(string[] groups, string[] countries)
    {
        var edits = History.Generate(780, groups.Length);
        var database = Packed.Gzip(
            Mmdb.Of(
                countries.SelectMany(
                    (country, at) =>
                        new[] { $"198.18.{at}.0/24", $"2001:db8:{at}::/48" }.Select(network =>
                            (network, Mmdb.Nested(country, 10 * at, 30 * at))
                        )
                )
            )
        );
        IEnumerable<int> Pages(Func<string, bool> asked) =>
            Enumerable.Range(0, 6 * groups.Length).Where(page => asked(groups[page / 6]));
        object Json(string path, IQueryCollection query) =>
            path.Split('/')[1] switch
            {
                "metrics" => new
                {
                    items = new[]
                    {
                        new
                        {
                            results = new[]
                            {
                                new
                                {
                                    top = Pages(wiki => path.Contains($"/{wiki}.wikipedia/"))
                                        .Select(page => new
                                        {
                                            page_title = History.Title(page).Replace(' ', '_'),
                                            rank = page,
                                        }),
                                },
                            },
                        },
                    },
                },
                "sparql" => new
                {
                    results = new
                    {
                        bindings = Pages(country => query["query"][0]!.Contains($"\"{country}\""))
                            .Select(page => new
                            {
                                title = new { value = History.Title(page) },
                                point = new { value = $"Point({(page / 6 * 30) + (page % 6)} {page / 6 * 10})" },
                                population = new { value = "500000" },
                            }),
                    },
                },
                _ when query.ContainsKey("pageids") => JsonElement.Parse(
                    History.Reply(edits.Where(edit => query["pageids"] == $"{edit.PageId}"))
                ),
                _ => new
                {
                    query = new
                    {
                        pages = Pages(_ => true)
                            .Where(page => $"|{query["titles"]}|".Contains($"|{History.Title(page)}|"))
                            .Select(page => new
                            {
                                pageid = page + 1,
                                ns = 0,
                                title = History.Title(page),
                            }),
                    },
                },
            };

        return new(context =>
            context.Request.Path.Value!.StartsWith("/dbip", StringComparison.Ordinal)
                ? context.Response.Body.WriteAsync(database).AsTask()
                : context.Response.WriteAsync(
                    JsonSerializer.Serialize(Json(context.Request.Path.Value, context.Request.Query))
                )
        );
    }
}
