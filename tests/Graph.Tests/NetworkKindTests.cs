namespace MbiSbm.Graph.Tests;

/// <summary>Networks as their owners save them.</summary>
public sealed class NetworkKindTests : IDisposable
{
    private readonly TempFolder _files = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("a1 x1\t1\na1\tx2 1\na2 x2\t1\n")]
    [InlineData("a1 x1 {}\na1 x2 {'color': 'dark red'}\na2 x2 {}\n")]
    [InlineData("0,1\na1,x1\na1,x2\na2,x2\n")]
    [InlineData(",0,1\n0,a1,x1\n1,a1,x2\n2,a2,x2\n")]
    [InlineData("\"V1\" \"V2\"\n\"1\" \"a1\" \"x1\"\n\"2\" \"a1\" \"x2\"\n\"3\" \"a2\" \"x2\"\n")]
    [InlineData("\"\",\"from\",\"to\"\n\"1\",\"a1\",\"x1\"\n\"2\",\"a1\",\"x2\"\n\"3\",\"a2\",\"x2\"\n")]
    [InlineData("film,actor\na1,x1\na1,x2\na2,x2\n")]
    [InlineData("2 2 3\na1 x1\na1 x2\na2 x2\n")]
    [InlineData("page,user,weight\na1,x1,1\na1,x2,1\na2,x1,0\na2,x2,1\n")]
    [InlineData(",x1,x2\na1,1,1\na2,0,1\n")]
    [InlineData(",x1,x2\na1,True,True\na2,False,True\n")]
    [InlineData("page,x1,x2\na1,1.0,1.0\na2,,1.0\n")]
    [InlineData("user,a1,a2\nx1,1,0\nx2,1,1\n")]
    [InlineData(",x1,x2,All\na1,1,1,2\na2,0,1,1\nAll,1,2,3\n")]
    [InlineData(",a1,a2,x1,x2\na1,0,0,1,1\na2,0,0,0,1\nx1,1,0,0,0\nx2,1,1,0,0\n")]
    [InlineData("""{"x1":{"a1":1,"a2":0},"x2":{"a1":1,"a2":1}}""")]
    [InlineData("""{"0":{"page":"a1","user":"x1"},"1":{"page":"a1","user":"x2"},"5":{"page":"a2","user":"x2"}}""")]
    [InlineData("# a1\nx1\nx2\n# a2\nx2\n")]
    [InlineData("*Vertices 4 2\n1 \"a1\"\n2 \"a2\"\n3 \"x1\"\n4 \"x2\"\n*Edges\n1 3\n4 1\n2 4\n")]
    public void Each_kind_is_the_same_network(string text) => Assert.Equal("a1-x1 a1-x2 a2-x2", Edges(Read(text)));

    [Theory]
    [InlineData(",paper,author\n0,1,3\n4,1,4\n2,2,4\n")]
    [InlineData("4 3\n1 3\n1 4\n2 4\n")]
    public void Numbers_of_rows_and_a_line_of_counts_are_no_nodes(string text) =>
        Assert.Equal("1-3 1-4 2-4", Edges(Read(text)));

    [Theory]
    [InlineData("n_edits")]
    [InlineData("0")]
    public void Weights_are_found_under_the_headers_of_a_grouped_table(string header) =>
        Assert.Equal(3, Read($"page,user,{header}\na,u,3\n").Edges.Single().Weight);

    [Theory]
    [InlineData("\"id\",\"label\",\"x_bot\"\n\"a\",NA,TRUE\n", null, 0)]
    [InlineData("\"id\",\"label\",\"x_bot\"\n\"a\",\"NA\",TRUE\n", "NA", 1)]
    [InlineData("id,label,x_bot\na,NA,True\n", "NA", 1)]
    public void The_bare_na_of_r_is_unknown_and_any_other_is_warned_of(string pages, string? label, int warnings)
    {
        _files.Write("edges.csv", "page,user\na,u\n");
        _files.Write("pages.csv", pages);
        var page = NetworkFile.Read(_files.Root, new() { Warn = _warnings.Add }).Pages[0];
        Assert.Equal((label, 1, warnings), (page.Label, page.Features[0], _warnings.Count));
    }

    [Fact]
    public void A_table_of_a_folder_that_is_nearly_well_named_is_warned_of()
    {
        _files.Write("edges.csv", "page,user\na,u\n");
        _files.Write("users.txt", "id,label\nu,x\n");
        NetworkFile.Read(_files.Root, new() { Warn = _warnings.Add });
        Assert.Contains("name it users.csv", Assert.Single(_warnings));
    }

    [Fact]
    public void The_choice_of_columns_is_told_and_can_be_made()
    {
        const string Text = "film,actor\na1,x1\na1,x2\n";
        Read(Text);
        Assert.Contains("\"film\" for the pages", Assert.Single(_warnings));
        Assert.Equal("x1-a1 x2-a1", Edges(Read(Text, pages: "actor")));
    }

    [Fact]
    public void The_only_matrix_of_a_matlab_file_is_the_network()
    {
        var path = _files.Write("e.mat", Mat.File(false, Mat.Dense("ties", 2, 2, 1, 0, 1, 1)));
        Assert.Equal("p1-u1 p1-u2 p2-u2", Edges(NetworkFile.Read(path)));
    }

    [Fact]
    public void A_node_has_one_spelling() =>
        Assert.Equal("Café noir-u Café noir-v", Edges(Read("page,user\nCafé noir,u\nCafe\u0301\u00A0noir,v\n")));

    [Theory]
    [InlineData("Oslo,u,1\nOSLO,u,1\n", "\"OSLO\" and \"Oslo\"")]
    [InlineData("Oslo,u,1\nＯｓｌｏ.,u,1\n", "1 of the pages differ")]
    [InlineData("a,101,1\nb,101.0,1\n", "1 of the users differ")]
    [InlineData("a,u,2\nb,u,NaN\n", "1 of the rows have no weight")]
    [InlineData("a,u,2\nTotal,1,2\n", "If it is a sum")]
    public void What_may_be_a_slip_is_warned_of(string rows, string warning)
    {
        Read($"page,user,weight\n{rows}");
        Assert.Contains(warning, Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("page;user;weight\na;u;1.200\nb;u;1,5\n", "thousands separator")]
    [InlineData("page,user\n101,u\n1.03E+02,u\n", "line 3: the id \"1.03E+02\"")]
    [InlineData("*Vertices 3\n*Edges\n1 2\n2 3\n3 1\n", "not bipartite")]
    public void What_cannot_be_read_rightly_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Read(text)).Message);

    [Fact]
    public void Columns_of_nodes_that_are_not_used_are_named()
    {
        _files.Write("edges.csv", "page,user\na,u\n");
        _files.Write("pages.csv", "id,population\na,3\n");
        NetworkFile.Read(_files.Root, new() { Warn = _warnings.Add });
        Assert.Contains("population", Assert.Single(_warnings));
    }

    private static string Edges(Network network) =>
        string.Join(' ', network.Edges.Select(edge => $"{network.Pages[edge.Page].Id}-{network.Users[edge.User].Id}"));

    private Network Read(string text, string? pages = null) =>
        NetworkFile.Read(_files.Write("file", text), new() { Warn = _warnings.Add, Pages = pages });
}
