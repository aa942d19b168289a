using System.Globalization;
using System.Text;

namespace MbiSbm.Ingest.Tests;

public sealed class EditTableTests : IDisposable
{
    private static readonly Edit[] Edits = History.Generate(60);
    private static readonly string[][] Rows = History.Table(Edits);

    private readonly Bench _bench = new();

    private string[] Clean => Read(TableForms.Clean(Rows));

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_clean_table_is_read() =>
        Assert.Equal($"{Edits[0].PageId} {Edits[0].Title} 1 1451606400 {Editor.Named(Edits[0].User)}", Clean[0]);

    [Theory]
    [MemberData(nameof(TableForms.Names), MemberType = typeof(TableForms))]
    public void Every_form_reads_like_the_clean_one(string form) =>
        Assert.Equal(Clean, Read(TableForms.Of(form, Rows)));

    [Theory]
    [InlineData("page_id,page_title,rev_id,rev_timestamp,actor_name")]
    [InlineData("articleid,title,revid,date_time,editor")]
    [InlineData("pageid,title,revid,timestamp,user")]
    public void The_headers_of_other_tools_are_known(string header) =>
        Assert.Equal(Clean, Read(TableForms.Clean([header.Split(','), .. Rows[1..]])));

    [Fact]
    public void Other_headers_can_be_mapped()
    {
        var table = TableForms.Clean([
            ["page_id", "Seite", "revision_id", "timestamp", "Wer"],
            .. Rows[1..],
        ]);
        Assert.Contains("columns = {", Assert.Throws<InvalidDataException>(() => Read(table)).Message);
        Assert.Equal(
            Clean,
            Read(
                table,
                new()
                {
                    Columns = new() { ["title"] = "Seite", ["user"] = "Wer" },
                }
            )
        );
    }

    [Theory]
    [InlineData("yyyyMMddHHmmss")]
    [InlineData("yyyy-MM-dd HH:mm:ss")]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fff+00:00")]
    [InlineData("yyyy/MM/dd H:mm")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("dd/MM/yy HH:mm")]
    [InlineData("dd.MM.yyyy HH:mm")]
    [InlineData("seconds")]
    [InlineData("milliseconds")]
    [InlineData("serial")]
    [InlineData("offset")]
    public void Every_form_of_time_reads_like_the_clean_one(string form)
    {
        string Written(DateTimeOffset time) =>
            form switch
            {
                "seconds" => $"{time.ToUnixTimeSeconds()}",
                "milliseconds" => $"{time.ToUnixTimeMilliseconds()}",
                "serial" => $"{time.DateTime.ToOADate():0.########}",
                "offset" => time.ToOffset(TimeSpan.FromHours(-5.5)).ToString("o"),
                _ => time.ToString(form, CultureInfo.InvariantCulture),
            };

        Assert.Equal(
            Clean,
            Read(
                TableForms.Clean([
                    Rows[0],
                    .. Rows[1..].Zip(Edits, (row, edit) => (string[])[.. row[..3], Written(edit.Time), row[4]]),
                ])
            )
        );
    }

    [Fact]
    public void Day_or_month_first_is_asked_for_when_no_row_shows_it()
    {
        var table = "title,user,timestamp\nA,B,01/02/2016 00:00\n"u8.ToArray();
        Assert.Contains("date_order", Assert.Throws<InvalidDataException>(() => Read(table)).Message);
        Assert.Contains(" 1454284800 ", Read(table, new() { DateOrder = DateOrder.Dmy })[0]);
    }

    [Fact]
    public void A_year_that_may_be_first_or_last_is_asked_for()
    {
        var table = "title,user,timestamp\nA,B,16-02-01\n"u8.ToArray();
        Assert.Contains("year first or last", Assert.Throws<InvalidDataException>(() => Read(table)).Message);
        Assert.Contains(" 982281600 ", Read(table, new() { DateOrder = DateOrder.Dmy })[0]);
    }

    [Fact]
    public void With_slashes_the_year_is_last_unless_it_varies_like_a_day()
    {
        static byte[] Dated(string one, string other) =>
            Encoding.UTF8.GetBytes($"title,user,revid,timestamp\nA,B,1,{one}\nA,B,2,{other}\n");

        Assert.Contains(" 1454284800 ", Read(Dated("01/02/16", "31/03/16"))[0]);
        Assert.Contains(
            "year first or last",
            Assert.Throws<InvalidDataException>(() => Read(Dated("16/02/01", "16/03/31"))).Message
        );
    }

    [Theory]
    [InlineData("page_title", "Alien:Resurrection", "Talk:Alien:Resurrection")]
    [InlineData("title", "Alien: Resurrection", "Talk:Alien: Resurrection")]
    [InlineData("title", "Talk:Alien: Resurrection", "Talk:Alien: Resurrection")]
    [InlineData("title", "Overleg:Alien", "Overleg:Alien")]
    public void A_talk_page_is_named_once_and_apart_from_its_article(string header, string title, string named) =>
        Assert.StartsWith($" {named} ", Read(Encoding.UTF8.GetBytes($"{header},ns,user\n{title},1,B\n"))[0]);

    [Fact]
    public void A_legacy_code_page_is_asked_for()
    {
        var table = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("title,user\nМосква,B\n");
        Assert.Contains("encoding = ", Assert.Throws<InvalidDataException>(() => Read(table)).Message);
        Assert.Contains("Москва", Read(table, new() { Encoding = "windows-1251" })[0]);
    }

    [Fact]
    public void Rows_that_disagree_name_both_lines_and_the_key()
    {
        var source = Bench.From(_bench.Files.Write("e.csv", "title,revid,user\nA,1,192.0.2.1\nA,1,Example\n"));

        Assert.Matches("e.csv, line 2 and e.csv, line 3 disagree.*duplicates", _bench.Error(source));
        Assert.Equal(
            EditorKind.Ip,
            _bench.Ingest(source with { Duplicates = Duplicates.First }).Editors.Single().Kind
        );
        Assert.Equal(
            EditorKind.Registered,
            _bench.Ingest(source with { Duplicates = Duplicates.Last }).Editors.Single().Kind
        );
    }

    [Theory]
    [MemberData(nameof(TableForms.Names), MemberType = typeof(TableForms))]
    public void Titles_and_coordinates_take_every_form_too(string form)
    {
        var path = _bench.Files.Write(
            "t.csv",
            TableForms.Of(
                form,
                [
                    ["title", "latitude", "longitude"],
                    ["Café, x", "1.5", "-2.25"],
                    ["b_c", "3", "4"],
                ]
            )
        );

        Assert.Equal(["B c", "Café, x"], PageTables.Titles(path, Bench.From(), _ => { }));
        Assert.Equal(
            [new(3, 4), new(1.5, -2.25)],
            PageTables.Places(path, Bench.From(), _ => { }).Pages.Select(page => page.Place)
        );
    }

    [Fact]
    public void A_plain_list_of_titles_is_not_split_at_commas() =>
        Assert.Equal(
            ["Paris, Texas", "Title"],
            PageTables.Titles(_bench.Files.Write("t.txt", "# mine\nParis, Texas\r\n\r\nTitle\r\n"), Bench.From(), _ =>
            { })
        );

    private string[] Read(byte[] table, ReadingOptions? options = null) =>
        Bench.Read(_bench.Files.Write("edits.csv", table), options);
}
