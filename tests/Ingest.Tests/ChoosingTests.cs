using System.Text.Json;

namespace MbiSbm.Ingest.Tests;

/// <summary>Choosing and fetching pages, against replies in the services' documented forms.</summary>
public sealed class ChoosingTests : IDisposable
{
    private const string Empty = """{"batchcomplete":true}""";

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Titles_are_followed_by_name_and_the_selection_is_kept_until_asked_again()
    {
        _bench.Answer = request =>
            Bench.Ok(
                Bench.Argument(request, "titles") is null
                    ? History.Reply([new(7, "西藏", 1, History.Start, "A")])
                    : """
                    {"query":{"converted":[{"from":"圖伯特","to":"图伯特"}],"interwiki":[{"title":"De:X","iw":"de"}],
                    "redirects":[{"from":"图伯特","to":"西藏"},{"from":"Loop","to":"Loop"}],
                    "pages":[{"ns":0,"title":"Gone","missing":true},{"title":"[","invalid":true},
                    {"pageid":7,"ns":0,"title":"西藏"}]}}
                    """
            );
        IngestPlan plan = new(
            [Live(new PageChoice.TitleList(["圖伯特", "西藏", "gone", "[", "de:X", "Loop"]))],
            new(0, 1_500_000_000)
        );

        var result = _bench.Ingest(plan);
        _bench.Ingest(plan);

        Assert.Equal("西藏", Assert.Single(result.Pages).Title);
        Assert.Equal(["Gone", "[", "De:X", "Loop"], result.Result.Missing.Select(page => page.Title));
        Assert.Equal(2, _bench.Requests.Count);
        _bench.Ingest(plan, reselect: true);
        Assert.NotNull(Bench.Argument(Assert.Single(_bench.Requests[2..]).Message, "titles"));
    }

    [Fact]
    public void A_page_that_fails_or_never_ends_is_named_and_the_rest_go_on()
    {
        _bench.Answer = request =>
            Bench.Ok(
                Bench.Argument(request, "pageids") switch
                {
                    null => Pages("A", "B", "C"),
                    "1" => """{"error":{"code":"internal_api_error_DBQueryError"}}""",
                    "2" => History.Reply([], next: "again"),
                    _ => History.Reply([new(3, "C", 1, History.Start, "A")]),
                }
            );

        var result = _bench.Ingest(Live(new PageChoice.TitleList(["A", "B", "C"])));

        Assert.Equal(["A", "B"], result.Result.Failed.Select(page => page.Title));
        Assert.Contains("do not end", result.Result.Failed[1].Cause);
        Assert.Equal("C", Assert.Single(result.Pages).Title);
    }

    [Fact]
    public void Top_pages_tolerate_missing_months_and_null_titles()
    {
        _bench.Answer = request =>
            request.RequestUri!.AbsolutePath.Split("/content/") switch
            {
                [_, "2016/01/all-days"] => Bench.Ok(
                    """
                    {"items":[{"results":[{"top":[{"page_title":null,"rank":1},{"page_title":"A_a","rank":2},
                    {"page_title":"B","rank":3}]}]}]}
                    """
                ),
                [_, "2016/02/all-days"] => Bench.Ok("""{"items":[{"results":[]}]}"""),
                [_, _] => new(System.Net.HttpStatusCode.NotFound),
                _ => Bench.Ok(Bench.Argument(request, "titles") is { } titles ? Pages(titles.Split('|')) : Empty),
            };

        Assert.Equal(
            ["A a"],
            Chosen(Live(new PageChoice.TopEdited(["2016-01", "2016-02", "2016-03"], 1, "anonymous")))
                .Select(page => page.Title)
        );
        Assert.Contains("/top-by-edits/en.wikipedia/anonymous/", _bench.Requests[0].Message.RequestUri!.AbsolutePath);
    }

