using System.IO.Compression;
using System.Text.RegularExpressions;

namespace MbiSbm.Pipeline.Tests;

public sealed class SteadinessTests : IDisposable
{
    private readonly Tool _tool = new() { Clock = new SkippingClock(new(2030, 1, 1, 12, 0, 0, TimeSpan.Zero)) };

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void A_schedule_holds_still_while_a_real_wiki_grows_a_little()
    {
        string[] ends = IrishEnds();
        Dictionary<string, string[]>? before = null;
        foreach (string end in ends)
        {
            _tool.Files.Write("recipe.toml", Recipe + $"[window]\nto = {end}\n[model]\ncompare = []\n");
            _tool.Run("schedule @recipe.toml --out @out --runs 1 --cron", "0 0 * * *").Succeeded();
            int depth = File.ReadLines(_tool.Files["out/fits/levels.csv"]).First().Count(',') - 1;
            var now = File.ReadLines(_tool.Files["out/fits/levels.csv"])
                .Where(line => line.StartsWith("page,", StringComparison.Ordinal))
                .Select(line => line.Split(','))
                .ToDictionary(row => string.Join(',', row[..^depth]), row => row[^depth..]);
            foreach (int level in before is null ? [] : new[] { 0, 1 })
            {
                int moved = before!.Count(old => now.GetValueOrDefault(old.Key, old.Value)[level] != old.Value[level]);
                Assert.InRange((double)moved / before!.Count, 0, 0.02);
            }

            before = now;
        }

        string[] runs = [.. Directory.GetDirectories(_tool.Files["out/snapshots"]).Order(StringComparer.Ordinal)];
        _tool.Run("diff --out @diff", runs[0], runs[^1]).Succeeded();
        Assert.DoesNotContain(
            File.ReadLines(_tool.Files["diff/moves.csv"]),
            move => move.Split(',') is ["page", .., "1", _, _, "true"]
        );
        _tool.Run("verify @out").Succeeded();
    }

    private static string Irish => Parts.Data("whole-wikis/irish-legislators.csv.gz");

    private static string Recipe => $"[[source]]\nwiki = 'en'\nfiles = ['{Irish}']\n[graph]\neditors = 'all'\n";

    /// <summary>Three ends of the window, each 0.4% of the edits after the one before.</summary>
    private static string[] IrishEnds()
    {
        using GZipStream packed = new(File.OpenRead(Irish), CompressionMode.Decompress);
        using StreamReader text = new(packed);
        string[] times =
        [
            .. Regex.Matches(text.ReadToEnd(), @"\d{4}-\d\d-\d\dT[\d:]{8}Z")
                .Select(match => match.Value)
                .Order(StringComparer.Ordinal),
        ];
        return [.. Enumerable.Range(0, 3).Select(run => times[(int)(times.Length * (0.992 + (0.004 * run))) - 1])];
    }
}
