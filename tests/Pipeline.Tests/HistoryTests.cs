using System.Text.Json;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Pipeline.Tests;

/// <summary>What a run makes of the times of edits, and what it says of them.</summary>
public sealed class HistoryTests : IDisposable
{
    private readonly Tool _tool = new();

    private JsonElement Structure => _tool.Files.Json("out/fits/fit.json").GetProperty("structure");

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void The_real_histories_reach_their_floor_from_their_edits()
    {
        double Score(string folder)
        {
            var labels = NetworkFile.Read(folder).Pages.ToDictionary(page => $"en:{page.Id}", page => page.Label);
            var network = Built($"{folder}/edits.csv.gz");
            List<string?> names = [.. labels.Values.Distinct()];
            Contingency table = new();
            foreach (var (page, community) in network.Pages.Zip(BlockModel.Fit(network).Labels[0]))
            {
                if (labels[page.Id] is { } label)
                {
                    table.Add(names.IndexOf(label), community);
                }
            }

            return table.Ami();
        }

        Assert.InRange(Directory.GetDirectories(Parts.Data("histories")).Average(Score), 0.55, 1);
    }

    [Theory]
    [InlineData("whole-wikis/irish-legislators.csv.gz")]
    [InlineData("whole-wikis/shamanking.csv")]
    [InlineData("histories/cakephp/edits.csv.gz")]
    [InlineData("histories/indieweb/edits.csv.gz")]
    public void A_real_wiki_is_beyond_time_at_every_seed(string file)
    {
        var network = Built(Parts.Data(file));

        Assert.All(Enumerable.Range(1, 5), seed =>
        {
            var fit = BlockModel.Fit(network, new() { Seed = seed });
            Assert.Equal((true, true), (fit.K > 1, fit.Structure!.BeyondTime));
            Assert.InRange(fit.Structure.TimeShare!.Value, 0.15, 0.6);
        });
    }

    [Theory]
    [InlineData(1, "The communities show only the passing of time. ", "eras and not topics")]
    [InlineData(3, "The communities are real. They are beyond both chance and the passing of time", "one sitting")]
    public void One_verdict_stands_in_the_terminal_the_report_and_the_methods(int topics, string verdict, string also)
    {
        // Each user and page is active for two years.
        TopicWiki wiki = new((year, node) => (node / topics % 6) - year + 2010 is 0 or 1 ? node % topics : -1);

        var said = _tool.RunRecipe(wiki.Recipe(_tool.Files)).Succeeded().Output;

        Assert.StartsWith(verdict, said);
        Assert.Equal(topics > 1, Structure.GetProperty("beyond_time").GetBoolean());
        var methods = _tool.Files.Read("out/report/methods.txt");
        Assert.Contains(said.Split('\n')[0], methods);
        Assert.Contains(also, methods);
        Assert.Contains(verdict.Split('.')[0], _tool.Files.Read("out/report/index.html").Split("How far to trust")[0]);
    }

    [Fact]
    public void The_network_s_folder_gives_the_run_s_answer_and_without_its_timing_says_what_was_not_tested()
    {
        _tool.RunRecipe(new TopicWiki((_, node) => node % 3) { Edits = 30 }.Recipe(_tool.Files)).Succeeded();

        _tool.Run("fit @out/network --no-report --out @fit").Succeeded();

        Assert.Equal(_tool.Files.Read("out/fits/communities.csv"), _tool.Files.Read("fit/communities.csv"));
        Assert.StartsWith("page,user,weight\n", _tool.Files.Read("out/network/edges.csv"));
        Assert.All(
            File.ReadLines(_tool.Files["out/network/timing.csv"]).Skip(1),
            line => Assert.Matches(@"^en:Page \d+,\d+,\d\d?,\d\d?,(\d{1,3} ?)*$", line)
        );
        File.Delete(_tool.Files["out/network/timing.csv"]);
        var said = _tool.Run("fit @out/network --no-report --out @fit").Succeeded().Output;
        Assert.Contains("could not be tested, since the edges have no times", said);
        var structure = _tool.Files.Json("fit/fit.json").GetProperty("structure");
        Assert.Equal(JsonValueKind.Null, structure.GetProperty("time_share").ValueKind);
    }

    private Network Built(string file)
    {
        var recipe = $"[[source]]\nwiki = 'en'\nfiles = ['{file}']\n[graph]\neditors = 'all'\n";
        _tool.RunRecipe(recipe, flags: "--until graph").Succeeded();
        return NetworkFile.Read(_tool.Files["out/network"]);
    }
}
