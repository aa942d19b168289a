using System.Text.RegularExpressions;
using MbiSbm.Graph;

namespace MbiSbm.Pipeline.Tests;

/// <summary>
/// The kinds of file that were met in public data. Each folder's expected.txt has a command and its value.
/// </summary>
public sealed class RealInputTests
{
    private static readonly Dictionary<string, string> Counts = new()
    {
        ["pages"] = @"(\d+) page",
        ["revisions"] = @"(\d+) revision",
        ["ip_editors"] = @"(\d+) IP editor",
        ["located"] = @"located = (\d+)",
    };

    [Fact]
    public void Each_gives_its_right_value()
    {
        var folders = Directory.GetDirectories(Parts.Data("inputs"));
        Assert.True(folders.Length >= 28);
        Assert.All(folders, Check);
    }

    [Fact]
    public void Each_ordinary_file_gives_its_right_value()
    {
        var folders = Directory.GetDirectories(Parts.Data("ordinary-files"));

        Assert.True(folders.Length >= 28);
        Assert.All(folders, CheckOrdinary);
        var cases = Directory.GetDirectories(Parts.Data("user-cases"));
        Assert.All(cases.Where(folder => !File.Exists(Path.Combine(folder, "case.py"))), CheckOrdinary);
    }

    [Fact]
    public void A_folder_that_is_divided_by_wiki_gives_a_source_its_own_part()
    {
        using Tool tool = new();
        tool.Files.Write("spark/wiki_db=enwiki/part-0.csv", "page,user,timestamp\nA,X,2020-01-01T00:00:00Z\n");
        tool.Files.Write("spark/wiki_db=dewiki/part-0.csv", "page,user,timestamp\nB,Y,2020-01-02T00:00:00Z\n");
        var run = tool.RunRecipe("[[source]]\nwiki = 'en'\nfiles = ['spark']\n", flags: "--until ingest").Succeeded();

        Assert.Equal(1, tool.Files.Json("out/ingest.json").GetProperty("revisions").GetInt32());
        Assert.Contains("wiki_db=dewiki is of another wiki", run.Error);
    }

    /// <summary>The first line is the command, and that which starts with "Right:" has the values.</summary>
    private static void CheckOrdinary(string folder)
    {
        using Tool tool = new();
        TempFolder.Copy(folder, tool.Files.Root);
        var lines = File.ReadAllLines(tool.Files["expected.txt"]);
        var right = lines.Single(line => line.StartsWith("Right:", StringComparison.Ordinal)).Replace("3,003", "3003");
        var command = lines[0].Split(' ', 3);
        var said = tool.Run($"{command[1]} @{command[2].Replace("--out out", "--out @out")}").Succeeded();
        var isFit = command[1] == "fit";
        var network = isFit ? NetworkFile.Read(tool.Files[command[2].Split(' ')[0]]) : null;
        var json = tool.Files.Json(isFit ? "out/fit.json" : "out/ingest.json");
        string Of(params string[] path) => $"{path.Aggregate(json, (part, name) => part.GetProperty(name))}";
        Dictionary<string, Func<string>> values = new()
        {
            [@"(\d+) pages[,; ](?!in other)"] = () => $"{network?.Pages.Count ?? int.Parse(Of("pages"))}",
            [@"(\d+) users"] = () => $"{network!.Users.Count}",
            [@"(\d+) edges"] = () => $"{network!.EdgeCount}",
            [@"sum to (\d+(\.\d+)?)"] = () => $"{network!.Edges.Sum(edge => edge.Weight)}",
            [@"(\d+) communities"] = () => Of("k"),
            [@"(\d+) revisions"] = () => Of("revisions"),
            [@"(\d+) IP editor"] = () => Of("ip_editors"),
            [@"(\d+) registered"] = () => Of("editors", "registered"),
            [@"(\d+) bot"] = () => Of("editors", "bot"),
            [@"(\d+) anonymous edits"] = () => Of("editors", "hidden"),
            [@"(\d+) rows of other wikis"] = () => Of("skipped", "rows of other wikis"),
            [@"(?:from|is at|first at) (\S+Z)"] = () => Of("first_edit"),
            [@"(?:to|last at) (\S+Z)"] = () => Of("last_edit"),
        };
        var stated = values.Where(value => Regex.IsMatch(right, value.Key)).ToArray();

        Assert.NotEmpty(stated);
        Assert.All(stated, value => Assert.Equal(Regex.Match(right, value.Key).Groups[1].Value, value.Value()));
        Assert.True(!Regex.IsMatch(right, "(a|the) warning") || said.Error.Contains($"warning: {tool.Files.Root}"));
        Assert.DoesNotContain("temporary accounts in place", said.Error);
    }

    private static void Check(string folder)
    {
        using Tool tool = new();
        TempFolder.Copy(folder, tool.Files.Root);
        var (command, value) = tool.Files.Read("expected.txt").Split("=>") is [var left, var right]
            ? (left.Split(' ', 3), right)
            : throw new InvalidDataException(folder);
        var said = tool.Run($"{command[1]} @{command[2].Replace("--out out", "--out @out")}").Succeeded();
        if (command[1] == "fit")
        {
            var network = NetworkFile.Read(tool.Files[command[2].Split(' ')[0]]);
            Assert.Contains(
                $"{network.Pages.Count} pages, {network.Users.Count} users, {network.EdgeCount} edges",
                value
            );
            return;
        }

        var expected = Counts
            .Select(count => (count.Key, Match: Regex.Match(value, count.Value)))
            .Where(count => count.Match.Success)
            .ToArray();
        Assert.NotEmpty(expected);
        Assert.All(
            expected,
            count =>
                Assert.Equal(
                    count.Match.Groups[1].Value,
                    $"{tool.Files.Json("out/ingest.json").GetProperty(count.Key)}"
                )
        );
        Assert.DoesNotContain("latest revision", said.Error);
    }
}
