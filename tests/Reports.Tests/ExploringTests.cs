using System.Text.Json;
using System.Xml.Linq;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Reports.Tests;

public sealed class ExploringTests : IDisposable
{
    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(52.37, 4.90, "Netherlands")]
    [InlineData(-33.87, 151.21, "Australia")]
    [InlineData(-29.5, 28.2, "Lesotho")]
    [InlineData(67.0, -177.0, "Russia")]
    [InlineData(40.71, 286.0, "United States")]
    [InlineData(-38.0, 160.0, null)]
    public void A_place_is_in_its_country(double north, double east, string? name) =>
        Assert.Equal(
            name,
            Atlas
                .CountriesOf([new("a") { Location = new(north, east) }])
                .Select(one => Atlas.Name(one.Value))
                .SingleOrDefault()
        );

    [Fact]
    public void Communities_are_named_by_labels_then_countries_then_pages_and_lie_where_their_members_do()
    {
        var fitted = Fitted(
            "page,user\na,1\na,2\nb,3\nc,4\nd,5\n",
            users: "id,label,lat,lon\n1,,-33.9,151.2\n2,,-36.8,174.7\n3,Chess,48.9,2.3\n4,Chess,35.7,139.7\n5,,,\n",
            [
                [0, 1, 2, 3],
                [0, 0, 1, 2, 3],
            ]
        );
        var communities = Community.Of(fitted);

        Assert.Equal(
            ["Australia and New Zealand", "Chess · France", "Chess · Japan", "around d"],
            CommunityNames.Of(fitted, communities)
        );
        Assert.Equal(new GeoPoint(-33.9, 151.2).Longitude, communities[0].Centre!.Value.Longitude, 6);
    }

    [Fact]
    public void A_typical_page_is_not_the_busiest_and_a_bridge_has_users_of_both()
    {
        string Edges(string page, int from, int to) =>
            string.Concat(Enumerable.Range(from, to - from + 1).Select(user => $"{page},{user}\n"));
        var fitted = Fitted(
            $"page,user\n{Edges("busy", 1, 20)}{Edges("pure", 1, 8)}{Edges("small", 1, 1)}{Edges("there", 11, 20)}",
            null,
            [
                [0, 0, 0, 1],
                [.. Enumerable.Range(0, 20).Select(user => user / 10)],
            ]
        );
        Report.Write(new("test") { Network = fitted.Network, Fit = fitted }, _files["report"]);

        Assert.StartsWith(
            "Community,Page,Users,From here\n1,pure,8,1\n1,busy,20,0.5\n1,small,",
            _files.Read("report/tables/typical_pages.csv")
        );
        Assert.EndsWith("there\n1,busy,20,2,0.5\n", _files.Read("report/tables/bridges.csv"));

        // 19 × 39 / (29 × 19), and so on.
        Assert.EndsWith(
            "rate\n1,1,19,1.3448\n1,2,10,0.6724\n2,1,0,0\n2,2,10,1.95\n",
            _files.Read("report/figures/rates.csv")
        );
    }

    [Fact]
    public void Neighbours_are_those_that_counting_every_pair_gives()
    {
        var network = Simulation.Draw(
            new()
            {
                Pages = 60,
                Users = 90,
                K = 2,
                AverageDegree = 6,
            }
        );
        int[] pages = [.. Enumerable.Range(0, 50).Reverse()];
        int[] Users(int position) => network.Links(Side.Page).Of(pages[position]).ToArray();

        Assert.Equal(
            pages.Select(
                (_, page) =>
                    pages
                        .Select((_, other) => (other, shared: Users(page).Intersect(Users(other)).Count()))
                        .Where(one => one.other != page && one.shared > 0)
                        .OrderByDescending(one => one.shared)
                        .Take(5)
                        .ToArray()
            ),
            Neighbours.Of(network, pages).Lists
        );
    }

    [Theory]
    [InlineData(50_000, "Список эпизодов телесериала", 50_000, 50_000)]
    [InlineData(50_100, "Page", 50_000, 50_000)]
    [InlineData(30_000, null, 10_000, 29_999)]
    public void A_large_report_stays_below_10_mb_and_says_what_it_leaves_out(
        int pages,
        string? title,
        int least,
        int most
    )
    {
        title ??= new('長', 100);
        Random random = new(1);
        var fitted = Fitted(
            "page,user\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 3 * pages)
                        .Select(edge => $"{title} {edge / 3},{(edge < 20_000 ? edge : random.Next(20_000))}\n")
                ),
            null,
            [
                [.. Enumerable.Range(0, pages).Select(page => page % 20)],
                [.. Enumerable.Range(0, 20_000).Select(user => user % 20)],
            ]
        );
        Report.Write(new("test") { Network = fitted.Network, Fit = fitted }, _files["report"]);
        var html = _files.Read("report/index.html");
        var held = JsonElement
            .Parse(html.Split("id=\"index\">")[1].Split("</script>")[0])
            .GetProperty("rows")
            .GetArrayLength();

        Assert.InRange(new FileInfo(_files["report/index.html"]).Length, 0, 10_000_000);
        Assert.InRange(held, least, most);
        Assert.Equal(held < pages, html.Contains($"holds the {held:N0} most connected of the {pages:N0} pages"));
    }

    [Fact]
    public void The_gexf_has_the_figures_colours_and_places_for_every_node()
    {
        var network = Simulation.Draw(
            new()
            {
                Pages = 300,
                Users = 900,
                K = 2,
                AverageDegree = 4,
            }
        );
        var fitted = FittedNetwork.Of(network, BlockModel.Fit(network, new() { K = 2 }), TimeSpan.Zero);
        new GraphExport(network, fitted).Gexf(_files["net.gexf"]);
        NetworkFigure.Of(fitted).Write(_files.Root);
        XNamespace viz = "http://www.gexf.net/1.2draft/viz";
        var nodes = XDocument
            .Load(_files["net.gexf"])
            .Descendants(viz + "position")
            .Select(point => point.Parent!)
            .ToArray();

        Assert.Equal(1200, nodes.Length);
        Assert.All(
            File.ReadLines(_files["network.csv"]).Select(line => line.Split(',')).Where(row => row[0] == "page"),
            row =>
            {
                var node = nodes.First(node => (string?)node.Attribute("label") == row[5]);
                Assert.Equal(1000 * double.Parse(row[3]), (double)node.Element(viz + "position")!.Attribute("x")!, 0.6);
                Assert.Equal(row[1] == "1" ? 0 : 230, (int)node.Element(viz + "color")!.Attribute("r")!);
            }
        );
    }

    private FittedNetwork Fitted(string edges, string? users, int[][] communities)
    {
        _files.Write("net/edges.csv", edges);
        _files.Write("net/users.csv", users ?? "id\n");
        return new(
            NetworkFile.Read(_files["net"]),
            new(communities[0].Max() + 1, Method.Bp, Covariates.None, true, 1, 0),
            communities,
            [.. communities.Select(side => side.Select(_ => 0.987).ToArray())]
        );
    }
}
