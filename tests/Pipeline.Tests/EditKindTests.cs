namespace MbiSbm.Pipeline.Tests;

/// <summary>Histories and ranges as their owners save them, seen through `inspect`.</summary>
public sealed class EditKindTests : IDisposable
{
    private const string Understood = "\"Oslo\", namespace 0, by \"192.0.2.9\" (ip)";

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("""{"query":{"usercontribs":[{"pageid":4,"ns":0,"title":"Oslo","revid":7,"user":"192.0.2.9"}]}}""")]
    [InlineData("""{"query":{"recentchanges":[{"type":"edit","ns":0,"title":"Oslo","revid":7,"user":"192.0.2.9"}]}}""")]
    [InlineData(
        """{"query":{"allrevisions":[{"ns":0,"title":"Oslo","revisions":[{"revid":7,"user":"192.0.2.9"}]}]}}"""
    )]
    [InlineData("""{"query":{"pages":[{"ns":0,"title":"Oslo","revisions":[{"user":"192.0.2.9"}]}]}}""")]
    [InlineData("""{"user":{"text":"192.0.2.9"},"page":{"id":4,"title":"Oslo"}}""")]
    [InlineData("""{"meta":{},"headers":["page_title","actor_name"],"rows":[["Oslo","192.0.2.9"]]}""")]
    [InlineData("title,editor\nOslo,0|192.0.2.9\n")]
    [InlineData("title,user\nb'Oslo',b'192.0.2.9'\n")]
    [InlineData("title,user\nOslo,\"{'id': None, 'text': '192.0.2.9'}\"\n")]
    [InlineData("title,user\nbytearray(b'Oslo'),bytearray(b'192.0.2.9')\n")]
    [InlineData("title,user\nOslo,\"('192.0.2.9',)\"\n")]
    [InlineData("title,user\nOslo,User talk:192.0.2.9\n")]
    [InlineData("title,user\nOslo,Spezial:Beiträge/192.0.2.9\n")]
    [InlineData("title,user\nOslo,\u200E192.0.2.9 (talk | contribs)\n")]
    [InlineData("title,user,anon_ip\nOslo,,192.0.2.9\n")]
    [InlineData("title,user,user_text\nOslo,0,192.0.2.9\n")]
    [InlineData("title,user,type\nBergen,Ann,log\nOslo,192.0.2.9,edit\n")]
    [InlineData("""{"title":"Oslo","editor":{"name":null,"address":"192.0.2.9"}}""")]
    [InlineData("title,username,ip\nOslo,,192.0.2.9\nBergen,Ann,\n")]
    [InlineData("title,user,comment\n|Oslo|,192.0.2.9,|one, two|\n")]
    [InlineData("title,user,comment\n'Oslo','192.0.2.9','one, two'\n")]
    [InlineData(
        "<mediawiki><page><title>Oslo</title><ns>0</ns><revision>"
            + "<contributor><ip>192.0.2.9</ip></contributor></revision></page></mediawiki>"
    )]
    public void An_address_in_any_wrapping_is_an_address(string text) =>
        Assert.Contains($"edit 1: {Understood}", Inspect(text));

    [Theory]
    [InlineData("page_ns")]
    [InlineData("Namespace ID")]
    public void A_namespace_column_is_known_under_other_headers(string header) =>
        Assert.Contains("\"Talk:Oslo\", namespace 1,", Inspect($"title,{header},user\nOslo,1,192.0.2.9\n"));

    [Theory]
    [InlineData("title\tuser\tcomment\nA\t192.0.2.1\t\"so\nB\t192.0.2.2\tx\nC\t192.0.2.3\tthus\"\n")]
    [InlineData("title\tuser\n\"Heroes\" (song)\t192.0.2.1\nB\t192.0.2.2\nC\t192.0.2.3\n")]
    public void A_bare_quote_in_a_tsv_swallows_no_rows(string text) =>
        Assert.Contains("3 pages, 3 edits, 3 editors", Inspect(text));

    [Theory]
    [InlineData("de", "time", "\"08:15, 3. Mär. 2017\"")]
    [InlineData("en", "time", "\"08:15, 3 March 2017\"")]
    [InlineData("fr", "time", "3 mars 2017 à 08:15")]
    [InlineData("ja", "time", "2017年3月3日 (金) 08:15")]
    [InlineData("de", "time", "\"10:15, 3. Mär. 2017 (CEST)\"")]
    [InlineData("nl", "time", "3 mrt 2017 08:15")]
    [InlineData("fi", "time", "3. maaliskuuta 2017 kello 08.15")]
    [InlineData("vi", "time", "\"08:15, ngày 3 tháng 3 năm 2017\"")]
    [InlineData("fa", "time", "۳ مارس ۲۰۱۷، ساعت ۰۸:۱۵")]
    [InlineData("en", "time", "1488528900000000000")]
    [InlineData("en", "date,hour", "2017-03-03,08:15")]
    [InlineData("en", "date,time (UTC)", "2017-03-03,08:15")]
    [InlineData("en", "date,time", "2017-03-03,08:15")]
    public void Times_are_read_as_people_see_them(string wiki, string header, string time) =>
        Assert.Contains(
            "2017-03-03T08:15:00Z",
            Inspect($"title,user,{header}\nOslo,192.0.2.9,{time}\n", $"--wiki {wiki}")
        );

    [Fact]
    public void A_czech_date_has_its_day_first() =>
        Assert.Contains("2016-03-05T14:07", Inspect("title,user,time\nOslo,Ann,\"5. 3. 2016, 14:07\"\n", "--wiki cs"));

    [Theory]
    [InlineData("Oslo,from 192.0.2.9,\n", "were taken for accounts")]
    [InlineData("Oslo,,192.0.2.9\n", "5 of 5 rows name no editor")]
    public void Addresses_that_are_not_understood_are_warned_of(string row, string warning) =>
        Assert.Contains(warning, Inspect("title,user,wer\n" + string.Concat(Enumerable.Repeat(row, 5)), "--as edits"));

    [Theory]
    [InlineData("None")]
    [InlineData("??")]
    [InlineData("A1")]
    public void A_range_of_no_country_does_not_hide_the_others(string code) =>
        Assert.Contains(
            "line 1: no country, no place\nline 2: NO",
            Inspect($"192.0.2.0,192.0.2.9,{code}\n192.0.2.10,192.0.2.20,NO\n")
        );

    [Fact]
    public void A_file_without_titles_is_the_page_of_its_name()
    {
        var said = Inspect("user,timestamp\n192.0.2.9,2016-01-01\n", name: "Oslo.csv");
        Assert.Contains(Understood, said);
        Assert.Contains("name no page", said);
    }

    [Fact]
    public void A_file_that_adds_nothing_is_warned_of()
    {
        _tool.Files.Write("a.csv", "title,user\nOslo,192.0.2.9\n");
        _tool.Files.Write("b.json", """{"batchcomplete":"","query":{"allusers":[{"userid":1,"name":"Ann"}]}}""");
        var said = _tool.RunRecipe("[[source]]\nwiki = 'en'\nfiles = ['a.csv', 'b.json']", flags: "--until ingest");
        Assert.Contains("b.json", said.Error);
    }

    [Theory]
    [InlineData("\"3221225984\",\"3221226239\",\"NO\",\"Norway\",\"Oslo\",\"Oslo\",\"59.9\",\"10.7\"\n")]
    [InlineData("192.0.2.0,192.0.2.255,EU,NO,Oslo,Oslo,59.9,10.7\n")]
    [InlineData("start,end,country,country_code,lat,lon\n192.0.2.0,192.0.2.255,Norway,NO,59.9,10.7\n")]
    public void Ranges_are_read_as_their_publishers_ship_them(string text) =>
        Assert.Contains("NO, 59.9, 10.7", Inspect(text));

    [Fact]
    public void An_unknown_range_has_no_place() =>
        Assert.Contains(
            "1 ranges, 0 with a place",
            Inspect("start,end,country,lat,lon\n192.0.2.0,192.0.2.255,-,0.0,0.0\n")
        );

    [Fact]
    public void Inspect_names_the_format_the_encoding_and_the_roles()
    {
        _tool.Files.Write(
            "e",
            Packed.Gzip([0xFF, 0xFE, .. System.Text.Encoding.Unicode.GetBytes("Article;Editor;x\nOslo;192.0.2.9;1\n")])
        );
        var lines = _tool.Run("inspect @e").Succeeded().Output.Split('\n');
        Assert.Contains("format: delimited text, packed with gzip", lines);
        Assert.Contains("encoding: utf-16", lines);
        Assert.Contains("column 2, \"Editor\": user", lines);
    }

    [Fact]
    public void An_error_about_a_file_points_to_inspect()
    {
        _tool.Files.Write("e.csv", "page,user,weight\na,b,c\n");
        Assert.Contains("mbisbm inspect", _tool.Run("fit @e.csv --k 2 --out @fit").Ended(2).Error);
    }

    private string Inspect(string text, string flags = "", string name = "file")
    {
        _tool.Files.Write(name, text);
        return _tool.Run($"inspect @{name} {flags}").Succeeded().Output;
    }
}
