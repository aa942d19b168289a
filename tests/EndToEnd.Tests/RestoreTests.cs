using System.Text.RegularExpressions;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>A recheck loses nothing for good. This wiki is its own, since the tests delete things in it.</summary>
public sealed class RestoreTests(MediaWiki wiki) : IClassFixture<MediaWiki>, IDisposable
{
    private const string Recheck = "--until graph --recheck";

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public void A_page_that_is_deleted_and_then_restored_goes_and_comes_back(bool isLive, bool asAdministrator)
    {
        using var front = wiki.Front();
        var recipe = Scrape.Recipe(front, isLive ? Scrape.AllTitles : Export());
        _tool.RunRecipe(recipe, flags: "--until graph").Succeeded();
        _tool.Run("forget @out --editor 198.18.0.3").Succeeded();
        Edit[] kept = [.. MediaWiki.Edits.Where(edit => edit.User != "198.18.0.3")];
        wiki.ShowsDeleted(asAdministrator);

        wiki.Delete(MediaWiki.Titles[4]);
        var said = _tool.RunRecipe(recipe, flags: Recheck);
        var without = Scrape.Edges(_tool);
        wiki.Restore(MediaWiki.Titles[4]);
        _tool.RunRecipe(recipe, flags: Recheck).Succeeded();

        Assert.Contains($"has deleted {kept.Count(edit => edit.PageId == 5)}\n", said.Succeeded().Error);
        Assert.Equal(Scrape.Expected(kept.Where(edit => edit.PageId != 5)), without);
        Assert.Equal(Scrape.Expected(kept), Scrape.Edges(_tool));
    }

    [Fact]
    public void A_page_that_was_deleted_before_its_history_was_read_comes_back_too()
    {
        using var front = wiki.Front();
        _tool.RunRecipe(Scrape.Recipe(front, Scrape.AllTitles, "to = 2015-01-01"), flags: "--until ingest").Succeeded();
        wiki.Delete(MediaWiki.Titles[7]);
        var said = _tool.RunRecipe(Scrape.Recipe(front, Scrape.AllTitles), flags: "--until graph");
        wiki.Restore(MediaWiki.Titles[7]);

        Assert.Contains($"{MediaWiki.Edits.Count(edit => edit.PageId != 8)} revisions", said.Error);
        _tool.Run($"run @recipe.toml --out @out {Recheck}").Succeeded();
        Assert.Equal(Scrape.Expected(MediaWiki.Edits), Scrape.Edges(_tool));
    }

    [Theory]
    [InlineData(0, "may not be the wiki that they came from", 2)]
    [InlineData(20, "lacks or hides 28 of the 48 stored revisions", 0)]
    public void A_wiki_that_lacks_many_edits_erases_none_unasked(int known, string cause, int withFlag)
    {
        using var front = wiki.Front();
        var ids = Regex.Matches(wiki.Export(), @"(?s)<revision>\s*<id>(\d+)</id>.*?<timestamp>(.*?)<")
            .DistinctBy(found => found.Groups[2].Value)
            .ToDictionary(found => found.Groups[2].Value, found => int.Parse(found.Groups[1].Value));
        var edits =
            MediaWiki.Edits[1..49].Select((one, at) => one with { Id = at < known ? ids[one.Stamp] : 9000 + at });
        var table = _tool.Files.Write("e.csv", TableForms.Clean(History.Table(edits)));
        var recipe = Scrape.Recipe(front, $"files = '{table}'");

        Assert.Contains(cause, _tool.RunRecipe(recipe, flags: Recheck).Ended(2).Error);
        Assert.Equal(48, Revisions(recipe, "--force"));
        _tool.RunRecipe(recipe, flags: $"{Recheck} --erase-many").Ended(withFlag);
        Assert.Equal(known == 0 ? 48 : known, Revisions(recipe, "--force"));
        Assert.Equal(48, Revisions(recipe, "--undo-rechecks --offline"));
    }

    [Fact]
    public void Edits_that_an_earlier_release_erased_by_the_wrong_wiki_come_back_from_the_right_one()
    {
        using var front = wiki.Front();
        var recipe = Scrape.Recipe(front, Export());
        var all = string.Join(',', Enumerable.Range(1, 900).Select(id => $"\"{id}\":1"));
        const string Start = """{"Secret":"","Hashes":[],"Lengths":[],"Withdrawn":{"test":{""";
        _tool.Files.Write("out/.mbisbm/erased.json", Start + all + "}}}");
        Assert.Equal(0, Revisions(recipe, ""));

        _tool.RunRecipe(recipe, flags: Recheck).Succeeded();

        Assert.Equal(Scrape.Expected(MediaWiki.Edits), Scrape.Edges(_tool));
    }

    private string Export() => $"files = '{_tool.Files.Write("export.xml", wiki.Export())}'";

    private int Revisions(string recipe, string flags)
    {
        _tool.RunRecipe(recipe, flags: $"--until ingest {flags}").Succeeded();
        return _tool.Files.Json("out/ingest.json").GetProperty("revisions").GetInt32();
    }
}
