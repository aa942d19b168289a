using Dapper;
using MbiSbm.Ingest;
using Microsoft.Data.Sqlite;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>
/// Each folder of Releases is a small synthetic run as a released format wrote it. None is ever written again: a new
/// format adds a folder.
/// </summary>
public sealed class ReleaseTests
{
    [Fact]
    public void Every_released_store_manifest_and_network_opens_whole()
    {
        var releases = Directory.GetDirectories(Path.Combine(Parts.Repository, "tests/EndToEnd.Tests/Releases"));
        Assert.Equal(Migrations.Steps.Count, releases.Length);
        Assert.All(
            releases,
            release =>
            {
                using Tool tool = new();
                TempFolder.Copy(release, tool.Files["run"]);
                var revisions = tool.Files.Json("run/ingest.json").GetProperty("revisions").GetInt32();

                tool.Run("verify @run").Succeeded();

                // The wiki of its live source is gone, so the stored selection and coverage must still count.
                tool.Run("run @run/recipe.toml --out @run --offline --force").Succeeded();
                Assert.Equal(revisions, tool.Files.Json("run/ingest.json").GetProperty("revisions").GetInt32());
                Assert.Equal(
                    File.ReadAllText(Path.Combine(release, "network/edges.csv")),
                    tool.Files.Read("run/network/edges.csv")
                );
            }
        );
    }

    [Fact]
    public void A_migration_that_was_killed_is_undone_and_made_again()
    {
        using Tool tool = new();
        TempFolder.Copy(Path.Combine(Parts.Repository, "tests/EndToEnd.Tests/Releases/1"), tool.Files["run"]);
        using (SqliteConnection sql = new($"Data Source={tool.Files["run/store.sqlite"]};Pooling=false"))
        {
            // The filler overflows the cache, so the copy is of a file that is half written, with its journal.
            sql.Open();
            sql.Execute(
                $"PRAGMA cache_size = 1; BEGIN; {Migrations.Steps[1]}; CREATE TABLE filler AS SELECT zeroblob(1000000)"
            );
            TempFolder.Copy(tool.Files["run"], tool.Files["killed"]);
        }

        Assert.True(new FileInfo(tool.Files["killed/store.sqlite"]).Length > 500_000);
        Assert.Contains("from the store", tool.Run("verify @killed").Succeeded().Output);
        Assert.False(File.Exists(tool.Files["killed/store.sqlite-journal"]));
    }

    [Theory]
    [InlineData("fits/bp-none", 0, "the method changed in version 0.4.0. mbisbm 0.1.0")]
    [InlineData("fits/bisc-none", 1, "fits/bisc-none/communities.csv: ")]
    public void The_change_of_method_excuses_only_the_fits_that_it_changed(string fit, int status, string message)
    {
        using Tool tool = new();
        TempFolder.Copy(Path.Combine(Parts.Repository, "tests/EndToEnd.Tests/Releases/1"), tool.Files["run"]);
        var file = $"run/{fit}/communities.csv";
        var hash = Hashes.OfFile(tool.Files[file]);
        tool.Files.Write(
            file,
            tool.Files.Read(file)
                .Replace("user,1,1,", "user,1,0,")
                .Replace("user,1,2,", "user,1,1,")
                .Replace("user,1,0,", "user,1,2,")
        );
        Assert.Contains("changed since the run", tool.Run("verify @run").Ended(1).Output);

        tool.Files.Write(
            "run/manifest.json",
            tool.Files.Read("run/manifest.json").Replace(hash, Hashes.OfFile(tool.Files[file]))
        );

        Assert.Contains(message, tool.Run("verify @run").Ended(status).Output);
    }
}
