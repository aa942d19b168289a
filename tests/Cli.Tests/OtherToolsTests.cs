using DuckDB.NET.Data;
using MbiSbm.Graph;

namespace MbiSbm.Cli.Tests;

/// <summary>Files that the real tools of others write and read.</summary>
public sealed class OtherToolsTests : IDisposable
{
    private static readonly string[] Truth =
    [
        .. from page in Enumerable.Range(1, 6)
        from user in Enumerable.Range(1, 9)
        where page * user % 7 < 4
        select $"p{page},u{user}",
    ];

    private readonly Tool _tool = new();

    public OtherToolsTests() => _tool.Files.Write("truth.csv", $"page,user\n{string.Join('\n', Truth)}\n");

    public void Dispose() => _tool.Dispose();

    [Fact]
    public void What_pandas_networkx_igraph_and_scipy_write_by_default_is_the_same_network()
    {
        var script = Path.Combine(Parts.Repository, "tests/Cli.Tests/write_networks.py");
        Child.Run(Parts.Python("pandas, networkx, igraph, scipy, openpyxl"), script, _tool.Files.Root).Succeeded();
        var truth = NetworkFile.Read(_tool.Files["truth.csv"]);

        Assert.All(Directory.GetFiles(_tool.Files["named"]), file => Assert.Equal(Truth, Edges(file)));
        Assert.All(Directory.GetFiles(_tool.Files["numbered"]), file =>
            Assert.Equal(truth.Edges, NetworkFile.Read(file).Edges)
        );
        Assert.All(["edits.xlsx", "edits.json", "edits.csv"], CheckEdits);
        Assert.Equal(Truth, Edges(_tool.Files["networkx.gml"]));
        Assert.Contains("symmetric", _tool.Run("inspect @scipy-symmetric.mtx").Ended(2).Error);
        Assert.Contains("list of edges", _tool.Run("inspect @scipy-list.mat").Ended(2).Error);
        Assert.Contains("Names hold spaces", _tool.Run("inspect @spaces.adjlist").Ended(2).Error);
        Assert.Contains("Names hold spaces", _tool.Run("inspect @davis.adjlist").Ended(2).Error);
        Assert.Contains("mmwrite", _tool.Run("inspect @scipy.npz --as network").Ended(2).Error);
    }

    [Theory]
    [InlineData("xz")]
    [InlineData("zstd")]
    public void Several_streams_are_read_whole_and_a_cut_one_is_refused(string program)
    {
        var halves = new[] { Truth[..9].Prepend("page,user"), Truth[9..] }.Select(lines =>
        {
            var half = _tool.Files.Write("half", string.Join('\n', lines) + "\n");
            Child.Run(Parts.Program(program), "-kf", half).Succeeded();
            return File.ReadAllBytes($"{half}.{program[..Math.Min(3, program.Length)]}");
        });
        byte[] whole = [.. halves.SelectMany(bytes => bytes)];

        Assert.Equal(Truth, Edges(_tool.Files.Write("whole", whole)));
        Assert.Contains(
            "corrupt",
            Assert.Throws<InvalidDataException>(() => Edges(_tool.Files.Write("cut", whole[..^9]))).Message
        );
    }

    [Fact]
    public void An_archive_of_several_files_is_a_network_or_a_history()
    {
        _tool.Files.Write("net/edges.csv", _tool.Files.Read("truth.csv"));
        _tool.Files.Write("net/pages.csv", "id,label\np1,first\n");
        _tool.Files.Write("edits/a.csv", "title,user\nA,192.0.2.1\n");
        _tool.Files.Write("edits/more/b.csv.gz", Packed.Gzip("title,user\nB,192.0.2.2\n"u8.ToArray()));
        _tool.Files.Write("edits/README.md", "Edits of two pages.");
        System.IO.Compression.ZipFile.CreateFromDirectory(_tool.Files["net"], _tool.Files["net.zip"]);
        System.Formats.Tar.TarFile.CreateFromDirectory(_tool.Files["edits"], _tool.Files["edits.tar"], true);

        Assert.Equal("first", NetworkFile.Read(_tool.Files["net.zip"]).Pages[0].Label);
        _tool.RunRecipe("[[source]]\nwiki = 'en'\nfiles = ['edits.tar']", flags: "--until ingest").Succeeded();
        Assert.Equal(2, _tool.Files.Json("out/ingest.json").GetProperty("revisions").GetInt32());
    }

    [Theory]
    [InlineData("snappy")]
    [InlineData("zstd")]
    public void Parquet_of_duckdb_is_read(string compression)
    {
        var truth = $"'{_tool.Files["truth.csv"]}'";
        DuckDb($"COPY (FROM {truth}) TO '{_tool.Files["net"]}' (FORMAT parquet, COMPRESSION {compression})");
        DuckDb(
            "COPY (SELECT page, '192.0.2.' || \"user\"[2:] AS user, TIMESTAMP '2016-03-01 10:00' AS timestamp, [1, "
                + "2] AS tags "
                + $"FROM {truth}) TO '{_tool.Files["edits"]}' (FORMAT parquet, COMPRESSION {compression})"
        );

        Assert.Equal(Truth, Edges(_tool.Files["net"]));
        CheckEdits("edits");
    }

    [Fact]
    public void Duckdb_reads_the_parquet_export()
    {
        _tool.Run("export @truth.csv --format parquet --out @net.parquet").Succeeded();
        Assert.Equal(
            string.Join(' ', Truth),
            DuckDb($"SELECT string_agg(page || ',' || \"user\", ' ') FROM '{_tool.Files["net.parquet"]}'")
        );
    }

    [Theory]
    [InlineData("graphml")]
    [InlineData("gexf")]
    public void An_export_reads_back_whole(string format)
    {
        _tool.RunRecipe(_tool.Demo(), flags: "--until graph").Succeeded();
        _tool.Run("fit @out/network --k 3 --no-report --out @fit").Succeeded();
        _tool.Run($"export @out/network --fit @fit --format {format} --out @export").Succeeded();
        List<string> warnings = [];
        var (before, after) = (
            NetworkFile.Read(_tool.Files["out/network"]),
            NetworkFile.Read(_tool.Files["export"], new() { Warn = warnings.Add })
        );

        Assert.Equal(before.Edges, after.Edges);
        Assert.Equal(before.Pages, after.Pages);
        Assert.Equal(before.Users, after.Users);
        Assert.Empty(warnings);
    }

    private static object? DuckDb(string query)
    {
        using DuckDBConnection connection = new("Data Source=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = query;
        return command.ExecuteScalar();
    }

    private static string[] Edges(string path)
    {
        var network = NetworkFile.Read(path);
        return [.. network.Edges.Select(edge => $"{network.Pages[edge.Page].Id},{network.Users[edge.User].Id}")];
    }

    private void CheckEdits(string file)
    {
        var said = _tool.Run($"inspect @{file}").Succeeded().Output;
        Assert.Contains("edit 1: \"P1\", namespace 0, by \"192.0.2.1\" (ip), 2016-03-01T10:00:00Z", said);
        Assert.Contains($"6 pages, {Truth.Length} edits, 9 editors (9 ip)", said);
    }
}
