namespace MbiSbm.Ingest.Tests;

public sealed class NamespaceTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("en", "Re:Zero", 0)]
    [InlineData("en", "Star Trek: Voyager", 0)]
    [InlineData("en", "Overleg:X", 0)]
    [InlineData("en", "Draft:X", 118)]
    [InlineData("en", "WP:X", 4)]
    [InlineData("en", "image:X", 6)]
    [InlineData("nl", "Overleg gebruiker:X", 3)]
    [InlineData("nl", "Talk:X", 1)]
    [InlineData("de", "Benutzerin Diskussion:X", 3)]
    [InlineData("ru", "Обсуждение Википедии:X", 5)]
    [InlineData("he", "ויקיפדיה:X", 4)]
    [InlineData("it", "Discussioni progetto:X", 103)]
    [InlineData("sw", "Majadiliano:X", 1)]
    [InlineData("no", "Brukerdiskusjon:X", 3)]
    [InlineData(null, "Kategorie:X", 14)]
    public void A_prefix_gives_the_namespace(string? language, string title, int space) =>
        Assert.Equal(space, NamespaceNames.Of(WikimediaWiki.Named(language ?? "")).Guess(title));

    [Fact]
    public void A_table_without_a_namespace_column_keeps_only_articles()
    {
        var dataset = _bench.Ingest(
            Dutch("title,user\nRe:Zero,A\nOverleg:Re:Zero,A\nWikipedia:Zandbak,A\n") with
            {
                Namespaces = [0],
            }
        );
        Assert.Equal(("Re:Zero", 2), (dataset.Pages.Single().Title, dataset.Skipped["pages in other namespaces"]));
    }

    [Fact]
    public void A_title_gets_its_wikis_own_prefix_once() =>
        Assert.Equal(
            ["Overleg:X", "Overleg:Y", "Wikipedia:Z"],
            _bench
                .Ingest(Dutch("page_namespace,page_title,user\n1,Overleg:X,A\n1,Y,A\n4,Z,A\n"))
                .Pages.Select(page => page.Title)
        );

    [Theory]
    [InlineData("2016-01-31", 3)]
    [InlineData("2016-01-31 12:30", 3)]
    [InlineData("2016-01-31 12:30:15", 1)]
    public void Rows_without_an_id_are_one_edit_only_if_they_share_a_second(string time, int edits)
    {
        var rows = "title,user,date\n" + string.Concat(Enumerable.Repeat($"X,A,{time}\n", 3));
        Assert.Equal(
            edits,
            _bench
                .Ingest(Bench.From(_bench.Files.Write("a.csv", rows), _bench.Files.Write("b.csv", rows + "\n")))
                .Revisions
        );
    }

    [Fact]
    public void Rows_of_two_files_with_neither_id_nor_time_are_two_edits() =>
        Assert.Equal(
            2,
            _bench
                .Ingest(
                    Bench.From(
                        _bench.Files.Write("a.csv", "title,user\nX,A\n"),
                        _bench.Files.Write("b.csv", "user,title\nA,X\n")
                    )
                )
                .Revisions
        );

    [Fact]
    public void Pages_are_in_the_order_of_their_titles_in_utf16() =>
        Assert.Equal(
            ["Z", "😀", "Ａ"],
            _bench.Ingest(Dutch("title,user\nＡ,A\n😀,A\nZ,A\n")).Pages.Select(page => page.Title)
        );

    private Source Dutch(string table) =>
        Bench.From(_bench.Files.Write("e.csv", table)) with
        {
            Wiki = new(
                "nl",
                new("https://nl.wikipedia.org/w/api.php"),
                new("https://nl.wikipedia.org/w/index.php"),
                true
            ),
        };
}
