using System.Security.Cryptography;

namespace MbiSbm.Pipeline.Tests;

public sealed class FilterTests : IDisposable
{
    private const string Recipe =
        "[[source]]\nwiki = 'en'\nfiles = ['edits.csv']\n[graph]\neditors = 'all'\ncore = 1\n";

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    /// <summary>A letter is a text. The expected values follow mwreverts, whose radius is 15.</summary>
    [Theory]
    [InlineData("abac", 2)]
    [InlineData("aab", 3)]
    [InlineData("ababa", 1)]
    [InlineData("abbac", 2)]
    [InlineData("abcdefghijklmnopa", 1)]
    [InlineData("abcdefghijklmnopqa", 18)]
    public void Hashes_show_reverts_and_what_they_undid(string texts, int left) =>
        Assert.Equal(left, EditsLeft("sha1", [.. texts.Select(Hash)]));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Edits_of_one_day_without_ids_are_in_the_order_of_their_lines(bool newestFirst)
    {
        var lines = "abacdedf".Select((text, at) => $"A,User{at},2021-03-0{1 + (at / 4)},{Hash(text)}\n");
        var rows = string.Concat(newestFirst ? lines.Reverse() : lines);
        _tool.Files.Write("edits.csv", "title,user,timestamp,sha1\n" + rows);
        _tool.RunRecipe(Recipe + "reverts = false", flags: "--until graph").Succeeded();

        Assert.Equal(4, Graph.NetworkFile.Read(_tool.Files["out/network"]).Users.Count);
    }

    [Theory]
    [InlineData("revert,reverteds", "FALSE,|FALSE,|FALSE,|TRUE,\"2,3\"|FALSE,", 2)]
    [InlineData("revision_is_identity_revert,revision_is_identity_reverted", "false,false|false,true|true,false", 1)]
    [InlineData("tags", "|mw-reverted|\"['visualeditor', 'mw-undo']\"|mobile edit|mw-rollback", 2)]
    public void A_tables_own_verdicts_and_tags_show_them_too(string header, string rows, int left) =>
        Assert.Equal(left, EditsLeft(header, rows.Split('|')));

    /// <summary>The two verdicts stand two and five fields after the one that marks a deleted page.</summary>
    [Theory]
    [InlineData(70, 62)]
    [InlineData(78, 70)]
    public void So_do_the_columns_of_a_history_dump(int width, int deleted)
    {
        var edits = Enumerable.Range(1, 4).Select(id => new Edit(1, "A", id, new(2021, 3, id), "192.0.2.1"));
        string Marked(string line, int row)
        {
            var fields = line.Split('\t');
            (fields[deleted + 2], fields[deleted + 5]) = (row == 2 ? "true" : "false", row == 3 ? "true" : "false");
            return string.Join('\t', fields) + "\n";
        }

        _tool.Files.Write("edits.csv", string.Concat(History.Tsv(edits, width).Split('\n')[..^1].Select(Marked)));
        _tool.RunRecipe(Recipe + "reverts = false", flags: "--until graph").Succeeded();

        Assert.Equal(2, Graph.NetworkFile.Read(_tool.Files["out/network"]).Edges.Sum(edge => edge.Weight));
    }

    [Theory]
    [InlineData("comment", 3)]
    [InlineData("revert", 2)]
    [InlineData("reverted", 2)]
    public void Edits_of_which_too_little_is_known_are_kept_with_a_warning(string header, int left)
    {
        Assert.Equal(left, EditsLeft(header, ["FALSE", "TRUE", "FALSE"]));
        Assert.Contains($"of {left} of the 3 edits whether they are reverts", _tool.Files.Read("out/ingest.json"));
    }

    [Theory]
    [InlineData("", 2)]
    [InlineData("bots = true", 3)]
    public void Bots_are_users_only_if_asked(string key, int lines)
    {
        _tool.Files.Write("edits.csv", "title,user,is_bot\nA,Ann,false\nA,Tidy,true\n");
        _tool.RunRecipe(Recipe + key, flags: "--until graph").Succeeded();

        Assert.Equal(lines, File.ReadLines(_tool.Files["out/network/edges.csv"]).Count());
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("editors = 'ip'", false)]
    public void The_default_of_addresses_alone_warns_when_it_drops_most_edits(string key, bool warns)
    {
        _tool.Files.Write("edits.csv", "title,user\nA,Ann\nA,Ben\nA,192.0.2.1\n");
        var said = _tool.RunRecipe(Recipe.Replace("editors = 'all'", key), flags: "--until graph").Succeeded().Error;

        Assert.Equal(warns, said.Contains("leaves out the 2 of 3 edits"));
    }

