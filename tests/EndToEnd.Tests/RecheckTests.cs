using System.Web;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>This wiki is its own, since the test hides and deletes things in it.</summary>
public sealed class RecheckTests(MediaWiki wiki) : IClassFixture<MediaWiki>
{
    [Fact]
    public void What_the_wiki_has_since_hidden_or_deleted_is_erased_in_batches_that_resume()
    {
        using Tool tool = new();
        var answered = int.MaxValue;
        using var front = wiki.Front(context =>
        {
            var fails = context.Request.Query.ContainsKey("revids") && answered-- <= 0;
            context.Response.StatusCode = fails ? 500 : 200;
            return Task.FromResult(fails);
        });
        var live = Scrape.Recipe(front, Scrape.AllTitles) + "[http]\nattempts = 2";
        var export = Scrape.Recipe(front, $"files = '{tool.Files.Write("export.xml", wiki.Export())}'");
        tool.RunRecipe(live, flags: "--until graph").Succeeded();
        tool.RunRecipe(export, "exported", "--until graph").Succeeded();
        const string Exposed = "198.18.1.7";
        bool Holds(string folder) => tool.Files.Read($"{folder}/store.sqlite").Contains(Exposed);
        Assert.True(Holds("out"));

        // 12 is a suppression of the user's name.
        wiki.Change(
            "UPDATE revision SET rev_deleted = 12 "
                + $"WHERE rev_actor = (SELECT actor_id FROM actor WHERE actor_name = '{Exposed}')"
        );
        wiki.Delete(MediaWiki.Titles[4]);
        front.Requests.Clear();
        answered = 5;
        tool.RunRecipe(live, flags: "--until graph --recheck").Ended(1);
        answered = int.MaxValue;
        tool.Run("run @recipe.toml --out @out --until graph --recheck").Succeeded();

        var expected = Scrape.Expected(MediaWiki.Edits.Where(edit => edit.User != Exposed && edit.PageId != 5));
        var asked =
            front.Requests.Select(url => HttpUtility.ParseQueryString(url)["revids"]).OfType<string>().ToArray();
        Assert.Equal(expected, Scrape.Edges(tool));
        Assert.Equal((16 + 2, 50), (asked.Length, asked.Max(ids => ids.Split('|').Length)));
        Assert.False(Holds("out"));

        // A file that is read again, even into a new store, does not bring them back.
        tool.RunRecipe(export, "exported", "--until graph --recheck").Succeeded();
        File.Delete(tool.Files["exported/store.sqlite"]);
        tool.RunRecipe(export, "exported", "--until graph").Succeeded();
        Assert.Equal(expected, Scrape.Edges(tool, "exported"));
        Assert.False(Holds("exported"));
    }
}
