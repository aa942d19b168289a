using System.Text;

namespace MbiSbm.EndToEnd.Tests;

public sealed class DumpSiteTests : IDisposable
{
    private readonly Tool _tool = new();
    private readonly DumpServer _server = new();

    private int Revisions => _tool.Files.Json("out/ingest.json").GetProperty("revisions").GetInt32();

    public void Dispose()
    {
        _server.Dispose();
        _tool.Dispose();
    }

    [Theory]
    [InlineData("stubs", "20190101")]
    [InlineData("history", "2018-12")]
    [InlineData("content", "2019-01-01")]
    public void The_newest_whole_dump_arrives_through_cuts_and_a_kill_with_no_byte_sent_twice(string kind, string date)
    {
        _tool.Files.Write("recipe.toml", Recipe($"dump = {{ kind = '{kind}' }}"));
        var transfers = 0;
        using (var killed = _tool.Start("run @recipe.toml --out @out --until ingest"))
        {
            _server.Before = async () =>
            {
                if (++transfers == 3)
                {
                    killed.Kill();
                    await Task.Delay(300);
                }
            };
            Child.Until(() => killed.HasEnded, "the kill");
        }

        _tool.Run("run @recipe.toml --out @out --until ingest").Succeeded();
        _tool.Run("run @recipe.toml --out @out --until graph").Succeeded();
        _tool.Run("run @recipe.toml --out @out --until graph --offline").Succeeded();

        Assert.Equal(DumpServer.Edits.Length, Revisions);
        Assert.InRange(_server.Sent, _server.Asked, 1.2 * _server.Asked);
        Assert.Equal(date, _tool.Files.Json("out/ingest.json").GetProperty("dumps")[0].GetProperty("date").GetString());
    }

    [Theory]
    [InlineData(true, 1307)]
    [InlineData(false, 2400)]
    public void The_content_is_taken_as_7z_if_that_is_smaller_and_has_its_checksums(bool isListed, int revisions)
    {
        const string Folder = "other/mediawiki_content_history/enwiki/2019-01-01/xml";
        const string Name = "enwiki-2019-01-01-p1p9.xml.7z";
        var packed = File.ReadAllBytes(Parts.Data("dumps/aawiki-20260101-pages-meta-history.xml.7z"));
        var sum = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(packed));
        _server.Add($"{Folder}/7z/{Name}", packed);
        _server.Add($"{Folder}/7z/{(isListed ? "SHA256SUMS" : "none")}", Encoding.UTF8.GetBytes($"{sum}  {Name}\n"));
        if (isListed)
        {
            _server.Add($"{Folder}/bzip2/enwiki-2019-01-01-p0p9.xml.bz2", new byte[packed.Length]);
        }

        Run("dump = { kind = 'content' }\nnamespaces = 'all'").Succeeded();

