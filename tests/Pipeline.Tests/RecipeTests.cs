using System.Text.RegularExpressions;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline.Tests;

public sealed class RecipeTests : IDisposable
{
    private const string Source = "[[source]]\nwiki = \"nl\"\ntitles = [\"A\"]\n";

    private readonly Tool _tool = new() { Clock = new SkippingClock() };

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData(Source + "lable = \"x\"", "line 4: `lable` is not a key of [source]. The nearest is `label`.")]
    [InlineData(Source + "seed = 2", "It belongs above the first table.")]
    [InlineData(Source + "[modle]", "line 4: `modle` is not a key. The nearest is `model`.")]
    [InlineData(Source + "[model]\nmethod = \"pb\"", "line 5: `method` cannot be \"pb\". Choose from bp,")]
    [InlineData(Source + "[model]\nk = 70000", "`k` must be a whole number from 1 to 65535.")]
    [InlineData(Source + "category = \"B\"", "`category` cannot stand beside `titles`")]
    [InlineData(Source + "history = \"html\"", "robots.txt")]
    [InlineData(Source + "files = [\"none/*.csv\"]", "matches no file")]
    [InlineData(Source + "api = \"https://me:secret@wiki.test/\"", "without a user, password")]
    [InlineData(Source + "api = \"https://wiki.test/api.php?API_key=x\"", "key or token")]
    [InlineData(Source + "[window]\nfrom = 2017-01-01\nto = 2016-01-01", "`to` is before `from`")]
    [InlineData(Source + "[window]\nfrom = \"01/02/2016\"", "must be a date such as")]
    [InlineData(Source + "[labels]\nen = [\"UK\"]", "whose code is GB")]
    [InlineData(Source + "[labels]\na = [\"BE\"]\nb = [\"be\"]", "lists BE, which `a` has already")]
    [InlineData("name = \"x\"", "needs a [[source]]")]
    [InlineData("name = ", "line 1: this is not valid TOML")]
    [InlineData("name = \"C:\\", "line 1: this is not valid TOML")]
    public void A_wrong_recipe_names_the_line_and_the_way_on(string text, string message) =>
        Assert.Contains(message, _tool.RunRecipe(text).Ended(2).Error);

    [Fact]
    public void A_recipe_saved_on_windows_reads_like_the_clean_one()
    {
        _tool.Files.Write("data/nl/table.csv", "");
        var clean = Read(
            """
            [window]
            to = 2016-10-31
            [[source]]
            wiki = "nl"
            files = ["data/nl/table.csv"]
            [geolocation]
            ranges = "data/nl/table.csv"
            [labels]
            nl = ["NL"]
            """
        );
        var saved = Read(
            "\uFEFF"
                + """
                [window]
                to = "2016-10-31"
                [[source]]
                wiki = "NL"
                files = ["data\nl\table.csv", "data\\nl\\*.csv"]
                [geolocation]
                ranges = 'data\nl\table.csv'
                [labels]
                nl = "nl"
                """.ReplaceLineEndings("\r\n")
        );

        Assert.Equal(Hashes.Of(clean.Ingest, clean.Analysis), Hashes.Of(saved.Ingest, saved.Analysis));
        Assert.Equal("2016-10-31T23:59:59Z", Window.Format(saved.Ingest!.Window.To!.Value));
    }

    [Fact]
    public void Labels_by_language_follow_the_sources_and_can_be_overridden()
    {
        static string Labelled(string label) => $"{Source}label = \"{label}\"\n";
        var recipe = Read($"{Labelled("zh")}{Labelled("ko")}[labels]\nby = \"language\"\nko = [\"KR\", \"HK\"]");

        Assert.Equal(
            "CN=zh HK=ko KR=ko MO=zh TW=zh",
            string.Join(' ', recipe.Analysis.Graph.Labels!.Select(pair => $"{pair.Key}={pair.Value}"))
        );
        Assert.Equal((2, Provider.DbIp), (recipe.Analysis.Model.Options.K, recipe.Ingest!.Geolocation!.Provider));
    }

    [Theory]
    [InlineData("wiki = \"ceb\"", true)]
    [InlineData("wiki = \"nl\"\napi = \"https://mirror.test/api.php\"", true)]
    [InlineData("wiki = \"lab\"\napi = \"https://lab.test/api.php\"", false)]
    public void Only_wikimedias_wikis_share_their_accounts(string keys, bool shared) =>
        Assert.Equal(shared, Read($"[[source]]\ntitles = [\"A\"]\n{keys}").Ingest!.Sources[0].Wiki.IsWikimedia);

    [Fact]
    public void A_rolling_window_ends_now_and_takes_the_months_that_the_analytics_have()
    {
        var recipe = RecipeReader.Read(Path.Combine(Parts.Repository, "config/rolling.toml"), _tool.Host());

        Assert.Equal("2026-09-02T00:00:00Z", Window.Format(recipe.Ingest!.Window.From!.Value));
        Assert.Equal(
            ["2026-09", "2026-10"],
            Assert.IsType<PageChoice.TopEdited>(recipe.Ingest.Sources[0].Choice).Months
        );
    }

    [Fact]
    public void Every_shipped_recipe_can_be_written_and_planned_without_a_trace() =>
        Assert.All(
            Directory.GetFiles(Path.Combine(Parts.Repository, "config")).Select(Path.GetFileNameWithoutExtension),
            kind =>
            {
                _tool.Run($"init {kind} --out @{kind}").Succeeded();
                Assert.Contains("exists already", _tool.Run($"init {kind} --out @{kind}").Ended(2).Error);
                Assert.Matches(
                    kind == "wikipedia" ? "no estimate.*--offline" : @"about [\d,]+ request",
                    _tool.Run($"run @{kind}/{kind}.toml --dry-run --offline --out @out").Succeeded().Output
                );
                Assert.False(Directory.Exists(_tool.Files["out"]));
            }
        );

    [Fact]
    public void The_recipe_reference_lists_exactly_the_keys_that_are_read()
    {
        var reference = File.ReadAllText(Path.Combine(Parts.Repository, "docs/recipes.md"));
        var documented = Regex
            .Split(reference, "^##+ ", RegexOptions.Multiline)
            .SelectMany(section =>
                Regex
                    .Matches(section, @"^\| `(\w+)` \|", RegexOptions.Multiline)
                    .Select(row => $"{Regex.Match(section, @"\A`\[+([\w.]+)").Groups[1]}.{row.Groups[1]}")
            );
        var tables = RecipeKeys
            .ByTable[""]
            .Where(key => RecipeKeys.ByTable.ContainsKey(key) || key == "labels")
            .Select(key => $".{key}");

        Assert.Equal(
            RecipeKeys
                .ByTable.SelectMany(table => table.Value.Select(key => $"{table.Key}.{key}"))
                .Except(tables)
                .Order(),
            documented.Order()
        );
    }

    private Recipe Read(string text) => RecipeReader.Read(_tool.Files.Write("recipe.toml", text), _tool.Host());
}
