using System.Net;
using System.Text.Json;

namespace MbiSbm.Ingest.Tests;

public sealed class GeolocationTests : IDisposable
{
    private static readonly Location Dutch = new("NL", new(52.37, 4.9));

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Nested_and_flat_records_of_any_type_are_read()
    {
        Dictionary<string, object> Flat(string country, object north, object east) =>
            new()
            {
                ["country_code"] = country,
                ["latitude"] = north,
                ["longitude"] = east,
            };
        var four = _bench.Files.Write(
            "4.mmdb",
            Mmdb.Of(
                ("198.18.1.0/24", Mmdb.Nested("NL", 52.37, 4.9)),
                ("198.18.2.0/24", Flat("NL", 52.37f, 4.9f)),
                ("198.18.3.0/24", Flat("NL", "", ""))
            )
        );
        var six = _bench.Files.Write("6.mmdb", Mmdb.Of(("2001:db8::/32", Flat("nl", "52.37", "4.9"))));

        Assert.Equal(
            [Dutch, Dutch, new("NL", null), Dutch, null],
            Locate(
                new(Provider.Mmdb, [four, six], new()),
                "198.18.1.1",
                "198.18.2.1",
                "198.18.3.1",
                "2001:db8::1",
                "198.18.4.1"
            )
        );
    }

    [Theory]
    [InlineData("GeoLite2-City-Test")]
    [InlineData("GeoLite2-Country-Test")]
    public async Task MaxMinds_test_databases_give_what_their_sources_hold(string name)
    {
        var entries = JsonElement
            .Parse(File.ReadAllText(Parts.Data($"mmdb/{name}.json")))
            .Items()
            .SelectMany(entry => entry.EnumerateObject())
            .ToArray();
        using MmdbLocator locator = new([Parts.Data($"mmdb/{name}.mmdb")]);

        var found = await locator.LocateAsync([.. entries.Select(entry => IPAddress.Parse(entry.Name.Split('/')[0]))]);

        Assert.Equal(
            entries.Select(entry => entry.Value.At("country").Text("iso_code")),
            found.Select(location => location?.Country)
        );
        Assert.Equal(
            entries.Select(entry =>
                entry.Value.At("location").Text("latitude") is { } north ? double.Parse(north) : (double?)null
            ),
            found.Select(location => location?.Place?.Latitude)
        );
    }

    [Theory]
    [MemberData(nameof(TableForms.Names), MemberType = typeof(TableForms))]
    public void Ranges_nest_and_take_every_form(string form)
    {
        var path = _bench.Files.Write(
            "ranges.csv",
            TableForms.Of(
                form,
                [
                    ["start", "end", "country", "lat", "lon"],
                    ["198.18.0.0", "198.18.255.255", "nl", "52.37", "4.9"],
                    ["198.18.5.0/24", "", "NA", "", ""],
                    ["2001:db8::/32", "", "NL", "52.37", "4.9"],
                ]
            )
        );

        Assert.Equal(
            [Dutch, new("NA", null), Dutch, Dutch, null],
            Locate(
                new(Provider.Ranges, [path], new()),
                "198.18.0.0",
                "198.18.5.255",
                "198.18.6.0",
                "2001:db8::1",
                "198.19.0.0"
            )
        );
    }

    [Theory]
    [InlineData(
        "start,end,country\n198.18.0.0,198.18.0.9,NL\n198.18.0.5,198.18.0.20,BE\n",
        "line 3: the range overlaps"
    )]
    [InlineData("network,country,lat,lon\n198.18.0.0/16,JP,139,35\n", "columns = { lat = \"lon\"")]
    public void Ambiguous_ranges_are_an_error(string text, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InvalidDataException>(() =>
                    Locate(new(Provider.Ranges, [_bench.Files.Write("r.csv", text)], new()), "198.18.0.1")
                )
                .Message
        );

    [Fact]
    public void Db_ip_falls_back_a_month_and_is_downloaded_once()
    {
        var database = Mmdb.Of(("198.18.0.0/15", Mmdb.Nested("NL", 52.37, 4.9)));
        _bench.Answer = request =>
            request.RequestUri!.AbsolutePath.Contains("2026-11")
                ? new() { Content = new ByteArrayContent(Packed.Gzip(database)) }
                : new(HttpStatusCode.NotFound);
        GeolocationPlan plan = new(Provider.DbIp, [], new());

        Locate(plan, "198.18.0.1");
        _bench.Clock.Advance(TimeSpan.FromDays(90));
        var result = Ingest(plan, ["198.18.0.2"]);

        Assert.Equal(2, _bench.Requests.Count);
        Assert.Equal(Dutch, result.Editors[0].Location);
        Assert.Equal(
            [Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(database))],
            result.Result.Locations!.Sha256
        );
        Assert.Contains("DB-IP", result.Result.Locations.Credit);
    }

    [Fact]
    public void Ip_api_gets_batches_of_public_addresses_once_and_at_its_own_pace()
    {
        // The AS112 project's range is public, and no editor's.
        string[] addresses =
        [
            "10.0.0.1",
            "192.0.2.1",
            "fe80::1",
            "2001:db8::1",
            .. Enumerable.Range(1, 150).Select(host => $"192.31.196.{host}"),
        ];
        _bench.Answer = _ =>
        {
            var reply = Bench.Ok(
                JsonSerializer.Serialize(
                    JsonSerializer
                        .Deserialize<string[]>(_bench.Requests[^1].Body)!
                        .Reverse()
                        .Select(query => new
                        {
                            query,
                            status = query.EndsWith(".7", StringComparison.Ordinal) ? "fail" : "success",
                            countryCode = "NL",
                            lat = 52.37,
                            lon = 4.9,
                        })
                )
            );
            reply.Headers.Add("X-Rl", "0");
            reply.Headers.Add("X-Ttl", "41");
            return reply;
        };

        var found = Locate(new(Provider.IpApi, [], new()), addresses);
        Locate(new(Provider.IpApi, [], new()), addresses);

        Assert.Equal(
            addresses[4..].Chunk(100),
            _bench.Requests.Select(request => JsonSerializer.Deserialize<string[]>(request.Body))
        );
        Assert.Equal((149, null), (found.Count(location => location == Dutch), found[10]));
        Assert.InRange((_bench.Requests[1].Time - _bench.Requests[0].Time).TotalSeconds, 41, 42);
    }

    [Fact]
    public void Recorded_replies_of_ip_api_are_read()
    {
        var reply = JsonElement.Parse(File.ReadAllText(Parts.Data("ip-api/batch_simple_with_part_err.json")));
        Assert.Equal(
            reply
                .Items()
                .Where(answer => answer.Text("status") == "success")
                .Select(answer => answer.Text("countryCode")),
            IpApi.Answers(reply).Values.OfType<Location>().Select(location => location.Country)
        );
    }

    private Loaded Ingest(GeolocationPlan plan, string[] addresses) =>
        _bench.Ingest(
            new IngestPlan(
                [
                    Bench.From(
                        _bench.Files.Write(
                            "e.csv",
                            "title,revid,user\n"
                                + string.Concat(addresses.Select((address, at) => $"A,{at + 1},{address}\n"))
                        )
                    ),
                ],
                default
            )
            {
                Geolocation = plan,
            }
        );

    private List<Location?> Locate(GeolocationPlan plan, params string[] addresses) =>
        [.. Ingest(plan, addresses).Editors.Select(editor => editor.Location)];
}
