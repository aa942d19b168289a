using MbiSbm.Ingest;

namespace MbiSbm.Cli.Tests;

/// <summary>
/// Each folder of Releases is a small synthetic run as a released format wrote it. None is ever written again: a new
/// format adds a folder.
/// </summary>
public sealed class ReleaseTests
{
    [Fact]
    public void Every_released_store_manifest_and_network_opens_whole()
    {
        var releases = Directory.GetDirectories(Path.Combine(Parts.Repository, "tests/Cli.Tests/Releases"));
        Assert.Equal(Migrations.Steps.Count, releases.Length);
        Assert.All(releases, release =>
        {
            using Tool tool = new();
            TempFolder.Copy(release, tool.Files["run"]);
            var revisions = tool.Files.Json("run/ingest.json").GetProperty("revisions").GetInt32();

            tool.Run("verify @run").Succeeded();

            // The wiki of its live source is gone, so this shows that the stored selection and coverage still count.
            tool.Run("run @run/recipe.toml --out @run --offline --force").Succeeded();
            Assert.Equal(revisions, tool.Files.Json("run/ingest.json").GetProperty("revisions").GetInt32());
            Assert.Equal(
                File.ReadAllText(Path.Combine(release, "network/edges.csv")),
                tool.Files.Read("run/network/edges.csv")
            );
        });
    }
}
