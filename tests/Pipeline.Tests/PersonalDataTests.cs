using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Pipeline.Tests;

public sealed class PersonalDataTests : IDisposable
{
    private const string Everything = "namespaces = 'all'\n[graph]\neditors = 'all'\n";

    private readonly Workshop _shop = new();

    /// <summary>Page 1 is the account's own, page 2 names it, and page 3 is that of an address.</summary>
    public PersonalDataTests() =>
        _shop.Table(
            "e.csv",
            Workshop.Edits.Select(edit =>
                edit with
                {
                    User = edit.User == "Account 0" ? "Quill Example" : edit.User,
                    Title = edit.PageId switch
                    {
                        1 => "User talk:Quill Example/Archive",
                        2 => "Wikipedia:Requests for comment/Quill Example 2",
                        3 => "User talk:198.18.0.5",
                        _ => edit.Title,
                    },
                }
            )
        );

    public void Dispose() => _shop.Dispose();

    [Fact]
    public void The_store_and_the_keys_are_their_owner_s_alone_and_stay_as_the_owner_shares_them()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no such permissions.");
            return;
        }

        _shop.Run(Everything + "exclude_editors = ['X']", "--until graph").Succeeded();
        _shop.Tool.Run("forget @out --editor 198.18.0.5").Succeeded();
        const UnixFileMode Own = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        foreach (var file in (string[])["store.sqlite", ".mbisbm/erased.json", ".mbisbm/secret", ".mbisbm"])
        {
            Assert.Equal(Own, File.GetUnixFileMode(_shop.Files[$"out/{file}"]) & ~UnixFileMode.UserExecute);
            File.SetUnixFileMode(_shop.Files[$"out/{file}"], Own | UnixFileMode.UserExecute | UnixFileMode.GroupRead);
        }

        _shop.Tool.Run("forget @out --editor 198.18.0.6").Succeeded();
        Assert.True(File.GetUnixFileMode(_shop.Files["out/.mbisbm/erased.json"]).HasFlag(UnixFileMode.GroupRead));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_erasure_reaches_the_file_or_fails_while_another_program_holds_it_in_wal_mode(bool isReading)
    {
        _shop.Run(Everything, "--until graph").Succeeded();
        using SqliteConnection other = new($"Data Source={_shop.Files["out/store.sqlite"]};Pooling=false");
        other.Open();
        other.Execute($"PRAGMA journal_mode = WAL; {(isReading ? "BEGIN;" : "")} SELECT count(*) FROM editors");

        var said = _shop.Tool.Run("forget @out --editor", "Quill Example").Ended(isReading ? 1 : 0);
        if (isReading)
        {
            Assert.Contains("Another program is reading", said.Error);
            other.Execute("COMMIT");
            _shop.Run(Everything, "--until graph").Succeeded();
        }

        Assert.DoesNotContain(_shop.Holding("Quill"), file => file.StartsWith("store", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("quill_Example", "Quill", "registered", 1)]
    [InlineData("198.18.0.5", "198.18.0.5", "ip", 25)]
    [InlineData("198.18.0.0/24", "198.18.0.", "ip", 14)]
    [InlineData("2001:DB8:1:0:0:0:0:A", "2001:db8:1::a", "ip", 25)]
    public void An_erased_editor_leaves_no_trace_and_does_not_come_back(
        string editor,
        string trace,
        string kind,
        int left
    )
    {
        _shop.Run(Everything).Succeeded();
        _shop.Files.Write("out/.mbisbm/downloads/cut.part", trace);
        Assert.Contains("store.sqlite", _shop.Holding(trace));

        _shop.Tool.Run("forget @out --editor", editor).Succeeded();
        File.AppendAllText(_shop.Files["e.csv"], "\n");
        _shop.Run(Everything, "--force").Succeeded();

        Assert.Empty(_shop.Holding(trace));
        Assert.Equal(left, _shop.Count("editors", kind));
        Assert.StartsWith("Verified:", _shop.Tool.Run("verify @out").Succeeded().Output);
    }

    [Theory]
    [InlineData("User talk:Ann/Archive", true)]
    [InlineData("User:Bob/Evidence on Ann", true)]
    [InlineData("Wikipedia:Vandalism report (Ann)", true)]
    [InlineData("Wikipedia:Ann's essay", true)]
    [InlineData("Category:Sockpuppets of Ann", true)]
    [InlineData("User:Ann Lee", false)]
    [InlineData("Wikipedia:Annual report", false)]
    [InlineData("Category:Ann Arbor", false)]
    [InlineData("Talk:Ann", false)]
    public void A_title_names_an_editor_or_someone_else(string title, bool names) =>
        Assert.Equal(names, new Ingest.ExcludedTitles(new(["Ann"], [])).Contain("en", title));

    [Fact]
    public void An_erasure_is_told_and_outlasts_its_store()
    {
        _shop.Run(Everything).Succeeded();
        _shop.Tool.Run("forget @out --editor", "Quill Example").Succeeded();
        File.Delete(_shop.Files["out/store.sqlite"]);
        _shop.Run(Everything).Succeeded();

        Assert.Empty(_shop.Holding("Quill"));
        Assert.Contains("has erased editors", _shop.Files.Read("out/ingest.json"));
    }

    [Theory]
    [InlineData("store.sqlite")]
    [InlineData(".mbisbm/erased.json")]
    public void An_erasure_that_reached_only_one_of_its_two_files_is_finished_by_any_run(string undone)
    {
        _shop.Run(Everything).Succeeded();
        _shop.Tool.Run("forget @out --editor 198.18.1.7").Succeeded();
        _shop.Run(Everything).Succeeded();
        var before = File.ReadAllBytes(_shop.Files[$"out/{undone}"]);
        _shop.Tool.Run("forget @out --editor", "Quill Example").Succeeded();
        _shop.Files.Write($"out/{undone}", before);

        _shop.Run(Everything).Succeeded();
        Assert.Empty(_shop.Holding("Quill"));
        File.Delete(_shop.Files["out/store.sqlite"]);
        _shop.Run(Everything).Succeeded();

        Assert.Empty(_shop.Holding("Quill"));
    }

    [Fact]
    public void Forgetting_warns_only_of_a_name_that_was_never_there()
    {
        _shop.Table("e.csv", Workshop.Edits.Select(edit => edit with { User = edit.User.Replace("0.2", "0.1") }));
        _shop.Run().Succeeded();

        Assert.Contains("store.sqlite", _shop.Holding("198.18.0.10"));
        Assert.DoesNotContain("warning", _shop.Tool.Run("forget @out --editor 198.18.0.1").Succeeded().Error);
        Assert.DoesNotContain("warning", _shop.Tool.Run("forget @out --editor 198.18.0.1").Succeeded().Error);
        Assert.Contains("Check the spelling", _shop.Tool.Run("forget @out --editor Nobody").Succeeded().Error);
    }

    [Fact]
    public void A_draft_that_became_an_article_outlasts_the_erasure_of_its_author()
    {
        _shop.Run(Everything).Succeeded();
        _shop.Files.Write("e.csv", _shop.Files.Read("e.csv").Replace("User talk:Quill Example/Archive", "Oslo"));
        _shop.Run(Everything).Succeeded();
        _shop.Tool.Run("forget @out --editor", "Quill Example").Succeeded();
        _shop.Run(Everything).Succeeded();

        Assert.Empty(_shop.Holding("Quill"));
        Assert.Equal(
            Workshop.Edits.Count(edit => edit.User != "Account 0" && edit.PageId != 2),
            _shop.Count("revisions")
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("exclude_editors = ['Quill Example']")]
    public void A_schedule_does_not_name_what_has_gone_by_erasure_or_exclusion(string exclusion)
    {
        string[] snapshots = [.. Enumerable.Range(0, 2).Select(_ => _shop.Schedule(Workshop.Recipe(Everything)))];
        Assert.Contains("Quill", _shop.Files.Read("out/changes.csv"));
        if (exclusion == "")
        {
            _shop.Tool.Run("forget @out --editor", "Quill Example").Succeeded();
        }

        _shop.Schedule(Workshop.Recipe(Everything + exclusion));
        _shop.Tool.Run($"diff {snapshots[0]} {snapshots[1]} --out @diff").Succeeded();

        Assert.DoesNotContain("Quill", _shop.Files.Read("out/changes.csv"));
        Assert.Contains("page,,en:(left out),", _shop.Files.Read("out/changes.csv"));
        Assert.DoesNotContain(",,", _shop.Files.Read("diff/changes.csv"));
        _shop.Tool.Run($"diff {snapshots[0]} @out --out @since").Succeeded();
        Assert.Empty(_shop.Holding("Quill", "diff").Concat(_shop.Holding("Quill", "since")));
    }

    [Fact]
    public void Excluded_titles_leave_the_lists_and_the_pins_of_the_recipe()
    {
        _shop.Files.Write("pins.csv", "id,label\nen:Page 4,a\nen:Page 5,b\nen:Page 10,b\nen:User:Zoe,a\n");
        var titles = string.Concat(Enumerable.Range(4, 5).Select(page => $"'Page {page}', "));
        _shop
            .Run(
                $"titles = [{titles}'page_10', 'Page 1000', 'User:Quill_Example']\n{Everything}"
                    + "exclude_editors = ['Quill Example']\nexclude_pages = ['Page 10*']\n"
                    + "[model]\nk = 2\npin = 'pins.csv'"
            )
            .Succeeded();

        Assert.All(["Quill", "age 10", "age_10", "Zoe"], name =>
            Assert.Empty(_shop.Holding(name).Except(["store.sqlite"]))
        );
    }

    [Fact]
    public void An_earlier_snapshot_blames_the_erasure_and_is_still_checked()
    {
        var snapshot = _shop.Schedule(Workshop.Recipe());
        _shop.Tool.Run("forget @out --editor 198.18.1.7").Succeeded();

        Assert.Contains("An erasure is the cause", _shop.Tool.Run($"verify {snapshot}").Succeeded().Output);
        Assert.Contains("ingest: running", _shop.Run().Succeeded().Error);
        File.AppendAllText(_shop.Files[$"{snapshot[1..]}/fits/communities.csv"], "x");
        _shop.Tool.Run($"verify {snapshot}").Ended(1);
    }

    [Theory]
    [InlineData("198.18.0.0/40")]
    [InlineData("198.18.0.*")]
    [InlineData("198.18.0.999")]
    public void A_malformed_range_is_not_taken_for_an_account(string editor)
    {
        _shop.Run(flags: "--until ingest").Succeeded();
        Assert.Contains("--editor must be", _shop.Tool.Run("forget @out --editor", editor).Ended(2).Error);
    }

    [Fact]
    public void Excluded_names_reach_no_output()
    {
        const string Excluded = """
            exclude_editors = [
              "Quill Example", # Quill Example asked
              "198.18.1.0/30",
              "Nobody At All",
            ]
            exclude_pages = "Page 1*"
            """;

        var said = _shop.Run(Everything + Excluded).Succeeded();
        _shop.Tool.Run("export @out --format bundle --out @bundle").Succeeded();

        Assert.Equal(
            (8, 24, 1),
            (_shop.Count("pages"), _shop.Count("editors", "ip"), _shop.Count("editors", "registered"))
        );
        Assert.Contains("match no edit: number 3", said.Error);
        Assert.All(["Quill", "198.18.1.0", "Nobody", "Page 1*", "Page 10"], name =>
            Assert.Empty(_shop.Holding(name).Except(["store.sqlite"]).Concat(_shop.Holding(name, "bundle")))
        );
        _shop.Tool.Run("verify @out").Succeeded();
        _shop.Run(Everything + Excluded.Replace("1.0/30", "1.0/29")).Succeeded();
        Assert.Equal(20, _shop.Count("editors", "ip"));
    }

    [Fact]
    public void No_result_holds_a_folder_of_this_machine()
    {
        using TempFolder elsewhere = new();
        string[] files = [elsewhere.Write("a/e.csv", _shop.Files.Read("e.csv")), elsewhere["b/e.csv"]];
        Directory.CreateDirectory(elsewhere["b"]);
        File.WriteAllText(files[1], _shop.Files.Read("e.csv"), System.Text.Encoding.Latin1);

        _shop.Run(files: $"'{files[0]}', '{files[1]}', '{_shop.Files["e.csv"]}'").Succeeded();

        Assert.Empty(_shop.Holding(Path.GetFileName(elsewhere.Root)).Concat(_shop.Holding(_shop.Files.Root)));
        Assert.Equal(
            ["e.csv", "…/a/e.csv", "…/b/e.csv"],
            _shop.Files.Json("out/manifest.json").GetProperty("inputs").EnumerateObject().Select(input => input.Name)
        );
    }
}
