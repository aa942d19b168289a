using System.IO.Compression;
using System.Text;

namespace MbiSbm.Cli.Tests;

/// <summary>Input that is past a limit is refused by a process whose heap may take 512 MB.</summary>
public sealed class LimitTests
{
    private const CompressionLevel Best = CompressionLevel.SmallestSize;
    private const string Graph = "<graphml><graph>";

    [Theory]
    [InlineData("title,user\n", ",", 50, "columns")]
    [InlineData("", ",", 50, "10000 fields")]
    [InlineData("title,user\nA,", "x", 600, "limit")]
    [InlineData("title,user\nA,\"", "x\n", 600, "limit")]
    [InlineData("[{\"title\":", "[", 50, "nested too deeply")]
    [InlineData("{\"headers\":[\"title\",\"user\"],\"rows\":[", "0,", 600, "limit")]
    [InlineData("{\"title\":\"", "x", 600, "limit")]
    [InlineData(Graph, "<a>", 600, "deep")]
    [InlineData(Graph + "<node id=\"", "x", 600, "limit")]
    [InlineData(Graph + "<node id=\"a\"><data key=\"d\">", "x", 600, "limit")]
    [InlineData("<mediawiki><page><title>", "x", 600, "limit")]
    [InlineData("<mediawiki><page><title><![CDATA[", "x", 600, "limit")]
    [InlineData("<mediawiki><page a=\"", "x", 600, "limit")]
    [InlineData("<mediawiki><", "x", 600, "limit")]
    [InlineData("*Vertices 2000000000 5\n*Edges\n1 6\n", "\n", 1, "to 50000000")]
    [InlineData("*Vertices 2 1\n*Edges\n", "1 ", 600, "limit")]
    [InlineData("%%MatrixMarket matrix array real general\n2000000000 2000000000\n", "1\n", 1, "entries")]
    public void Text_past_a_limit_is_refused(string start, string repeated, int megabytes, string cause)
    {
        var block = Packed.Gzip(
            Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(repeated, 1_000_000 / repeated.Length)))
        );
        byte[] head = start == "" ? [] : Packed.Gzip(Encoding.UTF8.GetBytes(start));
        Assert.Contains(cause, Refusal([.. head, .. Enumerable.Repeat(block, megabytes).SelectMany(bytes => bytes)]));
    }

    [Theory]
    [InlineData("xl/workbook.xml", "xl/sharedStrings.xml")]
    [InlineData("edges.csv", "pages.csv")]
    public void A_zip_that_unpacks_to_too_much_is_refused(string small, string large)
    {
        MemoryStream bytes = new();
        using (ZipArchive zip = new(bytes, ZipArchiveMode.Create))
        {
            zip.CreateEntry(small).Open().Dispose();
            using var part = zip.CreateEntry(large, CompressionLevel.SmallestSize).Open();
            part.Write(new byte[200 << 20]);
        }

        Assert.Contains("limit", Refusal(bytes.ToArray()));
    }

    [Theory]
    [InlineData(false, "")]
    [InlineData(false, "\uFEFF")]
    [InlineData(true, "")]
    public void One_row_repeated_without_end_is_refused_in_any_container(bool isZip, string mark)
    {
        MemoryStream bytes = new();
        using (ZipArchive? zip = isZip ? new(bytes, ZipArchiveMode.Create) : null)
        using (var content = zip?.CreateEntry("e.csv", Best).Open() ?? new GZipStream(bytes, Best))
        {
            content.Write(Encoding.UTF8.GetBytes($"{mark}page,user\n"));
            var rows = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("a,b\n", 1_000_000)));
            for (var million = 0; million < 70; million++)
            {
                content.Write(rows);
            }
        }

        Assert.Contains("limit of 500 times its size", Refusal(bytes.ToArray(), "export @file --out @net.mtx"));
    }

    [Theory]
    [InlineData("--k 4")]
    [InlineData("--k 40")]
    public void A_fit_goes_through_in_the_memory_that_it_says_it_needs(string flags)
    {
        using Tool tool = new();
        tool.Run("simulate --pages 4000 --users 16000 --degree 8 --out @net").Succeeded();
        Outcome Fit(long megabytes)
        {
            tool.Variables["DOTNET_GCHeapHardLimit"] = $"{megabytes * 1_000_000:X}";
            using var child = tool.Start($"fit @net {flags} --no-report --out @fit");
            return child.Wait();
        }

        var needed = Fit(100).Ended(2).Error.Split("needs about ")[1].Split(' ')[0];

        Fit(long.Parse(needed) + 1).Succeeded();
    }

    /// <summary>The footer announces a text of 1 GB, a list of 2,000 million structures, or no end.</summary>
    [Theory]
    [InlineData("688080808004")]
    [InlineData("29FC80A8D6B907")]
    [InlineData("150202")]
    public void A_length_that_a_parquet_file_cannot_hold_is_damage(string hex)
    {
        var footer = Convert.FromHexString(hex);

        Assert.Contains("damaged", Refusal([.. "PAR1"u8, .. footer, (byte)footer.Length, 0, 0, 0, .. "PAR1"u8]));
    }

    [Fact]
    public void Running_out_of_memory_is_called_that()
    {
        using Tool tool = new();
        tool.Variables["DOTNET_GCHeapHardLimit"] = "0x4000000";
        Input.ParquetFile.Write(
            tool.Files["big.parquet"],
            Enumerable.Range(0, 250_000),
            ("page", (int row) => $"{row}".PadRight(150, 'x')),
            ("user", (int row) => row)
        );

        using var child = tool.Start("export @big.parquet --out @net.mtx");

        Assert.Contains("Out of memory, at the 64 MB", child.Wait().Ended(1).Error);
    }

    private static string Refusal(byte[] content, string command = "inspect @file")
    {
        using Tool tool = new();
        tool.Variables["DOTNET_GCHeapHardLimit"] = "0x20000000";
        tool.Files.Write("file", content);
        using var child = tool.Start(command);
        return child.Wait().Ended(2).Error;
    }
}