    [Fact]
    public void The_study_gives_what_the_changed_recipe_would_without_reading_the_source()
    {
        var recipe = new TopicWiki((_, node) => node % 3) { Years = 3 }.Recipe(_tool.Files);
        _tool.RunRecipe(recipe + "min_edits = 2\n", "changed", "--until graph").Succeeded();
        _tool.RunRecipe(recipe + "[studies]\nfilters = true\n").Succeeded();
        _tool.Run("verify @out").Succeeded();
        File.WriteAllText(_tool.Files["edits.csv"], "");
        var said = _tool.Run("study filters @recipe.toml --out @out").Succeeded().Output;
        var rows = File.ReadLines(_tool.Files["out/filters.csv"]).Select(line => line.Split(',')).ToArray();

        Assert.Equal(_tool.Files.Read("out/studies/filters/filters.csv"), _tool.Files.Read("out/filters.csv"));
        Assert.Equal(
            File.ReadLines(_tool.Files["changed/network/users.csv"]).Count() - 1,
            int.Parse(rows.Single(row => row[0] == "min_edits = 2")[2])
        );
        Assert.Equal("1", rows.Single(row => row[0] == "seed = 2")[4]);
        Assert.Contains("The data cannot support reverts = false", said);
        Assert.Matches(@"survived every variant.*: 1 \(.*; 3 \(", _tool.Files.Read("out/report/methods.txt"));
    }

    [Fact]
    public void A_variant_that_leaves_one_community_agrees_no_more_than_chance()
    {
        var rows =
            from page in Enumerable.Range(0, 16)
            from user in Enumerable.Range(0, 8)
            from again in Enumerable.Range(0, 1 + (page % 2))
            select $"P{page},U{(2 * user) + (page % 2)}\n";
        _tool.Files.Write("edits.csv", $"title,user\nP0,U1\n{string.Concat(rows)}");
        _tool.RunRecipe(Recipe + "[studies]\nfilters = true\n").Succeeded();

        Assert.Contains("min_edits = 2,8,8,1,0", File.ReadLines(_tool.Files["out/studies/filters/filters.csv"]));
        Assert.Equal(2, _tool.Files.Json("out/fits/fit.json").GetProperty("k").GetInt32());
    }

    [Fact]
    public void A_partition_of_ones_own_is_scored_on_the_same_draws()
    {
        _tool.RunRecipe(new TopicWiki((_, node) => node % 3) { Years = 1 }.Recipe(_tool.Files)).Succeeded();
        var lines = Enumerable.Range(0, 360).Select(at => $"mine,{1 + (at % 2)},en:Page {at / 2},{at / 2 % 3}\n");
        _tool.Files.Write("mine.csv", "method,draw,id,community\n" + string.Concat(lines));
        _tool.Run("study holdout @out/network --replicates 2 --score @mine.csv --out @scored").Succeeded();
        var rows = File.ReadLines(_tool.Files["scored/holdout.csv"]).Select(line => line.Split(',')).ToArray();

        Assert.Equal(["method", "bp", "modularity", "mine"], rows.Select(row => row[0]));
        Assert.Equal(double.Parse(rows[1][3]), double.Parse(rows[3][3]), 0.01);
        Assert.Contains("Leiden's gain", _tool.Files.Read("out/report/tables/levels.csv"));
    }

    private static string Hash(char text) => Convert.ToHexString(SHA256.HashData([(byte)text]))[..40];

    private int EditsLeft(string header, string[] rows)
    {
        var lines = rows.Select((row, at) => $"A,Ann,{at + 1},2021-03-{at + 1:00}T10:00:00Z,{row}\n");
        _tool.Files.Write("edits.csv", $"title,user,revid,timestamp,{header}\n{string.Concat(lines.Reverse())}");
        _tool.RunRecipe(Recipe + "reverts = false\n", flags: "--until graph").Succeeded();
        return File.ReadAllLines(_tool.Files["out/network/edges.csv"])[1].Split(',') is [_, _, var weight]
            ? int.Parse(weight)
            : 1;
    }
}
