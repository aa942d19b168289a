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