    [Fact]
    public void Geodata_is_paged_and_other_globes_are_dropped()
    {
        _bench.Answer = request =>
            Bench.Ok(
                (Bench.Argument(request, "colimit"), Bench.Argument(request, "cocontinue")) switch
                {
                    ("max", null) => """
                    {"continue":{"cocontinue":"2"},"query":{"pages":[
                    {"pageid":1,"coordinates":[{"lat":1,"lon":2,"globe":"earth"}]},{"pageid":2}]}}
                    """,
                    ("max", _) => """
                    {"query":{"pages":[{"pageid":1},{"pageid":2,"coordinates":[{"lat":3,"lon":4,"globe":"earth"}]},
                    {"pageid":3,"coordinates":[{"lat":5,"lon":6,"globe":"moon"}]}]}}
                    """,
                    _ => Pages("A", "B", "C"),
                }
            );

        var pages = Chosen(
            Live(new PageChoice.TitleList(["A", "B", "C"])) with
            {
                Coordinates = CoordinateSource.Geodata,
            }
        );

        Assert.Equal([new(1, 2), new(3, 4), null], pages.Select(page => page.Place));
    }

    [Fact]
    public void Cities_are_capped_by_population_and_placed_longitude_first()
    {
        static object Row(string title, string point, string population) =>
            new
            {
                title = new { value = title },
                point = new { value = point },
                population = new { value = population },
            };
        object[] rows =
        [
            Row("A", "Point(139.7 35.7)", "900"),
            Row("B", "POINT(10 20)", "50"),
            Row("B", "POINT(10 20)", "800"),
            Row("C", "Point(0 0)", "700"),
        ];
        _bench.Answer = request =>
            Bench.Ok(
                Bench.Argument(request, "query") is null
                    ? Pages("A", "B")
                    : JsonSerializer.Serialize(new { results = new { bindings = rows } })
            );

        var pages = Chosen(
            Live(new PageChoice.Cities("JP", 100, 2, ["Q515"])) with
            {
                Coordinates = CoordinateSource.Wikidata,
            }
        );

        Assert.Equal(
            [("A", new Place(35.7, 139.7)), ("B", new(20, 10))],
            pages.Select(page => (page.Title, page.Place))
        );
        Assert.Null(Wikidata.Point("<http://www.wikidata.org/entity/Q405> Point(1 2)"));
    }

    [Fact]
    public void Any_page_can_take_its_place_from_wikidata()
    {
        _bench.Answer = request =>
            Bench.Ok(
                Bench.Argument(request, "query")?.Contains("wd:Q9") == true
                    ? """
                    {"results":{"bindings":[
                    {"item":{"value":"http://www.wikidata.org/entity/Q9"},"point":{"value":"Point(2 1)"}}]}}
                    """
                : Bench.Argument(request, "ppprop") is null ? Pages("A", "B")
                : """{"query":{"pages":[{"pageid":1,"pageprops":{"wikibase_item":"Q9"}},{"pageid":2}]}}"""
            );

        var pages = Chosen(Live(new PageChoice.TitleList(["A", "B"])) with { Coordinates = CoordinateSource.Wikidata });

        Assert.Equal([new(1, 2), null], pages.Select(page => page.Place));
    }

    [Fact]
    public void The_points_of_a_real_wikidata_reply_lie_in_europe()
    {
        var points = JsonElement
            .Parse(File.ReadAllText(Parts.Data("wikidata/eu-cities.json")))
            .At("results", "bindings")
            .Items()
            .SelectMany(row => row.Items())
            .Select(cell => Wikidata.Point(cell.Text("value")))
            .OfType<Place>()
            .ToArray();
        Assert.InRange(points.Average(point => point.Latitude), 40, 60);
        Assert.InRange(points.Average(point => point.Longitude), 0, 25);
    }

    [Fact]
    public void A_flagged_bot_is_a_bot_whatever_its_name()
    {
        _bench.Answer = request =>
            Bench.Ok(
                Bench.Argument(request, "augroup") == "bot" ? """{"query":{"allusers":[{"name":"Example helper"}]}}"""
                : Bench.Argument(request, "titles") is null
                    ? History.Reply([new(1, "A", 1, History.Start, "Example helper")])
                : Pages("A")
            );
        var result = _bench.Ingest(
            new IngestPlan([Live(new PageChoice.TitleList(["A"]))], default) { KeepsAccounts = true }
        );
        Assert.Equal(EditorKind.Bot, Assert.Single(result.Editors).Kind);
    }

