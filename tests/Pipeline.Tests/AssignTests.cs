using System.Text.RegularExpressions;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Pipeline.Tests;

public sealed class AssignTests : IDisposable
{
    private readonly Tool _tool = new();

    [Theory]
    [InlineData("paper/cities", "5")]
    [InlineData("many-communities/mdn-languages", "auto")]
    [InlineData("many-communities/mdn-languages", "22")]
    public void Nodes_that_were_held_out_are_placed_about_as_well_as_the_whole_fit_places_them(string name, string k)
    {
        var whole = NetworkFile.Read(Parts.Data(name));
        int[] Kept(Side side) => [.. Enumerable.Range(0, whole.Nodes(side).Count).Where(node => node % 10 != 3)];
        NetworkFile.Write(whole.Induced(Kept(Side.Page), Kept(Side.User)), _tool.Files["most"]);
        _tool.Run($"fit @most --k {k} --no-report --out @fit").Succeeded();
        var fit = BlockModel.Fit(whole, new() { K = k == "auto" ? null : int.Parse(k) });
        var placed = SavedFit.Assign(_tool.Files["fit"], whole);
        double Score(Func<Side, int, int?> community)
        {
            Contingency table = new();
            List<string> labels = [];
            foreach (var side in Network.Sides)
            {
                for (int node = 3; node < whole.Nodes(side).Count; node += 10)
                {
                    if (whole.Nodes(side).Label(node) is { } label)
                    {
                        labels.AddRange(labels.Contains(label) ? [] : [label]);
                        table.Add(labels.IndexOf(label), (community(side, node) + 1) ?? 0);
                    }
                }
            }

            return table.Nmi();
        }

        Assert.InRange(
            Score((side, node) => placed.Community(side, node)),
            Score((side, node) => fit.Community(side, node)) - 0.05,
            1
        );
    }

    [Fact]
    public void Old_rows_stay_and_new_nodes_are_placed_at_every_level_or_nowhere()
    {
        var edges = Blocks("a", "b");
        Assign(edges, edges.Replace("b0,", "gone,") + "new,a1\nnew,a2\nnew,far\nfarther,far\nalone,stranger\n");
        var before = File.ReadAllLines(_tool.Files["fit/communities.csv"]);
        var after = File.ReadAllLines(_tool.Files["out/communities.csv"]);
        string Of(string start) =>
            after.Single(line => line.StartsWith(start + ',', StringComparison.Ordinal)).Split(',')[2];

        Assert.Empty(before.Except(after));
        Assert.Empty(
            File.ReadLines(_tool.Files["fit/levels.csv"]).Except(File.ReadLines(_tool.Files["out/levels.csv"]))
        );
        Assert.Equal(
            [Of("page,a1"), Of("page,a1"), Of("page,b1"), ""],
            new[] { "page,new", "page,farther", "page,gone", "page,alone" }.Select(Of)
        );
        Assert.Equal(
            1,
            after.Single(line => line.StartsWith("page,new,", StringComparison.Ordinal))
                .Split(',')[3..]
                .Sum(double.Parse),
            4
        );
        _tool.Run("assign @out @new.csv --out @again").Succeeded();
        _tool.Run("assign @fit @new.csv --out @fit").Ended(2);
        _tool.Run("assign @out @new.csv --out @fit").Ended(2);
    }

    [Theory]
    [InlineData("own", true)]
    [InlineData("mixed", true)]
    [InlineData("alike", false)]
    public void New_nodes_that_fit_much_worse_call_for_a_refit(string kind, bool warns)
    {
        var added = kind == "own"
            ? Blocks("c")["page,user\n".Length..] + "c0,a0\n"
            : string.Concat(
                Enumerable.Range(0, 80).Select(
                    at => $"n{at / 8},{(kind == "mixed" && at % 2 == 0 ? "b" : "a")}{at % 8}\n"
                )
            );

        Assert.Equal(warns, Assign(Blocks("a", "b"), Blocks("a", "b") + added).Error.Contains("refit is due"));
    }

    [Theory]
    [InlineData(",[ab]")]
    [InlineData(",[ab](?=[0-3])")]
    public void Old_edges_that_disagree_with_the_fit_are_refused(string swapped)
    {
        Assign(Blocks("a", "b"), Blocks("a", "b"));
        _tool.Files.Write("new.csv", Regex.Replace(Blocks("a", "b"), swapped, id => id.Value == ",a" ? ",b" : ",a"));

        Assert.Contains("old edges disagree", _tool.Run("assign @fit @new.csv --out @other").Ended(2).Error);
    }

