using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline.Tests;

/// <summary>The files and the words of a fit with many communities, or none. The networks are synthetic.</summary>
public sealed class LevelTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void Auto_writes_nested_levels_that_begin_with_the_community_and_a_given_k_takes_them_away()
    {
        // Two separate groups, of which each has three blocks that share a few edges.
        Random random = new(1);
        WriteEdges(
            from page in Enumerable.Range(0, 180)
            from user in Enumerable.Range(page / 90 * 90, 90)
            where random.NextDouble() < (page / 30 == user / 30 ? 0.5 : 0.05)
            select (page, user)
        );

        var said = _tool.Run("fit @edges.csv --k auto --out @fit").Succeeded();

        var levels = Rows("levels.csv");
        Assert.Equal(["side", "id", "level_1", "level_2"], levels[0]);
        Assert.Equal(Rows("communities.csv")[1..].Select(row => row[..3]), levels[1..].Select(row => row[..3]));
        Assert.Equal(Rows("detail.csv")[1..].Select(row => row[2]), levels[1..].Select(row => row[3]));
        Assert.Equal(6, levels[1..].DistinctBy(row => (row[2], row[3])).Count());
        var summary = _tool.Files.Json("fit/fit.json");
        Assert.Equal([2, 6], summary.GetProperty("levels").EnumerateArray().Select(count => count.GetInt32()));
        Assert.True(summary.GetProperty("structure").GetProperty("found").GetBoolean());
        Assert.Matches(@"\n +2 +6 .* k = 6\n", said.Output);
        Assert.DoesNotContain("asked for", said.Output);
        var community =
            Rows("communities.csv").Where(row => row[0] == "page").ToDictionary(row => row[1], row => row[2]);
        var work = Rows("../edges.csv").Skip(1).GroupBy(edge => edge[1], edge => community[edge[0]]);
        Assert.Equal(
            work.SelectMany(u => u.CountBy(one => one).Select(n => (u.Key, n.Key, n.Value / 1.0 / u.Count()))).Order(),
            Rows("shares.csv").Skip(1).Select(row => (row[0], row[1], double.Parse(row[2]))).Order(),
            (a, b) => (a.Item1, a.Item2) == (b.Item1, b.Item2) && Math.Abs(a.Item3 - b.Item3) < 1e-8
        );

        _tool.Run("fit @edges.csv --k auto --no-report --out @fit").Succeeded();
        Assert.Equal(levels, Rows("levels.csv"));
        _tool.Run("fit @edges.csv --k 2 --no-report --out @fit").Succeeded();
        Assert.False(File.Exists(_tool.Files["fit/levels.csv"]));
    }

    [Fact]
    public void Above_256_communities_there_is_one_probability_and_no_table_of_rates()
    {
        WriteEdges(
            from page in Enumerable.Range(0, 900)
            from user in Enumerable.Range(page / 3 * 3, 3)
            select (page, user)
        );

        _tool.Run("fit @edges.csv --k 300 --out @fit").Succeeded();

        Assert.Equal(["side", "id", "community", "probability"], Rows("communities.csv")[0]);
        var fitted = FitFolder.Read(NetworkFile.Read(_tool.Files["edges.csv"]), _tool.Files["fit"]);
        Assert.All(fitted.Confidence.SelectMany(side => side), probability => Assert.InRange(probability, 0.99, 1));
        Assert.Equal((0, 300), (fitted.Summary.Parameters!.Rates.Count, fitted.Summary.WithinRates!.Count));
        Assert.InRange(fitted.Summary.Warnings.Count, 0, 14);
    }

    [Theory]
    [InlineData("auto", 1)]
    [InlineData("3", 3)]
    public void A_random_network_is_called_so_before_anything_else(string k, int communities)
    {
        _tool.Run("simulate --pages 200 --users 600 --degree 8 --alpha 1 --out @net").Succeeded();

        var said = _tool.Run($"fit @net --k {k} --covariates none --out @fit").Succeeded();

        Assert.StartsWith("No community structure", said.Output);
        Assert.Equal(communities > 1, said.Error.Contains("warning: These communities are no better than chance"));
        Assert.Contains("No community structure", _tool.Files.Read("fit/report/index.html"));
        var summary = _tool.Files.Json("fit/fit.json");
        Assert.Equal(communities, summary.GetProperty("k").GetInt32());
        Assert.False(summary.GetProperty("structure").GetProperty("found").GetBoolean());
    }

    private void WriteEdges(IEnumerable<(int Page, int User)> edges) =>
        _tool.Files.Write("edges.csv", string.Join('\n', ["page,user", .. edges.Select(Line)]));

    private static string Line((int Page, int User) edge) => $"p{edge.Page},u{edge.User}";

    private string[][] Rows(string file) =>
        [.. File.ReadLines(_tool.Files[$"fit/{file}"]).Select(line => line.Split(','))];
}
