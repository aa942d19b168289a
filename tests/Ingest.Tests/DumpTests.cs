using System.Text;

namespace MbiSbm.Ingest.Tests;

public sealed class DumpTests : IDisposable
{
    private static readonly Edit[] Edits = History.Generate(300);

    private readonly Bench _bench = new();

    private string[] Clean => Read(TableForms.Text(History.Table(Edits)));

    public static TheoryData<int> Schemas => [.. Enumerable.Range(3, 9)];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [MemberData(nameof(Schemas))]
    public void Every_xml_schema_gives_the_same_records(int schema)
    {
        Assert.Equal(Clean, Read(History.Xml(Edits, schema)));
        var path = _bench.Files.Write(
            "talk.xml",
            History.Xml([.. Edits, Edits[0] with { PageId = 99, Title = "Talk:A" }], schema)
        );
        Assert.Equal(
            1,
            _bench.Ingest(Bench.From(path) with { Namespaces = [0] }).Skipped["pages in other namespaces"]
        );
    }

    [Theory]
    [InlineData(70)]
    [InlineData(74)]
    [InlineData(76)]
    [InlineData(78)]
    public void Every_tsv_layout_gives_the_same_records_without_deleted_pages(int width) =>
        Assert.Equal(Clean, Read(History.Tsv([.. Edits, Edits[0] with { Id = -1 }], width)));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Saved_replies_give_the_same_records(int version) =>
        Assert.Equal(
            Clean,
            Read($"{History.Reply(Edits[..100], version, "x")}\n{History.Reply(Edits[100..], version)}")
        );

    [Fact]
    public void History_pages_give_the_same_records() =>
        Assert.Equal(
            Clean.Order(),
            Edits
                .GroupBy(edit => edit.PageId)
                .SelectMany(page => Read(History.Html([.. page]), new() { TimeZone = "UTC" }))
                .Order()
        );

    [Theory]
    [InlineData("fr", "12 févr. 2016 à 09:05")]
    [InlineData("ru", "09:05, 12 февраля 2016")]
    [InlineData("he", "09:05, 12 בפברואר 2016")]
    [InlineData("pt", "09h05min de 12 de fevereiro de 2016")]
    [InlineData("ko", "2016년 2월 12일 (금) 09:05")]
    [InlineData("cs", "12. 2. 2016, 09:05")]
    public void Dates_are_read_in_many_languages(string language, string text) =>
        Assert.Equal(
            "2016-02-12T09:05:00Z",
            Window.Format(new HistoryDates(TimeZoneInfo.Utc, language, null).Read(text)!.Value)
        );

    [Fact]
    public void A_date_in_another_calendar_stays_unknown() =>
        Assert.Null(new HistoryDates(TimeZoneInfo.Utc, "th", null).Read("09:05, 12 กุมภาพันธ์ 2559"));

    [Fact]
    public void A_dump_longer_than_the_buffers_is_read_whole()
    {
        var edits = History.Generate(30_000);
        var (expected, text) = (Read(History.Xml(edits)), Encoding.UTF8.GetBytes(History.Tsv(edits)));
        Assert.All([Packed.Gzip(text, 7), Packed.Bzip2(text, 2)], packed =>
            Assert.Equal(expected, Bench.Read(_bench.Files.Write("long.z", packed)))
        );
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("bzip2")]
    public void A_cut_or_corrupt_archive_is_an_error_and_stores_nothing(string kind)
    {
        var text = Encoding.UTF8.GetBytes(History.Tsv(Edits));
        var whole = kind == "gzip" ? Packed.Gzip(text, 3) : Packed.Bzip2(text, 3);
        byte[] Flipped(int at) => [.. whole[..at], (byte)~whole[at], .. whole[(at + 1)..]];

        Assert.All(
            [
                whole[..^1],
                whole[..^9],
                whole[..(whole.Length / 2)],
                Flipped(whole.Length / 2),
                Flipped(whole.Length - 3),
            ],
            broken => Assert.Contains("dump.z", _bench.Error(Bench.From(_bench.Files.Write("dump.z", broken))))
        );
        using (Store store = new(_bench.Files["store.sqlite"]))
        {
            Assert.Equal(0, Dapper.SqlMapper.ExecuteScalar<int>(store.Sql, "SELECT count(*) FROM revisions"));
        }

        Assert.Equal(300, _bench.Ingest(Bench.From(_bench.Files.Write("dump.z", whole))).Revisions);
    }

    [Fact]
    public void A_cut_plain_file_is_an_error() =>
        Assert.All([History.Xml(Edits), History.Tsv(Edits), History.Reply(Edits), History.Html(Edits[..3])], text =>
            Assert.Matches("history.txt.*cut", Assert.Throws<InvalidDataException>(() => Read(text[..^30])).Message)
        );

    [Theory]
    [InlineData("<!DOCTYPE x [<!ENTITY e SYSTEM \"secret.txt\">]><mediawiki>&e;</mediawiki>", "DTD")]
    [InlineData("<?xml version=\"1.0\"?><rss/>", "not a MediaWiki dump")]
    [InlineData("{\"error\":{\"code\":\"maxlag\"}}", "maxlag")]
    public void What_is_no_history_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Read(text)).Message);

    [Fact]
    public void Limits_are_kept()
    {
        string Error(string text) => Assert.Throws<InvalidDataException>(() => Read(text)).Message;
        Assert.Contains("nested deeper", Error("<mediawiki>" + string.Concat(Enumerable.Repeat("<a>", 100))));
        Assert.Contains("limit", Error($"<mediawiki><page><title>{new string('x', 5000)}</title></page></mediawiki>"));
        Assert.Contains("70, 74, 76 or 78", Error(History.Tsv(Edits).Replace("\n", "\t\t\n")));
    }

    [Fact]
    public void An_export_of_latest_revisions_gets_a_warning()
    {
        _bench.Ingest(Bench.From(_bench.Files.Write("all.xml", History.Xml(Edits))));
        Assert.Empty(_bench.Warnings);
        _bench.Ingest(Bench.From(_bench.Files.Write("latest.xml", History.Xml(Edits.DistinctBy(edit => edit.PageId)))));
        Assert.StartsWith("latest.xml holds only the latest revision", Assert.Single(_bench.Warnings));
    }

    [Fact]
    public void A_url_is_downloaded_once()
    {
        _bench.Answer = _ =>
            new() { Content = new ByteArrayContent(Packed.Gzip(Encoding.UTF8.GetBytes(History.Xml(Edits)))) };
        var source = Bench.From("https://dumps.test/enwiki-stub.xml.gz");

        Assert.Equal([300, 300], [_bench.Ingest(source).Revisions, _bench.Ingest(source).Revisions]);
        Assert.Single(_bench.Requests);
        Assert.Empty(Directory.GetDirectories(_bench.Files["scratch"], "downloads"));
    }

    private string[] Read(string text, ReadingOptions? options = null) =>
        Bench.Read(_bench.Files.Write("history.txt", text), options);
}