    [Fact]
    public void Fits_without_a_page_in_common_are_compared_with_a_warning()
    {
        Assign(Blocks("a", "b"), Blocks("a", "b"));
        _tool.Files.Write("new.csv", Blocks("c", "d"));
        _tool.Run("fit @new.csv --out @other").Succeeded();

        Assert.Contains("no page in common", _tool.Run("diff @fit @other --out @diff").Succeeded().Error);
    }

    [Fact]
    public void The_users_of_two_runs_are_followed_through_their_stores()
    {
        var recipe = new TopicWiki((_, node) => node % 3) { Years = 2, Noise = 0 }.Recipe(_tool.Files);
        _tool.RunRecipe(recipe + "[window]\nto = 2010-12-31\n", "old", "--until model").Succeeded();
        _tool.RunRecipe(recipe + "[window]\nfrom = 2011-01-01\n", "new", "--until graph").Succeeded();
        _tool.Run("assign @old @new/network --out @out").Succeeded();
        _tool.Run("assign @out @new/network --out @same").Succeeded();
        Assert.Contains(
            "numbers its users as another run",
            _tool.Run("assign @out @old/network --out @other").Ended(2).Error
        );
        var communities = File.ReadLines(_tool.Files["out/communities.csv"])
            .Select(line => line.Split(','))
            .ToDictionary(row => row[1], row => row[2]);

        Assert.All(
            File.ReadLines(_tool.Files["new/network/edges.csv"]).Skip(1).Select(line => line.Split(',')),
            edge => Assert.Equal(communities[edge[0]], communities[edge[1]])
        );
    }

    [Fact]
    public void A_fit_from_before_there_were_levels_has_its_second_in_the_detail()
    {
        Assign(Blocks("a", "b"), Blocks("a", "b"));
        File.Delete(_tool.Files["fit/levels.csv"]);
        var nodes = File.ReadLines(_tool.Files["fit/communities.csv"]).Skip(1).Select(line => line.Split(','));
        _tool.Files.Write(
            "fit/detail.csv",
            "side,id,subcommunity,stability\n"
                + string.Concat(nodes.Select(row => $"{row[0]},{row[1]},{(row[1][0] == 'a' ? 7 : 9)},1\n"))
        );
        _tool.Files.Write("new.csv", Blocks("a", "b") + "new,b1\n");
        _tool.Run("assign @fit @new.csv --out @out").Succeeded();

        Assert.Contains("page,new,2,9,", _tool.Files.Read("out/placed.csv"));
    }

    [Fact]
    public void A_node_without_edges_is_placed_by_its_covariates()
    {
        NodeSet Nodes(int count) =>
            new(Enumerable.Range(0, count).Select(at => new Node($"{at}") { Location = new(at % 2 * 40, at % 7) }));
        Edge[] edges =
            [
                .. Enumerable.Range(0, 400)
                .Select(at => new Edge(at / 20, at % 20))
                .Where(edge => edge.Page % 2 == edge.User % 2),
            ];
        int[] Known(int count) => [.. Enumerable.Range(0, count).Select(at => at < 20 ? at % 2 : -1)];
        int?[] Placed(Covariates covariates)
        {
            var placement =
                Placement.Among(new(Nodes(20), Nodes(22), edges), [[Known(20), Known(22)]], covariates, default);
            return [placement.Community(Side.User, 20), placement.Community(Side.User, 21)];
        }

        Assert.Equal([0, 1], Placed(Covariates.Users));
        Assert.Equal([null, null], Placed(Covariates.Pages));
    }

    public void Dispose() => _tool.Dispose();

    private static string Blocks(params string[] names) =>
        "page,user\n"
            + string.Concat(
                names.SelectMany(name => Enumerable.Range(0, 144).Select(at => $"{name}{at / 12},{name}{at % 12}\n"))
            );

    private Outcome Assign(string old, string all)
    {
        _tool.Files.Write("old.csv", old);
        _tool.Files.Write("new.csv", all);
        _tool.Run("fit @old.csv --k auto --no-report --out @fit").Succeeded();
        return _tool.Run("assign @fit @new.csv --out @out").Succeeded();
    }
}
