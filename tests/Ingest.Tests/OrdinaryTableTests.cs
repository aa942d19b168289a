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

    [Theory]
    [InlineData("2021-03-11 11:00:40 CET")]
    [InlineData("2021-03-11T12:00:40.250 (EET)")]
    [InlineData("11.03.2021 11:00:40 MEZ")]
    [InlineData("2021/03/11 7:00:40 PM JST")]
    [InlineData("Thu Mar 11 05:00:40 EST 2021")]
    [InlineData("March 11 2021 9:00:40 PM AEDT")]
    [InlineData("11:00:40 11 March 2021 (CET)")]
    [InlineData("2021-03-11 11:00:40 GMT+1")]
    [InlineData("2021-03-11 11:00:40 Europe/Berlin")]
    [InlineData("2021-03-11T11:00:40+01:00[Europe/Berlin]")]
    [InlineData("Thu Mar 11 2021 11:00:40 GMT+0100 (Central European Standard Time)")]
    [InlineData("2021-03-11 11:00:40 +01:00 CET")]
    public void A_zone_s_letters_move_a_time_and_leave_its_seconds(string time)
    {
        var span = Read($"title,user,time\nX,A,{time}\n").Result.Dataset.Summary.Span;

        Assert.Equal("2021-03-11T10:00:40Z", Window.Format(span.From!.Value));
        Assert.Empty(_bench.Warnings);
    }

    [Fact]
    public void A_zone_s_letters_do_not_hide_the_order_of_dates()
    {
        var read = Read("title,user,time\nX,A,03/04/2021 11:00 CET\nX,A,25/04/2021 11:00 CET\n");

        Assert.Equal("2021-04-03T10:00:00Z", Window.Format(read.Result.Dataset.Summary.Span.From!.Value));
    }

    [Fact]
    public void Letters_with_several_meanings_are_left_to_the_source_s_zone_or_warned_of()
    {
        var source = Bench.From(_bench.Files.Write("e.csv", "title,user,time\nX,A,2021-03-11 3:30:40 PM IST\n"));
        Loaded In(string? zone) => _bench.Ingest(source with { Reading = new() { TimeZone = zone } });
        string TimeIn(string? zone) => Window.Format(In(zone).Result.Dataset.Summary.Span.To!.Value);

        Assert.Equal(("2021-03-11T10:00:40Z", 0), (TimeIn("Asia/Kolkata"), _bench.Warnings.Count));
        Assert.Equal(("2021-03-11T15:30:40Z", 1), (TimeIn(null), _bench.Warnings.Count));
    }

    [Theory]
    [InlineData("2001%3ADB8%3A0%3A0%3A0%3A0%3A0%3A44", "2001:db8::44")]
    [InlineData("Jos%C3%A9%20A.", "José A.")]
    [InlineData("%7E2025-12345-67", "~2025-12345-67")]
    [InlineData("1e+05", "100000")]
    public void An_editor_is_the_same_however_a_tool_wrote_the_name(string written, string plain) =>
        Assert.Single(Read($"title,user\nX,{written}\nY,{plain}\n").Editors);

    [Fact]
    public void Round_numbers_are_read_as_r_writes_them()
    {
        var path = _bench.Files.Write("e.csv", "page_id,rev_id,user,timestamp\n2e+06,1e+05,A,1.6e+09\n");

        Assert.StartsWith("2000000 #2000000 100000 1600000000 ", Assert.Single(Bench.Read(path)));
    }

    [Theory]
    [InlineData("X,A,1.23457e+06,2020-01-01", "line 3: \"1.23457e+06\" under \"revid\" is not a whole number")]
    [InlineData("X,A,1E+05,2020-01-01", "line 3: \"1E+05\" under \"revid\" is not a whole number")]
    [InlineData("X,A,2,9999-12-31T23:59:59Z", "line 3: \"9999-12-31T23:59:59Z\" is outside the years 1970 to 2999")]
    [InlineData("X,A,2,0000-00-00 00:00:00", "is outside the years")]
    [InlineData("X,A\0,2,2020-01-01", "line 3: it holds a NUL byte")]
    public void A_row_that_cannot_be_read_is_refused_with_its_line_and_cause(string row, string cause)
    {
        var path = _bench.Files.Write("e.csv", $"title,user,revid,time\nX,A,1,2020-01-01\n{row}\n");

        Assert.Contains(cause, _bench.Error(Bench.From(path)));
    }

    [Fact]
    public void A_nul_byte_far_into_a_file_is_refused_too()
    {
        var rows = string.Concat(Enumerable.Repeat("X,A\n", 90_000));
        var path = _bench.Files.Write("e.csv", $"title,user\n{rows}X,\0\n");

        Assert.Contains("line 90002: it holds a NUL byte", _bench.Error(Bench.From(path)));
    }

    [Theory]
    [InlineData("title,user\nDUBLIN,A\nDublin.,B\n", "such as \"en:DUBLIN\" and \"en:Dublin.\"")]
    [InlineData("title,user\nX,Ann Lee\nY,ANN LEE\n", "1 of the users differs")]
    public void Names_that_look_alike_stay_apart_with_a_warning(string table, string warning)
    {
        Assert.Equal(2, Read(table).Edges.Count);
        Assert.Contains(warning, Assert.Single(_bench.Warnings));
    }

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
