namespace MbiSbm.Pipeline.Tests;

/// <summary>What a fit says of itself: detail.csv and the warnings. The networks are synthetic.</summary>
public sealed class TrustTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void Clear_communities_are_stable_and_raise_no_warning()
    {
        _tool.Run("simulate --k 3 --pages 90 --users 300 --degree 12 --alpha 0.02 --out @net").Succeeded();

        var said = _tool.Run("fit @net --k 3 --out @fit").Succeeded();

        string[][] rows = [.. File.ReadLines(_tool.Files["fit/detail.csv"]).Select(line => line.Split(','))];
        Assert.Equal(["side", "id", "subcommunity", "stability"], rows[0]);
        Assert.Equal(1 + 390, rows.Length);
        Assert.InRange(rows.Skip(1).Average(row => double.Parse(row[3])), 0.98, 1);
        Assert.Equal(3, rows.Skip(1).DistinctBy(row => row[2]).Count());
        Assert.DoesNotContain("warning", said.Error, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Faint_communities_are_called_unstable_in_the_terminal_the_summary_and_the_report()
    {
        _tool.Run("simulate --k 4 --pages 90 --users 300 --degree 6 --alpha 0.22 --out @net").Succeeded();

        var said = _tool.Run("fit @net --k 4 --covariates none --out @fit").Succeeded();

        Assert.All(
            [said.Error, _tool.Files.Read("fit/fit.json"), _tool.Files.Read("fit/report/index.html")],
            text => Assert.Contains("is unstable", text)
        );
    }

    [Fact]
    public void A_community_that_is_one_editors_work_is_named()
    {
        var crowd = Enumerable.Range(0, 1200).Select(edge => $"a{edge % 61},u{edge % 97}");
        var alone = Enumerable.Range(0, 300).SelectMany(page => new[] { $"b{page},busy", $"b{page},v{page % 30}" });
        var more = Enumerable.Range(0, 100).Select(page => $"b{page},keen");
        _tool.Files.Write("edges.csv", string.Join('\n', ["page,user", "a0,busy", .. crowd, .. alone, .. more]));

        var said = _tool.Run("fit @edges.csv --k 2 --out @fit").Succeeded();

        Assert.Contains("Community 1 rests on few editors: 2 of its 32 hold 57% of its edges", said.Error);
        Assert.DoesNotContain("Community 2 rests", said.Error);
    }

    [Fact]
    public void Without_a_report_there_are_no_refits_and_no_earlier_detail_stays()
    {
        _tool.Run("simulate --k 3 --pages 60 --users 200 --out @net").Succeeded();
        _tool.Run("fit @net --k 3 --out @fit").Succeeded();
        Assert.Equal(20, _tool.Files.Json("fit/fit.json").GetProperty("refits").GetInt32());

        _tool.Run("fit @net --k 2 --no-report --out @fit").Succeeded();

        Assert.False(File.Exists(_tool.Files["fit/detail.csv"]));
        Assert.DoesNotContain("\"refits\": 20", _tool.Files.Read("fit/fit.json"));
    }
}
