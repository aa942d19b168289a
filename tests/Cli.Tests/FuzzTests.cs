using System.Diagnostics;
using System.Text;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Cli.Tests;

/// <summary>
/// Mutates good files, and requires a result or a clear error of each, within 20 s and the project's cap on memory.
/// MBISBM_FUZZ_SECONDS lets each parser run that long, in place of a fixed number of cases.
/// </summary>
public sealed class FuzzTests : IDisposable
{
    private static readonly Edit[] Edits = History.Generate(8);

    private static readonly byte[][] Tokens =
    [
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0, 0, 0, 0],
        [0xFF, 0xFE],
        [0xED, 0xA0, 0x80],
        .. "\",;\t\n\r[]{}<>=-.#%\\".Select(mark => new[] { (byte)mark }),
        .. "\\ud800|&#xD800;|99999999999999999999|1e999|NaN|null|true|İ|٣|[[|0000-00-00"
            .Split('|')
            .Select(Encoding.UTF8.GetBytes),
    ];

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("mat")]
    [InlineData("network tables")]
    [InlineData("graphs")]
    [InlineData("archives and parquet")]
    [InlineData("edit tables")]
    [InlineData("ranges")]
    [InlineData("dumps")]
    [InlineData("history pages and replies")]
    [InlineData("recipes")]
    public async Task Damaged_input_gives_a_result_or_a_clear_error(string parser)
    {
        var (samples, read) = Target(parser);
        var seconds = int.Parse(Environment.GetEnvironmentVariable("MBISBM_FUZZ_SECONDS") ?? "0");
        var (watch, refused) = (Stopwatch.StartNew(), 0);
        Dictionary<string, string> faults = [];
        for (var seed = 0; seed < 400 || watch.Elapsed.TotalSeconds < seconds; seed++)
        {
            var path = _tool.Files.Write(
                parser == "mat" ? "case.mat" : "case",
                Mutated(samples[seed % samples.Length], new(seed))
            );
            var error = await Record.ExceptionAsync(() =>
                Task.Run(() => read(path)).WaitAsync(TimeSpan.FromSeconds(20))
            );
            refused += error is null ? 0 : 1;
            if (error is not null && !(error is InvalidDataException && error.Message.Contains(path)))
            {
                faults.TryAdd($"{error.GetType()}{error.TargetSite}", $"seed {seed}: {error}");
            }
        }

        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Values));
        Assert.True(refused > 40, "The mutations do not bite.");
    }

    private static byte[] Mutated(byte[] sample, Random random)
    {
        var bytes = sample;
        for (var changes = random.Next(1, 5); changes > 0 && bytes.Length > 0; changes--)
        {
            var at = random.Next(bytes.Length);
            var (end, token) = (Math.Min(bytes.Length, at + random.Next(1, 30)), Tokens[random.Next(Tokens.Length)]);
            bytes = random.Next(13) switch
            {
                0 => bytes[..at],
                1 or 2 => [.. bytes[..at], .. bytes[end..]],
                3 =>
                [
                    .. bytes[..at],
                    .. Enumerable
                        .Repeat(random.Next(2) == 0 ? token : bytes[at..end], random.Next(2, 3000))
                        .SelectMany(part => part),
                    .. bytes[at..],
                ],
                4 or 5 or 6 => [.. bytes[..at], .. token, .. bytes[at..]],
                7 or 8 or 9 => [.. bytes[..at], .. token, .. bytes.Skip(at + token.Length)],
                _ =>
                [
                    .. bytes[..at],
                    (byte)(random.Next(2) == 0 ? random.Next(256) : bytes[at] ^ (1 << random.Next(8))),
                    .. bytes[(at + 1)..],
                ],
            };
        }

        return bytes;
    }

    private static byte[][] Bytes(params IEnumerable<string> texts) => [.. texts.Select(Encoding.UTF8.GetBytes)];

    private static void ReadHistory(string path) =>
        FileSurvey.Edits(
            path,
            new("en", new("https://wiki.test/"), new("https://wiki.test/"), true),
            new() { TimeZone = "Europe/Berlin" },
            (_, _) => { },
            _ => { }
        );

    private string Network()
    {
        _tool.Files.Write("net/edges.csv", "page,user,weight\na,u,1\na,v,2\nb,v,1\n");
        _tool.Files.Write("net/pages.csv", "id,label,lat,lon\na,one,1,2\nb,two,3,4\n");
        _tool.Files.Write("net/user_features.csv", "id,feature,value\nu,word,2\n");
        return _tool.Files["net"];
    }

    private byte[] Exported(string format)
    {
        _tool.Run($"export --format {format} --out @export", Network()).Succeeded();
        return File.ReadAllBytes(_tool.Files["export"]);
    }

    private byte[][] Archives()
    {
        (MemoryStream zip, MemoryStream tar) = (new(), new());
        System.IO.Compression.ZipFile.CreateFromDirectory(Network(), zip);
        System.Formats.Tar.TarFile.CreateFromDirectory(Network(), tar, includeBaseDirectory: false);
        return [zip.ToArray(), tar.ToArray()];
    }

    private (byte[][] Samples, Action<string> Read) Target(string parser) =>
        parser switch
        {
            "mat" => ([Mat.Sample(false), Mat.Sample(false), Mat.Sample(true)], path =>
                NetworkFile.Read(path, new() { Coordinates = CoordinateOrder.LatLon })
            ),
            "network tables" => (
                Bytes(
                    "page,user,weight\n\"a,b\",u,1.5\nc,v,2\n",
                    "% bip\n1 2 1\n2 2 3\n",
                    "a x {'weight': 2}\nx b {}\n",
                    ",x,y\na,1,0\nb,2,1\n",
                    "2 2 2\n1 1\n2 2\n",
                    "%%MatrixMarket matrix array real general\n2 2\n1\n0\n3\n1\n",
                    "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n2 2 4\n"
                ),
                path => NetworkFile.Read(path)
            ),
            "graphs" => (
                [
                    Exported("graphml"),
                    Exported("gexf"),
                    .. Bytes(
                        "*Vertices 3 1\n1 \"a b\"\n*Edges\n1 2 2.5\n*Edgeslist\n1 3\n",
                        "#\n# GMT \n#\na x y\nb y\nx\ny\n"
                    ),
                ],
                path => NetworkFile.Read(path)
            ),
            "archives and parquet" => ([Exported("parquet"), .. Archives()], path => NetworkFile.Read(path)),
            "edit tables" => (
                [
                    .. new[]
                    {
                        "BOM",
                        "UTF-16 LE",
                        "a JSON array",
                        "JSON lines",
                        "gzip of several members",
                        "bzip2 of several streams",
                    }.Select(form => TableForms.Of(form, History.Table(Edits))),
                    .. Bytes(
                        """{"meta":{},"headers":["title","user"],"rows":[["A","0|192.0.2.1"],["b'\\xc3\\xa9'","x"]]}""",
                        """{"page":{"title":"A"},"user":{"text":"x"},"date":"08:15, 3 March 2017"}""",
                        "title;ns;user;time\nA;1;192.0.2.1;31/01/2016 1:00 PM\nB;0;::1;42400,5\nC;0;x;20160131235959\n"
                    ),
                ],
                ReadHistory
            ),
            "ranges" => (
                Bytes(
                    "start,end,country,lat,lon\n198.18.0.0,198.18.9.9,NL,1,2\n"
                        + "198.18.1.0/24,,BE,,\n2001:db8::/32,,JP,3,4\n",
                    "\"16\",\"31\",\"NO\",\"Norway\",\"a\",\"b\",\"59.9\",\"10.7\"\n"
                ),
                path => FileSurvey.Ranges(path, new(), (_, _) => { }, _ => { })
            ),
            "dumps" => (
                Bytes(History.Tsv(Edits), History.Tsv(Edits, 70), History.Xml(Edits), History.Xml(Edits, 4)),
                ReadHistory
            ),
            "history pages and replies" => (
                Bytes(History.Html(Edits[..3]), History.Reply(Edits[..3], 1), History.Reply(Edits[..3])),
                ReadHistory
            ),
            _ => (
                Bytes(
                    Directory
                        .GetFiles(Path.Combine(Parts.Repository, "config"))
                        .Order()
                        .Select(File.ReadAllText)
                        .Append(_tool.Demo())
                        .Select(text => System.Text.RegularExpressions.Regex.Replace(text, " *#.*", ""))
                ),
                path => Recipe.Read(path, _tool.Host())
            ),
        };
}
