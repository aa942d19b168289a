using System.Text.RegularExpressions;

namespace MbiSbm.Ingest.Tests;

/// <summary>
/// Our tables against Wikimedia's own configuration, which is read here without the script that made them.
/// </summary>
public sealed class WikimediaTests
{
    [Theory]
    [InlineData("be-tarask", null, "be_x_oldwiki")]
    [InlineData("be-x-old", null, "be_x_oldwiki")]
    [InlineData("nb", null, "nowiki")]
    [InlineData("yue", null, "zh_yuewiki")]
    [InlineData("nan", null, "zh_min_nanwiki")]
    [InlineData("en", null, "enwiki")]
    [InlineData("simple", null, "simplewiki")]
    [InlineData("wikidata", null, "wikidatawiki")]
    [InlineData("data", "https://www.wikidata.org/w/api.php", "wikidatawiki")]
    [InlineData("de", "https://de.wiktionary.org/w/api.php", "dewiktionary")]
    [InlineData("qqq", "https://qqq.wikipedia.org/w/api.php", "qqqwiki")]
    public void A_wiki_has_the_name_of_its_dumps(string name, string? api, string database) =>
        Assert.Equal(database, Wiki.Of(name, api is null ? null : new(api)).DumpName);

    [Theory]
    [InlineData("commons", null, true)]
    [InlineData("meta", null, true)]
    [InlineData("simple", "http://127.0.0.1/api.php", true)]
    [InlineData("meta", "https://meta.farm.test/api.php", false)]
    [InlineData("osm", null, false)]
    [InlineData("osmwiki", null, false)]
    public void A_name_alone_does_not_make_a_wiki_share_its_accounts(string name, string? api, bool shares) =>
        Assert.Equal(shares, Wiki.Of(name, api is null ? null : new(api)).IsWikimedia);

    [Fact]
    public void Accounts_are_shared_on_exactly_the_listed_wikis() =>
        Assert.Equal(Listed("sul").Order(), Listed("all").Where(name => Wiki.Of(name).IsWikimedia).Order());

    [Fact]
    public void Each_server_is_its_own_database()
    {
        var servers =
            Regex.Matches(Setting("InitialiseSettings-excerpt.txt", "wgCanonicalServer"), @"'(\w+)' => '([^$']+)'");
        var known = servers.Where(server => Listed("all").Contains(server.Groups[1].Value)).ToArray();

        Assert.True(known.Length > 80);
        Assert.All(
            known,
            server => Assert.Equal(server.Groups[1].Value, Wiki.Of("x", new($"{server.Groups[2]}/w/api.php")).DumpName)
        );
    }

    [Fact]
    public void A_first_letter_stays_as_typed_on_exactly_the_wikis_that_say_so()
    {
        var setting = Setting("InitialiseSettings-excerpt.txt", "wgCapitalLinks");

        Assert.All(
            Listed("all"),
            name =>
                Assert.Equal(
                    name.EndsWith("wiktionary", StringComparison.Ordinal) || setting.Contains($"'{name}' => false")
                        ? "apple"
                        : "Apple",
                    Titles.Normalise("apple", Wiki.Of(name))
                )
        );
    }

    [Theory]
    [InlineData("wgExtraNamespaces", @"^\s*[1-9]\d* => '([^'\\]+)'")]
    [InlineData("wgNamespaceAliases", @"^\s*'([^'$]+)' => (?!NS_MAIN|NS_SPECIAL|NS_MEDIA\b|0)")]
    public void No_namespace_of_any_wiki_is_taken_for_articles(string setting, string entry)
    {
        var all = Listed("all");
        var names = (
            from wiki in Regex.Matches(Setting("core-Namespaces.php", setting), @"'\+?(\w+)' => \[([^\]]*)\]")
            where all.Contains(wiki.Groups[1].Value)
            from name in Regex.Matches(wiki.Groups[2].Value, entry, RegexOptions.Multiline)
            select (Wiki: Wiki.Of(wiki.Groups[1].Value), Title: $"{name.Groups[1]}:X")
        ).ToArray();

        Assert.True(names.Length > 1000);
        Assert.All(names, one => Assert.NotEqual(0, one.Wiki.Namespaces.Guess(Titles.Normalise(one.Title, one.Wiki))));
    }

    private static string[] Listed(string list) =>
        [.. File.ReadLines(Parts.Data($"wikimedia/{list}.dblist")).Where(line => line is [not '#', ..])];

    private static string Setting(string file, string name) =>
        File.ReadAllText(Parts.Data($"wikimedia/{file}")).Split($"'{name}' => [")[1].Split("\n],")[0];
}
