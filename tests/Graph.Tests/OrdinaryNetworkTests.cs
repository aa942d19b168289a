namespace MbiSbm.Graph.Tests;

public sealed class OrdinaryNetworkTests
{
    private const string Gml = """
        # made by hand
        graph [ node [ id 0 label "Caf&#233;" bipartite 0 graphics [ x 1 ] ] node [ id 1 label "u" bipartite 1 ]
          edge [ source 1 target 0 weight 2.5 ] ]
        """;

    [Theory]
    [InlineData("P1 U1 {'weight': 2, 'year': 2001}\nP2 U1 {'weight': 1, 'year': 2002}\n", "P1-U1:2 P2-U1:1", null)]
    [InlineData("P1,U1,{'weight': 2, 'by': \"O'Neil\"}\nP2,U1,{}\n", "P1-U1:2 P2-U1:1", null)]
    [InlineData("1::7::3\n2::7::1\n", "1-7:3 2-7:1", "column 1 was taken for the pages")]
    [InlineData("nr,entry,writer\n0,A,x\n1,A,y\n2,B,x\n", "A-x:1 A-y:1 B-x:1", "\"entry\" for the pages")]
    [InlineData("1,A,x\n2,A,y\n3,B,x\n", "A-x:1 A-y:1 B-x:1", "column 2 was taken for the pages")]
    [InlineData("page,user\nA,x\nA,NA\nB,\\N\n", "A-x:1", "first of 2 rows that have no user")]
    [InlineData("\"page\",\"user\"\n\"A\",\"x\"\nNA,\"y\"\n", "A-x:1", "have no page")]
    [InlineData("page,user\nNaN,x\n", "NaN-x:1", "\"NaN\" was taken for a page")]
    [InlineData("page,user,weight\nA,x,2\nB,x,1\n,Gesamt,3\n", "A-x:2 B-x:1", "sum of the weights")]
    [InlineData("user_id,item_id,rest\n1,5,0.1,0.2,0.3\n2,5,1,2,3\n", "5-1:1 5-2:1", null)]
    [InlineData("page,x,y,z\nA,1,2,3\nB,4,5,6\n", "A-x:1 A-y:2 A-z:3 B-x:4 B-y:5 B-z:6", "as a matrix")]
    [InlineData("2 3 3\n1 2 3 1\n2 4\n", "p1-u1:2 p1-u3:1 p2-u2:4", null)]
    [InlineData("A -> x\nB -> x\n", "A-x:1 B-x:1", "column 3 for the users")]
    [InlineData("A,x,\nB,x,\n", "A-x:1 B-x:1", null)]
    [InlineData("A,x,3,0,\nB,x,1,1,\n", "A-x:3 B-x:1", "column 1 was taken for the pages")]
    [InlineData("1;7;3;1600000000;\n2;7;1;1600000001;\n", "1-7:3 2-7:1", "column 1 was taken for the pages")]
    [InlineData("1,A,x,2,0\n2,A,y,1,0\n3,B,x,1,0\n", "A-x:2 A-y:1 B-x:1", "column 2 was taken for the pages")]
    [InlineData("1,0,0,0,2,\n0,1,0,0,0,\n", "p1-u1:1 p1-u5:2 p2-u2:1", "as a matrix")]
    [InlineData("page,x,y,z,\nA,1,2,3,\nB,4,5,6,\n", "A-x:1 A-y:2 A-z:3 B-x:4 B-y:5 B-z:6", "as a matrix")]
    [InlineData("page,user\n1e+05,0.000000000000000000e+00\n100000,0\n", "100000-0:2", null)]
    [InlineData("A,x,2021-03-01\nB,x,2021-03-02\n", "A-x:1 B-x:1", null)]
    [InlineData("[[\"A\",\"x\"],[\"B\",\"x\"]]", "A-x:1 B-x:1", null)]
    [InlineData("{\"page\":[\"A\",\"B\"],\"user\":[\"x\",\"x\"]}", "A-x:1 B-x:1", null)]
    [InlineData("```\n| page | user |\n| --- | :-- |\n| A | x |\n```\n", "A-x:1", null)]
    [InlineData(" page | user\n------+-----\n A | x\n(1 row)\n", "A-x:1", null)]
    [InlineData(Gml, "Café-u:2.5", null)]
    public void An_ordinary_form_gives_its_edges(string text, string edges, string? warning)
    {
        using TempFolder files = new();
        List<string> warnings = [];

        var network = NetworkFile.Read(files.Write("net", text), new() { Warn = warnings.Add });

        Assert.Equal(
            edges.Split(' '),
            network.Edges.Select(edge => $"{network.Pages[edge.Page].Id}-{network.Users[edge.User].Id}:{edge.Weight}")
        );
        Assert.Contains(warning ?? "", string.Concat(warnings));
    }

    [Theory]
    [InlineData("2 3 4\n1 2 3 1\n2 4\n", "3 of its 4 entries")]
    [InlineData("2 3 3\n1 2 9 1\n2 4\n", "line 2")]
    [InlineData("graph [ node [ id 0 ]", "not closed")]
    [InlineData("page,a,b,c,d,e\nA,1,0,1,0,0\nB,0,#REF!,0,1,0\nC,1,0,0,0,1\nD,0,1,0,1,0\n", "line 3")]
    [InlineData("page,user,weight\n1,7,5,2\n2,7,5,2\n", "4 fields, not 3")]
    public void A_cut_or_unclear_one_is_refused(string text, string cause)
    {
        using TempFolder files = new();

        Assert.Contains(
            cause,
            Assert.Throws<InvalidDataException>(() => NetworkFile.Read(files.Write("net", text))).Message
        );
    }
}
