using System.Net;

namespace MbiSbm.Ingest.Tests;

/// <summary>Politeness and guards. No request leaves this process, whatever host it names.</summary>
public sealed class WebTests : IDisposable
{
    private const string Api = "https://en.wikipedia.org/w/api.php";

    private readonly Bench _bench = new() { Answer = _ => Bench.Ok("{}") };

    private double[] Pauses =>
        [.. _bench.Requests.Zip(_bench.Requests.Skip(1), (a, b) => (b.Time - a.Time).TotalSeconds)];

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task All_of_wikimedia_shares_200_requests_a_minute_and_a_slow_reply_earns_a_rest()
    {
        await GetAsync(Api);
        await GetAsync("https://ja.wikipedia.org/w/api.php");
        _bench.Answer = _ =>
        {
            _bench.Clock.Advance(TimeSpan.FromSeconds(2));
            return Bench.Ok("{}");
        };
        await GetAsync("https://query.wikidata.org/sparql");
        await GetAsync(Api);

        Assert.All(Pauses.Zip([0.3, 0.3, 7]), pause => Assert.InRange(pause.First, pause.Second, pause.Second + 0.01));
    }

    [Fact]
    public async Task Retry_after_is_obeyed_in_full_and_backoff_starts_at_five_seconds()
    {
        Queue<HttpResponseMessage> replies = new([
            new(HttpStatusCode.BadGateway),
            new(HttpStatusCode.TooManyRequests) { Headers = { RetryAfter = new(TimeSpan.FromHours(2)) } },
            Bench.Ok("{}"),
        ]);
        _bench.Answer = _ => replies.Dequeue();

        await GetAsync(Api);

        Assert.InRange(Pauses[0], 5, 10);
        Assert.InRange(Pauses[1], 7200, 7201);
    }

    [Fact]
    public async Task A_host_that_keeps_failing_is_left_in_peace()
    {
        _bench.Answer = _ => new(HttpStatusCode.ServiceUnavailable);
        for (var request = 0; request < 12; request++)
        {
            await Assert.ThrowsAsync<FetchException>(() => GetAsync(Api));
        }

        Assert.Equal(4 * _bench.Options.Attempts, _bench.Requests.Count);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("you@example.org")]
    public async Task No_request_is_made_without_the_operators_own_contact(string? contact)
    {
        _bench.Options = new() { Contact = contact };
        Assert.Contains(
            "MBISBM_CONTACT",
            (await Assert.ThrowsAsync<InvalidDataException>(() => GetAsync(Api))).Message
        );
        Assert.Empty(_bench.Requests);
    }

    [Fact]
    public async Task A_contact_stays_text_in_its_header()
    {
        _bench.Options = new() { Contact = "a@b.test é) x\r\nEvil: 1", Version = "1.2" };
        await GetAsync(Api);
        Assert.StartsWith(
            "mbisbm/1.2 (a@b.test %C3%A9%29 x%0D%0AEvil: 1) .NET/",
            _bench.Requests[0].Message.Headers.NonValidated["User-Agent"].ToString()
        );
    }

    [Fact]
    public async Task The_token_goes_only_where_it_is_meant()
    {
        _bench.Options = _bench.Options with { Token = () => "secret" };
        _bench.Answer = request =>
            request.RequestUri!.AbsoluteUri == Api ? Redirect("https://de.wikipedia.org/") : Bench.Ok("{}");

        await GetAsync(Api);
        await GetAsync("https://wikipedia.org.elsewhere.test/api.php");

        Assert.Equal(
            ["secret", null, null],
            _bench.Requests.Select(request => request.Message.Headers.Authorization?.Parameter)
        );
    }

    [Theory]
    [InlineData(Api, "do not end")]
    [InlineData("http://en.wikipedia.org/", "refused")]
    [InlineData("https://localhost/", "refused")]
    public async Task A_redirect_cannot_loop_or_lead_astray(string target, string message)
    {
        _bench.Answer = _ => Redirect(target);
        Assert.Contains(message, (await Assert.ThrowsAsync<FetchException>(() => GetAsync(Api))).Message);
    }

    [Fact]
    public async Task A_reply_that_claims_too_much_is_refused()
    {
        _bench.Answer = _ => new() { Content = new StringContent("{}") { Headers = { ContentLength = 1L << 40 } } };
        Assert.Contains("limit", (await Assert.ThrowsAsync<FetchException>(() => GetAsync(Api))).Message);
    }

    [Theory]
    [InlineData("User-agent: *\nDisallow: /w/", false)]
    [InlineData("User-agent: *\nDisallow: /w/\nAllow: /w/index.php?", true)]
    [InlineData("User-agent: *\nDisallow: /*action=history$", false)]
    [InlineData("User-agent: other\nDisallow: /", true)]
    [InlineData("User-agent: *\nDisallow: /\n\nUser-agent: x\nUser-agent: MBISBM\nDisallow:", true)]
    public void Robots_rules_are_obeyed(string text, bool allowed) =>
        Assert.Equal(allowed, new RobotsRules(text).Allow(new("https://wiki.test/w/index.php?action=history")));

    private static HttpResponseMessage Redirect(string target) =>
        new(HttpStatusCode.Found) { Headers = { Location = new(target) } };

    private Task<System.Text.Json.JsonElement> GetAsync(string url) =>
        _bench.Web.FetchAsync(new(new(url), Service.Wiki) { TakesToken = true }, reply => reply.Json(), default);
}
