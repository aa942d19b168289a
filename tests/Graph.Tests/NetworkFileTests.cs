using MbiSbm.Input;

namespace MbiSbm.Graph.Tests;

public sealed class NetworkFileTests : IDisposable
{
    private static readonly string[][] Edges =
    [
        ["page", "user", "weight"],
        ["Café", "u1", "1.5"],
        ["Café", "u2", "1"],
        ["Here, there", "u2", "2"],
        ["Here, there", "u10", "1"],
    ];

    private static readonly string[][] Users =
    [
        ["id", "label", "lat", "lon", "x_age"],
        ["u1", "é", "52.5", "4.25", "0.5"],
        ["u2", "b", "", "", "7"],
        ["u10", "b", "-3", "170.5", ""],
        ["u3", "", "", "", ""],
    ];

    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    public static string[] Described(Network network) =>
        [
            .. network
                .Pages.Concat(network.Users)
                .Select(node => $"{node.Id}|{node.Label}|{node.Location}|{string.Join(',', node.Features)}|{node.Url}"),
            .. network.Edges.Select(edge => $"{edge}"),
        ];

    [Theory]
    [MemberData(nameof(TableForms.Names), MemberType = typeof(TableForms))]
    public void Every_form_of_a_folder_reads_like_the_clean_one(string form)
    {
        _files.Write("clean/edges.csv", TableForms.Clean(Edges));
        _files.Write("clean/users.csv", TableForms.Clean(Users));
        _files.Write("form/edges.csv", TableForms.Of(form, Edges));
        _files.Write("form/users.csv", TableForms.Of(form, Users));

        var clean = NetworkFile.Read(_files["clean"]);

        Assert.Equal(["u1", "u2", "u3", "u10"], clean.Users.Select(user => user.Id));
        Assert.Equal(new GeoPoint(52.5, 4.25), clean.Users[0].Location);
        Assert.Equal(Described(clean), Described(NetworkFile.Read(_files["form"])));
    }

    [Theory]
    [InlineData("source,target\n1,1\n1,2\n2,2\n")]
    [InlineData("% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 2\n")]
    [InlineData("% bip positive\n1\t1\t1\t1200000000\n1\t2\t1\t1200000001\n2\t2\t1\t1200000002\n")]
    [InlineData("2 2\n1 2\n1 1\n")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n% note\n2 2 3\n1 1\n1 2\n2 2\n")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 1.0\n1 2 1e0\n2 2 1\n")]
    public void Edge_lists_of_other_tools_are_read(string text) =>
        Assert.Equal([new(0, 0), new(0, 1), new(1, 1)], NetworkFile.Read(_files.Write("list.txt", text)).Edges);

    [Fact]
    public void Random_networks_with_awkward_text_come_back_unchanged()
    {
        string[] pieces =
        [
            "=",
            "+1",
            "'",
            "\"",
            ",",
            ";",
            "\n",
            " ",
            "#",
            "% ",
            "</script>",
            "&",
            "東京",
            "שלום",
            "NA",
            "id",
            "\t",
            "-",
        ];
        for (var seed = 0; seed < 200; seed++)
        {
            Random random = new(seed);
            string Word() =>
                string.Concat(random.GetItems(pieces, random.Next(1, 4))) + (random.Next(2) == 0 ? "" : "x");
            NodeSet Nodes() =>
                new(
                    Enumerable
                        .Range(0, 6)
                        .Select(_ => Word())
                        .Distinct()
                        .Order(NaturalOrder.Instance)
                        .Select(id => new Node(id)
                        {
                            Label = random.Next(3) == 0 ? null : Word(),
                            Location =
                                random.Next(3) == 0 ? null : new(random.NextDouble() * 90, -random.NextDouble() * 180),
                            Features = [random.Next(3) == 0 ? double.NaN : Math.Exp(random.Next(-50, 50))],
                        }),
                    ["x_1"]
                );
            var (pages, users) = (Nodes(), Nodes());
            Network network = new(
                pages,
                users,
                Enumerable.Range(0, 8).Select(_ => new Edge(random.Next(pages.Count), random.Next(users.Count)))
            );

            NetworkFile.Write(network, _files.Root);

            Assert.Equal(Described(network), Described(NetworkFile.Read(_files.Root)));
        }
    }

    [Theory]
    [InlineData("users.csv", "id,latitude,longitude\nu,120,45\n", "users.csv, line 2: 120 is no latitude")]
    [InlineData("users.csv", "id,label\nu,a\nu,b\n", "users.csv, line 3: \"u\" is listed twice")]
    [InlineData("users.csv", "id,x_1\nu,abc\n", "line 2: \"abc\" under \"x_1\" is not a number")]
    [InlineData("edges.csv", "page,user\np,u\nq", "line 3: the row has 1 of 2 fields")]
    [InlineData("edges.csv", "page,user\np,\"u\nq,v\n", "line 2: a quoted field is not closed")]
    [InlineData("edges.csv", "page,user,weight\np,u,-1\n", "line 2: the weight")]
    [InlineData("edges.csv", "left\np\n", "no header names \"page\" and \"user\"")]
    [InlineData("edges.csv", "", "edges.csv: the file is empty")]
    public void A_wrong_file_is_an_error_that_names_the_place(string file, string text, string message)
    {
        _files.Write("edges.csv", "page,user\np,u\n");
        _files.Write(file, text);
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => NetworkFile.Read(_files.Root)).Message);
    }

    [Theory]
    [InlineData("2 2 3\n1 1\n", "1 of its 3 entries")]
    [InlineData("2000000000 2 1\n1 1\n", "past the limit")]
    public void A_matrix_must_be_what_its_header_claims(string body, string message)
    {
        var path = _files.Write("a.mtx", $"%%MatrixMarket matrix coordinate pattern general\n{body}");
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => NetworkFile.Read(path)).Message);
    }

    [Fact]
    public void Ids_written_as_decimals_find_their_nodes_and_a_row_of_totals_is_pointed_out()
    {
        _files.Write("edges.csv", "page,user\np,7.0\nTotal,7\n");
        _files.Write("users.csv", "id,label\n7,a\n");
        List<string> warnings = [];

        Assert.Equal("a", Assert.Single(NetworkFile.Read(_files.Root, new() { Warn = warnings.Add }).Users).Label);
        Assert.Contains("the last row starts with \"Total\"", Assert.Single(warnings));
    }

    [Fact]
    public void A_field_past_the_limit_is_refused()
    {
        var path = _files.Write("edges.csv", $"page,user\np,u\n{new string('x', 3 << 20)},u\n");
        Assert.Contains(
            "longer than the limit",
            Assert.Throws<InvalidDataException>(() => NetworkFile.Read(path)).Message
        );
    }
}
