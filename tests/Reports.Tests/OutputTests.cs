using System.Xml.Linq;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Reports.Tests;

public sealed class OutputTests : IDisposable
{
    private const string Awkward = "=1</script>&%_#|\\";

    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Text_stays_text_in_every_table_format()
    {
        TableFiles.Write(
            new(
                "t",
                "",
                ["Page", "N"],
                [
                    [Awkward, 1234],
                ]
            ),
            _files.Root
        );

        Assert.Equal("Page,N\n'=1</script>&%_#|\\,1234\n", _files.Read("t.csv"));
        Assert.EndsWith(@"| =1&lt;/script&gt;&amp;%\_\#\|\\ | 1,234 |" + "\n", _files.Read("t.md"));
        Assert.Contains(
            @"=1\textless{}/script\textgreater{}\&\%\_\#\textbar{}\textbackslash{} & 1,234 \\",
            _files.Read("t.tex")
        );
    }

    [Fact]
    public void Text_stays_text_in_the_page_and_its_figures_and_no_user_is_named()
    {
        var fitted = Fitted();
        Report.Write(
            new(Awkward)
            {
                Network = fitted.Network,
                Fit = fitted,
                Listing = Awkward,
            },
            _files["report"]
        );

        var page = _files.Read("report/index.html");
        Assert.Equal(page.AsSpan().Count("<script"), page.AsSpan().Count("</script>"));
        Assert.DoesNotContain("javascript:", page);
        Assert.Contains("1&lt;/script&gt;&amp;%_#|\\東京", page);
        Assert.Contains(
            XDocument.Load(_files["report/figures/confusion.svg"]).Descendants(),
            element => element.Value == "</script>&%_#"
        );
        Assert.All(
            Directory.GetFiles(_files["report/figures"], "*.svg"),
            svg => Assert.True(XDocument.Load(svg).Root!.HasElements && File.Exists(svg[..^3] + "csv"))
        );
        Assert.All(
            Directory.GetFiles(_files["report"], "*", SearchOption.AllDirectories),
            file => Assert.DoesNotContain("198.18.", File.ReadAllText(file))
        );
    }

    [Fact]
    public void A_community_has_one_colour_in_every_figure()
    {
        var fitted = Fitted();
        Assert.All(
            [
                MapFigure.Of(fitted, ["a", "b"])!,
                MatrixFigures.Adjacency(fitted, ["a", "b"]),
                MatrixFigures.Confusion(new(fitted), 2),
            ],
            figure =>
                Assert.Equal(
                    [true, true, false],
                    new[] { "0,114,178|#0072B2", "230,159,0|#E69F00", "0,158,115|#009E73" }.Select(colour =>
                        colour.Split('|').Any(figure.Svg.Contains)
                    )
                )
        );
    }

    [Fact]
    public void A_fit_reads_back_as_it_was_written()
    {
        var fitted = Fitted();
        var read = FitFolder.Read(fitted.Network, _files.Root);

        Assert.StartsWith("side,id,community,p_1,p_2\npage,", _files.Read("communities.csv"));
        Assert.Equal(fitted.Communities, read.Communities);
        Assert.Equal(fitted.Summary.MatchedNmi, _files.Json("fit.json").GetProperty("matched_nmi").GetDouble());
        Assert.All(fitted.Confidence[1].Zip(read.Confidence[1]), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
    }

    [Fact]
    public void The_report_of_a_million_edges_is_under_5_mb()
    {
        var drawn = Simulation.Draw(
            new()
            {
                Pages = 50_000,
                Users = 200_000,
                AverageDegree = 8.1,
                ParetoShape = 2,
            }
        );
        Random random = new(1);
        NodeSet Placed(NodeSet nodes) =>
            new(
                nodes.Select(node => node with { Location = new(random.Next(-80, 80), random.Next(-180, 180)) }),
                nodes.FeatureNames
            );
        var fitted = FittedNetwork.Of(drawn, BlockModel.Fit(drawn, new() { K = 10 }), default) with
        {
            Network = new(Placed(drawn.Pages), Placed(drawn.Users), drawn.Edges),
        };

        Report.Write(new("large") { Network = fitted.Network, Fit = fitted }, _files.Root);

        Assert.True(drawn.EdgeCount > 950_000);
        Assert.InRange(new FileInfo(_files["index.html"]).Length, 1, 5_000_000);
        Assert.Contains("class=\"explorer", _files.Read("index.html"));
    }

    [Fact]
    public void Networkx_and_scipy_read_the_exports()
    {
        var python = Parts.Python("networkx, scipy");
        var fitted = Fitted();
        GraphExport export = new(fitted.Network, fitted);
        export.GraphMl(_files["a.graphml"]);
        export.Gexf(_files["a.gexf"]);
        export.MatrixMarket(_files["a.mtx"]);

        var said = Child
            .Run(
                python,
                "-X",
                "utf8",
                "-c",
                """
                import sys, networkx, scipy.io
                for graph in networkx.read_graphml(sys.argv[1] + ".graphml"), networkx.read_gexf(sys.argv[1] + ".gexf"):
                    page, user = graph.nodes["p1"], graph.nodes["u1"]
                    print(len(graph), graph.size(), page["name"], page["community"] - 1, user["lat"], user["x_1"])
                matrix = scipy.io.mmread(sys.argv[1] + ".mtx")
                print(*matrix.shape, matrix.nnz)
                """,
                _files["a"]
            )
            .Succeeded()
            .Output;

        var network = fitted.Network;
        var line =
            $"80 {network.EdgeCount} {network.Pages[0].Id} {fitted.Communities[0][0]} 1.5 "
            + $"{network.Users[0].Features[0]}\n";
        Assert.Equal($"{line}{line}20 60 {network.EdgeCount}\n", said);
    }

    [Fact]
    public void Failed_fits_of_a_study_are_shown()
    {
        StudyPoint[] points = [new("bp", "none", 0.1, 1, 20, 20), new("bp", "none", 1, 5, 20, 0)];
        StudyResult study = new("subsample", "", "NMI", points);

        Assert.Contains("20 of 40 fits failed", Findings.Of(new("x") { Studies = [study] })[0]);
    }

    private FittedNetwork Fitted()
    {
        var drawn = Simulation.Draw(
            new()
            {
                Pages = 20,
                Users = 60,
                K = 2,
            }
        );
        static string Label(Node node) => node.Label == "1" ? "</script>&%_#" : "a^{b}\u0001";
        Network network = new(
            new(
                drawn.Pages.Select(page =>
                    page with
                    {
                        Id = $"{Awkward}東京{page.Id}",
                        Label = Label(page),
                        Url = "javascript:alert(1)",
                    }
                ),
                drawn.Pages.FeatureNames
            ),
            new(
                drawn.Users.Select(
                    (user, at) => user with { Id = $"198.18.0.{at}", Label = Label(user), Location = new(1.5, at) }
                ),
                drawn.Users.FeatureNames
            ),
            drawn.Edges
        );
        var timed = TimedFit.Of(network, new() { K = 2 }, TimeProvider.System, default);
        var fitted = FittedNetwork.Of(timed, refits: true, [], default).Worded(timed.Fit);
        FitFolder.Write(fitted, timed.Fit, _files.Root);
        return fitted;
    }
}