    [Fact]
    public void A_page_that_was_deleted_after_it_was_chosen_is_missing()
    {
        _bench.Answer = request =>
            Bench.Ok(
                Bench.Argument(request, "titles") is null
                    ? """{"query":{"pages":[{"pageid":1,"missing":true}]}}"""
                    : Pages("A")
            );
        var source = Live(new PageChoice.TitleList(["A"]));

        _bench.Ingest(source, new(0, 1_500_000_000));

        Assert.Equal([("en", "A")], _bench.Ingest(source, new(0, 1_500_000_000)).Result.Missing);
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData(1_500_000_000L, 1)]
    public void Offline_does_without_the_newest_edits_but_not_without_years(long? fetchedTo, int failed)
    {
        _bench.Answer = request => Bench.Ok(Bench.Argument(request, "titles") is null ? Empty : Pages("A"));
        var source = Live(new PageChoice.TitleList(["A"]));
        _bench.Ingest(source, new(0, fetchedTo));
        using Bench offline = new() { Options = new() { Offline = true } };
        File.Copy(_bench.Files["store.sqlite"], offline.Files["store.sqlite"]);
        offline.Clock.Advance(TimeSpan.FromDays(30));

        Assert.Equal(failed, offline.Ingest(source).Result.Failed.Count);
        Assert.Equal(1 - failed, offline.Warnings.Count(warning => warning.Contains("end at 2026-11-30T23:59:00Z")));
    }

    [Fact]
    public void Pruning_drops_a_live_wikis_edits_before_the_window_and_a_wider_one_fetches_them_again()
    {
        Edit[] edits =
        [
            .. Enumerable.Range(1, 10).Select(day => new Edit(1, "A", day, History.Start.AddDays(day), "B")),
        ];
        bool Asked(HttpRequestMessage request, Edit edit) =>
            string.CompareOrdinal(Bench.Argument(request, "rvstart"), edit.Stamp) <= 0
            && string.CompareOrdinal(edit.Stamp, Bench.Argument(request, "rvend")) <= 0;
        _bench.Answer = request =>
            Bench.Ok(
                Bench.Argument(request, "titles") is null
                    ? History.Reply(edits.Where(edit => Asked(request, edit)))
                    : Pages("A")
            );
        var (source, end) = (Live(new PageChoice.TitleList(["A"])), 1_500_000_000L);
        _bench.Ingest(source, new(0, end));
        var late = _bench.Ingest(source, new(new DateTimeOffset(edits[7].Time).ToUnixTimeSeconds(), end));

        using (Store store = new(_bench.Files["store.sqlite"]))
        {
            Pruner.Prune(store, [late.Scope]);
            Assert.Equal(3, Dapper.SqlMapper.ExecuteScalar<int>(store.Sql, "SELECT count(*) FROM revisions"));
        }

        Assert.Equal(10, _bench.Ingest(source, new(0, end)).Revisions);
    }

    [Fact]
    public void An_open_window_reads_the_same_after_later_runs_have_added_edits()
    {
        var id = 0;
        _bench.Answer = request =>
            Bench.Ok(
                Bench.Argument(request, "titles") is null
                    ? History.Reply([new(1, "A", ++id, _bench.Clock.GetUtcNow().UtcDateTime.AddHours(-1), "B")])
                    : Pages("A")
            );
        var source = Live(new PageChoice.TitleList(["A"]));
        var first = _bench.Ingest(source);
        _bench.Clock.Advance(TimeSpan.FromDays(1));

        Assert.Equal(2, _bench.Ingest(source).Revisions);
        using Store store = new(_bench.Files["store.sqlite"]);
        Assert.Equal(1, DatasetReader.Read(store, first.Scope, _bench.Files["again"], default).Summary.Revisions.Sum());
    }

    private static Source Live(PageChoice choice) => new(Bench.English) { Choice = choice };

    private static string Pages(params string[] titles) =>
        JsonSerializer.Serialize(
            new
            {
                query = new
                {
                    pages = titles.Select(
                        (title, index) =>
                            new
                            {
                                pageid = index + 1,
                                ns = 0,
                                title,
                            }
                    ),
                },
            }
        );

    private IReadOnlyList<ChosenPage> Chosen(Source source)
    {
        var key = _bench.Ingest(source).Scope.Sources[0].Selection!;
        using Store store = new(_bench.Files["store.sqlite"]);
        return store.Note<Selection>(key)!.Pages;
    }
}