        Assert.Equal(revisions, Revisions);
    }

    [Fact]
    public void The_doctor_finds_the_dump_without_fetching_it_and_fails_for_one_that_is_gone()
    {
        _tool.Files.Write("recipe.toml", Recipe("dump = { kind = 'stubs' }"));
        _tool.Files.Write("gone.toml", Recipe("dump = { kind = 'stubs', date = '20150101' }"));

        Assert.Contains("stubs of 20190101", _tool.Run("doctor @recipe.toml --out @out").Succeeded().Output);
        Assert.Contains("FAILED  dump of", _tool.Run("doctor @gone.toml --out @out").Output);
        Assert.Equal(0, _server.Sent);
    }

    [Fact]
    public void Without_a_kind_a_narrow_window_takes_one_year_of_the_history_and_titles_filter_it()
    {
        var said = Run("dump = {}\ntitles = ['Page 1']\n[window]\nfrom = 2018-09-01").Succeeded();

        Assert.Contains("the history dump of enwiki, 2018-12", said.Error);
        Assert.Equal(_server.Files.Single(file => file.Key.Contains("enwiki.2018.tsv")).Value.Length, _server.Asked);
        Assert.Equal(
            DumpServer.Edits.Count(edit => edit.Title == "Page 1" && edit.Time >= new DateTime(2018, 9, 1)),
            Revisions
        );
    }

    [Fact]
    public void A_year_that_a_mirror_lacks_is_warned_of_and_asked_for_again()
    {
        const string Source = "dump = { kind = 'history', date = '2018-12' }";
        var (path, content) = _server.Files.Single(file => file.Key.Contains("enwiki.2017.tsv"));
        _server.Files.Remove(path);
        Assert.Contains("has no file for 2017-01-01 to 2017-12-31", Run(Source).Succeeded().Error);

        _server.Add(path, content);
        Assert.DoesNotContain("has no file", Run(Source, "--force").Succeeded().Error);
        Assert.Equal(DumpServer.Edits.Length, Revisions);
    }

    [Fact]
    public void Coverage_comes_before_size_and_a_window_that_no_dump_covers_is_refused()
    {
        MoveSnapshot("2018-12", "2018-01");

        Run("dump = {}\n[window]\nfrom = 2018-01-01\nto = 2018-10-01").Succeeded();
        Assert.Equal(DumpServer.Edits.Count(edit => edit.Time is { Year: 2018, DayOfYear: <= 274 }), Revisions);
        Assert.DoesNotContain("the history dump", Run("dump = {}\n[window]\nfrom = 2018-01-01").Succeeded().Error);
        Assert.Contains("set to = 2018-12-31", Run("dump = {}\n[window]\nto = 2019-01-01").Ended(2).Error);
    }

    [Theory]
    [InlineData("gone")]
    [InlineData("stale")]
    [InlineData("a notice")]
    public void The_end_of_the_stubs_stops_no_recipe(string how)
    {
        var status = _server.Files["enwiki/20190101/dumpstatus.json"];
        _server.Files.Remove("enwiki/20190101/dumpstatus.json");
        _server.Files.Remove("enwiki/20190120/dumpstatus.json");
        if (how != "gone")
        {
            _server.Add(
                "enwiki/20181101/dumpstatus.json",
                how == "stale" ? status : "<p>These dumps have ended."u8.ToArray()
            );
        }

        Assert.DoesNotContain("the stubs dump", Run("dump = {}\n[http]\nattempts = 2").Succeeded().Error);
        Assert.Equal(DumpServer.Edits.Length, Revisions);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_snapshot_that_is_half_copied_gives_way_to_the_one_before(bool lacksFile)
    {
        foreach (var (path, content) in _server.Files.Where(file => file.Key.Contains("history/2018-12")).ToArray())
        {
            _server.Add(path.Replace("2018-12", "2018-11"), content);
        }

        var first =
            _server.Files.Keys.Single(path => path.EndsWith("2018-12.enwiki.2016.tsv.bz2", StringComparison.Ordinal));
        _server.Files[first] = _server.Files[first][..100];
        _server.Files.Remove(lacksFile ? first : "");

        Assert.Contains("enwiki, 2018-11", Run("dump = { kind = 'history' }").Succeeded().Error);
        Assert.Equal(DumpServer.Edits.Length, Revisions);
    }

    [Fact]
    public void A_window_can_narrow_offline()
    {
        Run("dump = {}\n[window]\nfrom = 2018-08-01").Succeeded();
        Run("dump = {}\n[window]\nfrom = 2018-09-01", "--offline").Succeeded();
        Assert.Equal(DumpServer.Edits.Count(edit => edit.Time >= new DateTime(2018, 9, 1)), Revisions);
    }

    [Fact]
    public void A_file_with_the_wrong_hash_is_refused_by_name_and_not_stored()
    {
        const string Name = "enwiki-20190101-stub-meta-history1.xml.gz";
        var content = _server.Files[$"enwiki/20190101/{Name}"];

        // The time in a gzip header changes the hash, and nothing that a reader would notice.
        content[4]++;
        Assert.Contains(
            $"{Name}: its SHA1 hash is not",
            Run("dump = { kind = 'stubs', date = '20190101' }").Ended(1).Error
        );
        Assert.Empty(Scrape.Stored(_tool, "out"));

        content[4]--;
        Run("dump = { kind = 'stubs', date = 2019-01-01 }").Succeeded();
    }

    [Fact]
    public void A_dump_that_is_not_whole_is_refused() =>
        Assert.Contains("no whole dump of enwiki", Run("dump = { kind = 'stubs', date = '20190120' }").Ended(2).Error);

    [Fact]
    public void The_real_status_file_gives_its_27_parts()
    {
        _server.Add("enwiki/20240801/dumpstatus.json", File.ReadAllBytes(Parts.Data("dumps/dumpstatus.json")));

        var said = Run("dump = { kind = 'stubs' }", "--dry-run").Succeeded().Output;

        Assert.Matches(@"27 files to read.*104\.\d+ GB to download, about 349 min", said);
        Assert.Equal(
            Enumerable.Range(1, 27).Select(part => $"  enwiki-20240801-stub-meta-history{part}.xml.gz"),
            said.Split('\n').Where(line => line.StartsWith(' ')).Select(line => line.Split(',')[0])
        );
        Assert.False(Directory.Exists(_tool.Files["out"]));
    }

    [Fact]
    public void A_url_that_can_change_is_fetched_again_only_when_its_etag_has()
    {
        const string Latest = "enwiki/latest/stub.xml.gz";
        void Publish(int edits) =>
            _server.Add(Latest, Packed.Gzip(Encoding.UTF8.GetBytes(History.Xml(DumpServer.Edits[..edits]))));
        var source = $"files = '{_server.Url}/{Latest}'";
        Publish(500);

        Run(source).Succeeded();
        Run(source).Succeeded();
        Assert.Equal((500, _server.Asked), (Revisions, _server.Sent));

        Publish(600);
        Run(source).Succeeded();
        Assert.Equal(600, Revisions);
    }

    private void MoveSnapshot(string from, string to)
    {
        foreach (var path in _server.Files.Keys.Where(path => path.Contains($"history/{from}/")).ToArray())
        {
            _server.Files.Remove(path, out var content);
            _server.Add(path.Replace(from, to), content!);
        }
    }

    private string Recipe(string source) =>
        $"[endpoints]\ndumps = '{_server.Url}'\n[[source]]\nwiki = 'en'\n{source}\n";

    private Outcome Run(string source, string flags = "") =>
        _tool.RunRecipe(Recipe(source), flags: $"--until ingest {flags}");
}
