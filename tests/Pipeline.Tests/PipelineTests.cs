using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Pipeline.Tests;

public sealed class PipelineTests : IDisposable
{
    private readonly Tool _tool = new();

    private TempFolder Files => _tool.Files;

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void The_demo_writes_what_the_design_names_and_no_address_outside_the_store()
    {
        var said = _tool.RunRecipe("contact = \"me@operator.test\"\n" + _tool.Demo()).Succeeded();

        Assert.Contains("synthetic", said.Output);
        Assert.Equal(3, Files.Json("out/fits/fit.json").GetProperty("k").GetInt32());
        Assert.InRange(Files.Json("out/fits/fit.json").GetProperty("matched_nmi").GetDouble(), 0.9, 1);
        Assert.StartsWith("step,pages,users,edges\n", Files.Read("out/network/funnel.csv"));
        Assert.All(
            [
                "store.sqlite",
                "ingest.json",
                "manifest.json",
                "studies/noise/summary.csv",
                "report/tables/matched_nmi.tex",
                "report/figures/map.svg",
            ],
            file => Assert.True(File.Exists(Files[$"out/{file}"]), file)
        );
        Assert.Equal(
            [Files["out/store.sqlite"]],
            Directory
                .GetFiles(Files["out"], "*", SearchOption.AllDirectories)
                .Where(file =>
                    Regex.IsMatch(
                        File.ReadAllText(file),
                        $@"198\.18\.|2001:db8|Example account|operator\.test|{Regex.Escape(Files.Root)}"
                    )
                )
        );
    }

    [Fact]
    public void Only_what_changed_is_redone()
    {
        var recipe = _tool.Demo();
        string Ran(string text, string flags = "") =>
            string.Join(
                ' ',
                Regex
                    .Matches(_tool.RunRecipe(text, flags: flags).Succeeded().Error, @"(\w+): running")
                    .Select(match => match.Groups[1].Value)
            );

        Assert.Equal("ingest graph", Ran(recipe, "--until graph"));
        Assert.Equal("model studies report", Ran(recipe));
        Assert.Equal("", Ran(recipe));
        recipe = recipe.Replace("k = \"auto\"", "k = 2");
        Assert.Contains(
            "graph: up to date\nmodel: would run (changed: [model] or seed)",
            _tool.RunRecipe(recipe, flags: "--dry-run").Output
        );
        Assert.Equal("model studies report", Ran(recipe));
        File.Delete(Files["out/report/index.html"]);
        Assert.Equal("report", Ran(recipe));
        File.AppendAllText(Files["demo/demo-nl.csv"], "\n");
        Assert.Equal("ingest report", Ran(recipe));
        Assert.Equal("ingest graph model studies report", Ran(recipe, "--force"));
    }

    [Fact]
    public void Verify_passes_on_a_copy_and_names_a_changed_edge()
    {
        _tool.RunRecipe(_tool.Demo()).Succeeded();
        TempFolder.Copy(Files["out"], Files["copy"]);
        Directory.Delete(Files["demo"], recursive: true);
        Directory.Delete(Files["out"], recursive: true);
        Assert.Contains("from the store, byte for byte", _tool.Run("verify @copy").Succeeded().Output);

        ChangeAnEdge("copy");

        Assert.Contains("network/edges.csv: line 2 differs", _tool.Run("verify @copy").Ended(1).Output);
    }

    [Fact]
    public void Verify_notices_a_change_in_the_store()
    {
        _tool.RunRecipe(_tool.Demo(), flags: "--until graph").Succeeded();
        using (SqliteConnection store = new($"Pooling=False;DataSource={Files["out/store.sqlite"]}"))
        {
            Dapper.SqlMapper.Execute(store, "DELETE FROM revisions WHERE page = 1");
        }

        Assert.Contains("network/edges.csv: line", _tool.Run("verify @out").Ended(1).Output);
    }

