namespace MbiSbm.Pipeline.Tests;

public sealed class ExplainingTests : IDisposable
{
    private static readonly TopicWiki Topics = new((_, node) => node % 3) { Years = 1 };
    private readonly Tool _tool = new();

    [Fact]
    public void Age_is_said_to_go_with_the_aviation_accidents_and_no_setting_is_advised()
    {
        var table = Parts.Data("tables/aviation-accidents.csv");
        var run =
            _tool.RunRecipe($"[[source]]\nwiki = 'en'\nfiles = ['{table}']\n[graph]\neditors = 'all'\n").Succeeded();
        var row = File.ReadLines(_tool.Files["out/fits/explanations.csv"]).Single(
            line => line.StartsWith("page,first_edit,", StringComparison.Ordinal)
        );

        Assert.InRange(double.Parse(row.Split(',')[2]) - double.Parse(row.Split(',')[3]), 0.2, 1);
        Assert.Contains("age goes with them most", _tool.Files.Read("out/report/index.html").Split("</header>")[0]);
        Assert.DoesNotContain("[slices]", run.Error);
    }

    [Fact]
    public void Topics_are_put_down_to_no_plain_attribute_and_the_report_can_go_into_a_paper()
    {
        var run = _tool.RunRecipe(Topics.Recipe(_tool.Files)).Succeeded();
        string[] Start(string file) =>
            [
                .. File.ReadLines(_tool.Files[$"out/fits/{file}.csv"])
                .Select(line => string.Join(',', line.Split(',')[..3])),
            ];

        Assert.DoesNotContain("goes with them most", run.Output);
        Assert.DoesNotContain("warning", run.Error);
        Assert.All(
            _tool.Files.Json("out/fits/fit.json").GetProperty("names").EnumerateArray(),
            name => Assert.StartsWith("around Page ", name.GetString())
        );
        Assert.Equal(Start("communities"), Start("nodes"));
        Assert.Contains("2,880 edits of 180 pages", _tool.Files.Read("out/report/methods.txt"));
        Assert.Contains("@article", _tool.Files.Read("out/report/references.bib"));
        Assert.DoesNotMatch(@"Editor\d", string.Concat(Shared().Select(File.ReadAllText)));
        Assert.Contains(
            "Pages of community",
            Child.Run(Parts.Program("pdftotext"), _tool.Files["out/report/figures/rates.pdf"], "-").Succeeded().Output
        );
    }

    [Theory]
    [InlineData("minor = false", "no minor edits,2,2,3")]
    [InlineData("min_edits = 2", "2 edits or more on an edge,2,2,2")]
    [InlineData("max_user_pages = 2", "users of 2 pages or fewer,2,1,2")]
    public void Each_remedy_is_a_row_of_the_funnel(string key, string row)
    {
        string[] edits = ["A,X,0", "A,X,0", "B,X,0", "C,X,1", "A,Y,0", "B,Y,1", "B,Y,1"];
        _tool.Files.Write(
            "edits.csv",
            "page,user,minor,timestamp\n"
                + string.Concat(edits.Select((edit, at) => $"{edit},2020-01-0{at + 1}T00:00:00Z\n"))
        );
        _tool.RunRecipe(
            $"[[source]]\nwiki = 'en'\nfiles = ['edits.csv']\n[graph]\neditors = 'all'\ncore = 1\n{key}\n",
            flags: "--until graph"
        ).Succeeded();

        Assert.Equal(["all edits,3,2,5", row], File.ReadAllLines(_tool.Files["out/network/funnel.csv"])[1..3]);
    }

    [Fact]
    public void Names_are_shown_only_when_asked_and_only_of_accounts_that_were_not_erased()
    {
        string[] busy = ["198.18.0.7", "~2025-12345-6", "Gone", "Ann & <b Bo"];
        var more = string.Concat(
            busy.SelectMany(
                name => Enumerable.Range(0, 50).Select(at => $"Page {3 * at},{name},2010-06-01T00:00:{at:00}Z\n")
            )
        );
        var recipe = Topics.Recipe(_tool.Files, more) + "[report]\neditor_names = true\n";
        _tool.RunRecipe(recipe).Succeeded();
        Assert.Contains("Gone", _tool.Files.Read("out/report/index.html"));
        _tool.Run("forget @out --editor Gone").Succeeded();
        Assert.DoesNotContain("Gone", string.Concat(Shared().Select(File.ReadAllText)));
        _tool.RunRecipe(recipe).Succeeded();
        _tool.Run("export @out --format bundle --out @bundle").Succeeded();
        var html = _tool.Files.Read("out/report/index.html");

        Assert.Contains("Ann & <b Bo", System.Net.WebUtility.HtmlDecode(html));
        Assert.Contains("holds the names of editors", html);
        Assert.DoesNotMatch(@"198\.18|~2025|Gone|<b Bo", html);
        Assert.DoesNotMatch(@"Ann |Editor\d", string.Concat(Shared("bundle").Select(File.ReadAllText)));
    }

    public void Dispose() => _tool.Dispose();

    private IEnumerable<string> Shared(string folder = "out") =>
        Directory.EnumerateFiles(
            _tool.Files[folder],
            "*",
            SearchOption.AllDirectories
        ).Where(file => !file.Contains("store.sqlite"));
}
