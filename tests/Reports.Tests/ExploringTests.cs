using System.Text.Json;
using System.Xml.Linq;
using MbiSbm.Analysis;
using MbiSbm.Model;

namespace MbiSbm.Reports.Tests;

public sealed class ExploringTests : IDisposable
{
    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void A_typical_page_is_not_the_busiest_and_a_bridge_has_users_of_both()
    {
        string Edges(string page, int from, int to) =>
            string.Concat(Enumerable.Range(from, to - from + 1).Select(user => $"{page},{user}\n"));
        var fitted = _files.Fitted(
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
        var fitted = _files.Fitted(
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
    public void The_gexf_has_the_reports_colours_and_places_for_every_node()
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
        XNamespace viz = "http://www.gexf.net/1.2draft/viz";
        var nodes = XDocument
            .Load(_files["net.gexf"])
            .Descendants(viz + "position")
            .Select(point => point.Parent!)
            .ToArray();

        Assert.Equal(1200, nodes.Length);
        Assert.Equal(
            fitted.Communities.SelectMany(side => side).Select(community => community == 0 ? 0 : 230),
            nodes.Select(node => (int)node.Element(viz + "color")!.Attribute("r")!)
        );
        Assert.Distinct(nodes.Select(node => node.Element(viz + "position")!.ToString()));
        var places = nodes
            .Select(node => node.Element(viz + "position")!)
            .Select(at => new System.Numerics.Complex((double)at.Attribute("x")!, (double)at.Attribute("y")!))
            .Zip(fitted.Communities.SelectMany(side => side))
            .ToLookup(node => node.Second, node => node.First);
        var centres = places.Select(disc => disc.Aggregate((a, b) => a + b) / disc.Count()).ToArray();
        var radii = places.Zip(centres, (disc, centre) => disc.Max(place => (place - centre).Magnitude));
        Assert.InRange(radii.Sum() / (centres[0] - centres[1]).Magnitude, 0.9, 1.01);
    }
}
