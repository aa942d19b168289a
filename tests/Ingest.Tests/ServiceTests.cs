using System.Net;
using System.Text.Json;

namespace MbiSbm.Ingest.Tests;

/// <summary>
/// How Wikimedia's services differ from the plain case. They are stand-ins, and no request leaves this process.
/// </summary>
public sealed class ServiceTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("NL", "wd:Q55")]
    [InlineData("XA", "wd:Q77")]
    [InlineData("PR", "wdt:P131+")]
    public void Cities_are_found_where_the_code_is_a_realms_or_a_territorys(string code, string needed)
    {
        Answer(query =>
            query.Contains("SELECT DISTINCT ?country") ? Rows("country", "Q29999", "Q77")
            : query.Contains(needed) ? Rows("title", "A", "B")
            : Rows("title")
        );

        Assert.Equal(2, Ingest(new PageChoice.Cities(code, 0, 100, ["Q515"])).Pages.Count);
        Assert.Contains("only 2 cities of the 100", Assert.Single(_bench.Warnings));
    }

    [Fact]
    public void The_doctor_asks_each_service_once_and_names_what_a_run_would_meet()
    {
        _bench.Options = new() { Contact = "https://operator.test/contact", Attempts = 1 };
        _bench.Answer = request =>
            request.RequestUri!.Query.Contains("siteinfo")
                ? Bench.Ok("""{"query":{"general":{"generator":"MediaWiki 1.45"}}}""")
            : request.RequestUri.Host.Contains("wikidata") ? Bench.Ok("<html>moved</html>")
            : new(HttpStatusCode.NotFound);
        Source[] sources =
        [
            new(Bench.English) { Choice = new PageChoice.Cities("NL", 0, 100, ["Q515"]) },
            new(Bench.English) { Choice = new PageChoice.TopEdited(["2016-01", "2016-02"], 10, "user") },
        ];
        using var store = new Store(":memory:");
        var folder = _bench.Files[""];
        var doctor = new Doctor(
            new(sources, default) { Geolocation = new(Provider.DbIp, [], new()) },
            new(store, _bench.Web, _bench.Clock, folder, folder)
        );

        var findings = doctor.ExamineAsync(folder).ToBlockingEnumerable(TestContext.Current.CancellationToken).ToList();

        Assert.Equal(
            ["Wikidata", "analytics of en", "geolocation"],
            findings.Where(finding => !finding.IsWell).Select(finding => finding.Subject)
        );
        Assert.Contains("operator.test", findings[0].Detail);
        Assert.Equal("MediaWiki 1.45", findings[1].Detail);
        Assert.Contains("2016-02", findings[3].Detail);
        Assert.Equal(5, _bench.Requests.Count);
    }

    [Fact]
    public void A_query_that_times_out_is_split_and_at_last_given_up_with_the_way_on()
    {
        var works = true;
        Answer(query =>
            query.Contains("SELECT DISTINCT ?kind") ? Rows("kind", "Q1", "Q2", "Q3")
            : !works || query.Contains("P279*") || (query.Contains("wd:Q1 ") && query.Contains("wd:Q3 "))
                ? new(HttpStatusCode.InternalServerError)
            : Rows("title", query.Contains("wd:Q1 ") ? "A" : "B")
        );

        Assert.Equal(
            ["A", "B"],
            Ingest(new PageChoice.Cities("Q17", 0, null, ["Q515"])).Pages.Select(page => page.Title)
        );

        works = false;
        _bench.Requests.Clear();
        Assert.Contains(
            "`list_page`",
            Assert.Throws<FetchException>(() => Ingest(new PageChoice.Cities("Q30", 0, null, ["Q515"]))).Message
        );
        Assert.Equal(5, _bench.Requests.Count);
    }

    [Fact]
    public void A_month_that_the_analytics_lack_is_incomplete_until_it_comes_and_a_ranked_redirect_is_kept()
    {
        var hasCome = false;
        Answer(url =>
            url.Contains("2016/02") && !hasCome
                ? new(HttpStatusCode.NotFound)
                : Bench.Ok(
                    JsonSerializer.Serialize(
                        new
                        {
                            items = new[]
                            {
                                new
                                {
                                    results = new[]
                                    {
                                        new
                                        {
                                            top = new[] { new { page_title = url.Contains("2016/02") ? "B" : "A" } },
                                        },
                                    },
                                },
                            },
                        }
                    )
                )
        );
        PageChoice.TopEdited top = new(["2016-01", "2016-02"], 100, "user");

        Assert.Equal("(the top pages of 2016-02)", Assert.Single(Ingest(top).Result.Failed).Title);
        hasCome = true;

        Assert.True(Ingest(top) is { Pages.Count: 2, Result.Failed: [] });
        Assert.DoesNotContain(_bench.Requests, request => Bench.Argument(request.Message, "redirects") is not null);
    }

    [Fact]
    public void After_a_block_nothing_more_is_asked()
    {
        Answer(_ => Rows("none"));
        var usual = _bench.Answer;
        _bench.Answer = request =>
            Bench.Argument(request, "titles") is null ? new(HttpStatusCode.Forbidden) : usual(request);

        var failed = Ingest(new PageChoice.TitleList(["A", "B", "C", "D"])).Result.Failed;

        Assert.Equal((2, 4), (_bench.Requests.Count, failed.Count(page => page.Cause.Contains("may have blocked"))));
    }

    [Theory]
    [InlineData("github.com/jane", false)]
    [InlineData("Jane Doe", false)]
    [InlineData("https://github.com/jane", true)]
    [InlineData("jane@operator.test", true)]
    [InlineData("[[User:Jane]]", true)]
    [InlineData("(wikipedia:en; User:Jane)", true)]
    public async Task A_contact_must_have_a_form_that_wikimedia_recognises(string contact, bool isGood)
    {
        (_bench.Options, _bench.Answer) = (new() { Contact = contact }, _ => Bench.Ok("{}"));

        var error = await Record.ExceptionAsync(() => GetAsync(_bench.Web));

        Assert.Equal(isGood, error is null);
        Assert.Contains(
            isGood ? $"({contact.Trim('(', ')')})" : "10 requests a minute",
            error?.Message ?? _bench.Requests[0].Message.Headers.NonValidated["User-Agent"].ToString()
        );
    }

    [Fact]
    public async Task A_run_of_429s_is_explained_and_each_wait_is_announced()
    {
        _bench.Answer = _ => new(HttpStatusCode.TooManyRequests);

        Assert.Contains(
            "Check `contact`",
            (await Assert.ThrowsAsync<FetchException>(() => GetAsync(_bench.Web))).Message
        );
        Assert.Equal(9, _bench.Waits.Count(wait => wait.Contains("Trying again in")));
    }

    [Theory]
    [InlineData(null, 0.3)]
    [InlineData("secret", 0.3)]
    public async Task Two_runs_share_one_budget(string? token, double seconds)
    {
        _bench.Answer = _ => Bench.Ok("{}");
        var options = _bench.Options with { SharedFolder = _bench.Files["cache"], Token = () => token };
        Web[] runs = [new(options, _bench.Clock, new(1), _bench), new(options, _bench.Clock, new(1), _bench)];

        for (var request = 0; request < 11; request++)
        {
            await GetAsync(runs[request % 2]);
        }

        Assert.Equal(10 * seconds, (_bench.Requests[^1].Time - _bench.Requests[0].Time).TotalSeconds, 0.02);
    }

    [Fact]
    public async Task A_download_is_refused_before_it_fills_the_disk()
    {
        (_bench.Options, _bench.Answer) = (new() { FreeBytes = _ => 5 }, _ => Bench.Ok("ten bytes."));

        var error = await Assert.ThrowsAsync<IOException>(() =>
            _bench.Web.DownloadAsync(new Uri("https://files.test/a.gz"), _bench.Files["a"], (_, _, _) => { }, default)
        );

        Assert.Contains("a.gz needs about", error.Message);
    }

    private static HttpResponseMessage Rows(string variable, params string[] values) =>
        Bench.Ok(
            JsonSerializer.Serialize(
                new
                {
                    results = new
                    {
                        bindings = values.Select(value => new Dictionary<string, object>
                        {
                            [variable] = new { value },
                        }),
                    },
                }
            )
        );

    private static Task<JsonElement> GetAsync(Web web) =>
        web.FetchAsync(new(Bench.English.Api, Service.Wiki) { TakesToken = true }, reply => reply.Json(), default);

    /// <summary>
    /// The wiki has a page with one edit for each letter. Another service gets its query, or else its address.
    /// </summary>
    private void Answer(Func<string, HttpResponseMessage> service) =>
        _bench.Answer = request =>
            Bench.Argument(request, "titles") is { } titles
                ? Bench.Ok(
                    JsonSerializer.Serialize(
                        new
                        {
                            query = new
                            {
                                pages = titles
                                    .Split('|')
                                    .Select(title => new
                                    {
                                        pageid = (int)title[0],
                                        ns = 0,
                                        title,
                                    }),
                            },
                        }
                    )
                )
            : Bench.Argument(request, "pageids") is { } id
                ? Bench.Ok(History.Reply([new(int.Parse(id), $"{(char)int.Parse(id)}", 1, History.Start, "Someone")]))
            : service(Bench.Argument(request, "query") ?? request.RequestUri!.AbsoluteUri);

    private Loaded Ingest(PageChoice choice) =>
        _bench.Ingest(new Source(Bench.English) { Choice = choice }, new(0, 1_500_000_000));
}
