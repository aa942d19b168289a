namespace MbiSbm.Ingest.Tests;

/// <summary>Tables that hold more than one wiki's edits by people.</summary>
public sealed class OrdinaryTableTests : IDisposable
{
    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("wiki,page_id,user\ndewiki,1,A\nenwiki,1,B\n")]
    [InlineData("lang,page_id,user\nde,1,A\nen,1,B\n")]
    [InlineData("project,page_id,user\nen.wiktionary,1,A\nen.wikipedia,1,B\n")]
    [InlineData("title,user\nhttps://de.wikipedia.org/wiki/X,A\nhttps://en.wikipedia.org/wiki/X,B\n")]
    public void Rows_of_other_wikis_are_skipped_and_counted(string table)
    {
        var dataset = Read(table);

        Assert.Equal((1, 1), (dataset.Revisions, dataset.Skipped["rows of other wikis"]));
    }

    [Fact]
    public void Several_wikis_without_the_sources_own_are_refused() =>
        Assert.Contains(
            "Give each a [[source]]",
            _bench.Error(Bench.From(_bench.Files.Write("e.csv", "wiki,page_id,user\ndewiki,1,A\nfrwiki,1,B\n")))
        );

    [Theory]
    [InlineData("title,user,is_bot\nX,Mender,TRUE\n", EditorKind.Bot)]
    [InlineData("title,user,bot\nX,Mr Robot,0\n", EditorKind.Registered)]
    [InlineData("title,user,bot\nX,MendBot,\n", EditorKind.Bot)]
    [InlineData("title,user,user_groups\nX,Mender,\"sysop,bot\"\n", EditorKind.Bot)]
    [InlineData("title,user,bot\nX,192.0.2.1,1\n", EditorKind.Ip)]
    [InlineData("title,user\nX,A Wikia contributor\n", EditorKind.Hidden)]
    [InlineData("title,user\nX,Un usuario de FANDOM\n", EditorKind.Hidden)]
    [InlineData("title,user\nX,Anonymous\n", EditorKind.Hidden)]
    [InlineData("title,user\nX,Fandom Fan\n", EditorKind.Registered)]
    [InlineData("title,user,user_id\nX,Gast,0\n", EditorKind.Hidden)]
    [InlineData("title,user,anon\nX,a1,1\nX,b2,1\nX,c3,1\nX,d4,1\n", EditorKind.Registered)]
    public void The_file_says_what_kind_an_editor_is(string table, EditorKind kind) =>
        Assert.Equal([kind], Read(table).Editors.Select(editor => editor.Kind).Distinct());

    [Theory]
    [InlineData("20210311", "00")]
    [InlineData("20210311T100000Z", "10")]
    [InlineData("11-Mar-21", "00")]
    [InlineData("2021年3月11日", "00")]
    [InlineData("2021-03-11 11:00:00 +0100 CET", "10")]
    public void A_time_is_read_as_it_is_written(string time, string hour) =>
        Assert.Equal(
            $"2021-03-11T{hour}:00:00Z",
            Window.Format(Read($"title,author,edited_at\nX,A,{time}\n").Result.Dataset.Summary.Span.From!.Value)
        );

    [Fact]
    public void A_saved_stream_may_end_within_an_event()
    {
        const string Event = """data: {"wiki":"enwiki","type":"edit","title":"X","user":"A","timestamp":1614592800}""";

        Assert.Equal(1, Read($":ok\n\nevent: message\n{Event}\n\nevent: message\n{Event[..40]}").Revisions);
        Assert.Contains(_bench.Warnings, warning => warning.Contains("last event is cut"));
    }

    [Fact]
    public void An_empty_time_under_a_window_names_its_line() =>
        Assert.StartsWith(
            "e.csv, line 3:",
            _bench.Error(
                Bench.From(_bench.Files.Write("e.csv", "title,user,date\nX,A,2020-01-01\nX,B,\n")),
                new(0, null)
            )
        );

    private Loaded Read(string table) => _bench.Ingest(Bench.From(_bench.Files.Write("e.csv", table)));
}