    [Fact]
    public void A_bundle_has_no_store_and_verifies_here_and_within_a_tolerance_elsewhere()
    {
        _tool.RunRecipe(_tool.Demo()).Succeeded();
        _tool.Run("export @out --format bundle --out @bundle").Succeeded();

        Assert.Equal(
            ["DATA_CARD.md", "ingest.json", "manifest.json", "recipe.toml"],
            Directory.GetFiles(Files["bundle"]).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.Contains("from the network, byte for byte", _tool.Run("verify @bundle").Succeeded().Output);
        Files.Write(
            "bundle/manifest.json",
            Files.Read("bundle/manifest.json").Replace(Product.Machine, "another processor")
        );
        Assert.Contains("within 0.01", _tool.Run("verify @bundle").Succeeded().Output);
        Files.Write(
            "bundle/manifest.json",
            Files.Read("bundle/manifest.json").Replace("\"method\": \"bp\"", "\"method\": \"bisc\"")
        );
        Assert.Contains("of the nodes are in another community", _tool.Run("verify @bundle").Ended(1).Output);
        ChangeAnEdge("bundle");
        Assert.Contains("network/edges.csv: changed since the run", _tool.Run("verify @bundle").Ended(1).Output);
    }

    [Fact]
    public void A_bundle_vouches_for_its_recipe_and_is_refused_for_results_of_an_older_one()
    {
        var recipe = _tool.Demo();
        _tool.RunRecipe(recipe).Succeeded();
        _tool.Run("export @out --format bundle --out @bundle").Succeeded();
        File.AppendAllText(Files["bundle/recipe.toml"], "# more");
        Assert.Contains("recipe.toml: changed since the run", _tool.Run("verify @bundle").Ended(1).Output);

        ChangeAnEdge("out");
        Assert.Contains("edges.csv: changed", _tool.Run("export @out --format bundle --out @edited").Ended(2).Error);

        _tool.RunRecipe(recipe.Replace("k = \"auto\"", "k = 2"), flags: "--until graph").Succeeded();

        Assert.Contains("to the end", _tool.Run("export @out --format bundle --out @stale").Ended(2).Error);
    }

    [Fact]
    public void A_folder_in_use_or_of_someone_else_is_left_alone()
    {
        var recipe = _tool.Demo();
        using (OutputFolder held = new(Files["out"]))
        {
            Assert.Contains("Another run is using", _tool.RunRecipe(recipe).Ended(1).Error);
        }

        _tool.Run("simulate --out @mine").Succeeded();
        Files.Write("mine/report/thesis.tex", "x");
        _tool.Run("fit @mine --k 2 --no-report --out @mine").Succeeded();
        Assert.Contains("would be replaced", _tool.RunRecipe(recipe, "mine").Ended(2).Error);
        _tool.RunRecipe(recipe, flags: "--until ingest").Succeeded();
    }

    [Fact]
    public async Task A_full_disk_is_named_and_leaves_the_last_good_results()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has a device that is always full.");
        using OutputFolder output = new(Files["out"]);
        await output.Publish(folder => File.WriteAllText(Path.Combine(folder, "a.csv"), "good"));

        var error = await Assert.ThrowsAsync<IOException>(() =>
            output.Publish(folder =>
            {
                File.WriteAllText(Path.Combine(folder, "a.csv"), "half");
                File.WriteAllText("/dev/full", "rest");
            })
        );

        Assert.StartsWith("The disk is full", Failures.Describe(error).Message);
        Assert.Equal("good", Files.Read("out/a.csv"));
    }

    [Fact]
    public void A_recent_window_says_why_it_has_no_ip_editors_and_accounts_can_be_kept()
    {
        var edits = History
            .Generate(300)
            .Select(edit =>
                edit with
                {
                    User =
                        edit.User == "Account 0" ? "ExampleBot"
                        : edit.IsAddress ? $"~2026-1{edit.User.Replace(".", "").Replace(":", "")}"
                        : edit.User,
                }
            );
        Files.Write("e.csv", TableForms.Clean(History.Table(edits)));
        const string Recipe = "[[source]]\nwiki = \"en\"\nfiles = \"e.csv\"\n";

        Assert.Matches(
            "0 IP editors, 26 temporary accounts and 1 registered.*earlier.*editors = \"all\"",
            _tool.RunRecipe(Recipe).Ended(2).Error
        );
        _tool.RunRecipe(Recipe + "[graph]\neditors = \"all\"").Succeeded();
        Assert.Contains("all edits,12,27,", Files.Read("out/network/funnel.csv"));
    }

    [Theory]
    [InlineData("[window]\nto = 2001-01-01", "selects no edit")]
    [InlineData("[graph]\ncore = 2", "have no 2-core")]
    public void An_empty_network_says_why(string setting, string message)
    {
        Files.Write("e.csv", "title,user,timestamp\nA,192.0.2.1,2016-01-01\n");
        Assert.Contains(
            message,
            _tool.RunRecipe($"[[source]]\nwiki = \"en\"\nfiles = \"e.csv\"\n{setting}").Ended(2).Error
        );
    }

    [Fact]
    public void A_users_page_does_not_give_the_user_away()
    {
        Files.Write("e.csv", "page_id,title,user\n3486283,User talk:192.0.2.1,192.0.2.1\n7,A,192.0.2.1\n");
        _tool
            .RunRecipe("[[source]]\nwiki = \"en\"\nfiles = \"e.csv\"\nnamespaces = \"all\"\n[graph]\ncore = 1")
            .Succeeded();
        Assert.Equal("page,user\nen:A,1\nen:(user page 1),1\n", Files.Read("out/network/edges.csv"));
    }

    private void ChangeAnEdge(string folder)
    {
        var lines = File.ReadAllLines(Files[$"{folder}/network/edges.csv"]);
        lines[1] = $"{lines[1].Split(',')[0]},299,1";
        File.WriteAllLines(Files[$"{folder}/network/edges.csv"], lines);
    }
}
