namespace MbiSbm.Input.Tests;

public sealed class TableTests : IDisposable
{
    private static readonly TableShape Shape = new(new Column("a"), new Column("b"));

    private readonly TempFolder _files = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("a,b\nx y,2\n")]
    [InlineData("\uFEFFA ; B\r\n\"x y\";2\r\n\r\n")]
    [InlineData("# made by hand\na\tb\nx y\t2")]
    [InlineData("a,b\na,b\nx y,2,,\n")]
    [InlineData("""[{"a":"x y","b":2}]""")]
    [InlineData("""{"a":{"0":"x y"},"b":{"0":2}}""")]
    [InlineData("""{"headers":["b","a"],"rows":[[2,"x y"]]}""")]
    public void Every_form_gives_the_same_row(string text) => Assert.Equal([("x y", 2.0)], Rows(text));

    [Theory]
    [InlineData("a,b\nx,1\ny\n", "line 3: the row has 1 of 2 fields")]
    [InlineData("a,b\nx,1,2\n", "line 2: the row has 3 fields")]
    [InlineData("a,b\nx,\"1,000\"\n", "line 2: \"1,000\" has either a decimal comma")]
    [InlineData("a;b\nx;1,5\ny;1.200\n", "line 3: of \"1,5\" and \"1.200\"")]
    [InlineData("a,b,B\nx,1,2\n", "two columns are headed")]
    [InlineData("a,c\nx,1\n", "no header names")]
    public void A_wrong_table_is_refused_with_its_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Rows(text)).Message);

    [Fact]
    public void A_western_code_page_is_read_with_a_warning()
    {
        Assert.Equal([("café", 1.0)], Rows([.. "a,b\ncaf"u8, 0xE9, .. ",1\n"u8]));
        Assert.Contains("Windows-1252", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("=1+1")]
    [InlineData("'-1")]
    [InlineData("# a, \"b\"")]
    [InlineData("'s-Hertogenbosch")]
    public void What_is_written_reads_back_and_is_no_formula(string text)
    {
        using (CsvFile csv = new(_files["written"], ["a", "b"]))
        {
            csv.Row(text, 1);
        }

        var field = Assert.Single(Rows(_files.Read("written"))).A;
        Assert.DoesNotContain(field[0], "=+-@#");
        Assert.Equal(text, CsvFile.Unguard(field));
    }

    private List<(string A, double? B)> Rows(string text) => Rows(System.Text.Encoding.UTF8.GetBytes(text));

    private List<(string A, double? B)> Rows(byte[] content)
    {
        using var table = Table.Open(_files.Write("table", content), Shape, new(_warnings.Add));
        var columns = Array.ConvertAll(Shape.Required, table.Find);
        List<(string, double?)> rows = [];
        while (table.Read())
        {
            rows.Add((table[columns[0]], table.Number(columns[1])));
        }

        return rows;
    }
}
