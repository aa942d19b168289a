using System.IO.Compression;
using System.Text.Json;
using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Benchmarks;

/// <summary>Dumps into the store, beside their bare decompression. The dumps are synthetic.</summary>
internal static class DumpJobs
{
    public static void Xml()
    {
        string dump = Stub(5_000_000);
        Lap[] laps = Race.Of(
            ("mbisbm, into the store", () => Ingest(dump)),
            ("mbisbm, the graph from that store", Graph),
            ("gzip -dc", () => Race.Shell($"gzip -dc {dump} > /dev/null")),
            ("Python's iterparse", () => Race.Peer("iterparse", dump))
        );
        Race.Ratio("mbisbm / gzip -dc", laps[0], laps[2], "at most 1.5, and under 500 MB");
        Race.Ratio("iterparse / mbisbm", laps[3], laps[0], "at least 4");
        Race.Ratio("graph / ingest", laps[1], laps[0], "at most 1");
    }

    public static void Tsv()
    {
        string dump = History();
        Lap[] laps = Race.Of(
            ("mbisbm, into the store", () => Ingest(dump)),
            ("mbisbm, the graph from that store", Graph),
            ("bzip2 -dc", () => Race.Shell($"bzip2 -dc {dump} > /dev/null"))
        );
        Race.Ratio("mbisbm / bzip2 -dc", laps[0], laps[2], "at most 1.5");
        Race.Ratio("graph / ingest", laps[1], laps[0], "at most 1");
        Console.WriteLine($"  the store: {StoreMegabytes()} MB");
    }

    /// <summary>From the file to the report, once, at two sizes. The larger dump takes 5 GB of disk.</summary>
    public static void Wikipedia()
    {
        Lap Whole(int revisions)
        {
            string dump = Stub(revisions);
            Lap[] stages = [Ingest(dump, "[model]\nk = 10"), Graph(), Race.Mbisbm("run", "dump.toml", "--out", "run")];
            foreach ((string stage, Lap lap) in ((string[])["ingest", "graph", "fit and report"]).Zip(stages))
            {
                Race.Print($"{revisions:N0} revisions, {stage}", lap);
            }

            Console.WriteLine(
                $"  the store: {StoreMegabytes()} MB; "
                    + $"{File.ReadLines(Path.Combine(Race.Folder, "run/network/funnel.csv")).Last()}"
            );
            return new(stages.Sum(lap => lap.Seconds), stages.Max(lap => lap.Megabytes));
        }

        (Lap small, Lap large) = (Whole(5_000_000), Whole(50_000_000));
        Race.Ratio("50 million / 5 million", large, small, "at most 12, and under 4 GB");
    }

    /// <summary>
    /// On Slurm, tasks read files into parts, and one process merges those. The ratio is the most that tasks can gain.
    /// </summary>
    public static void Merge()
    {
        Wiki wiki = new(
            "en",
            new("https://en.wikipedia.org/w/api.php"),
            new("https://en.wikipedia.org/w/index.php"),
            true
        );
        foreach (string dump in (string[])[Stub(5_000_000), History()])
        {
            FileJob job = new("file:", dump, Path.Combine(Race.Folder, dump), wiki, new());
            Lap Into(string name, Action<Store> fill)
            {
                File.Delete(Path.Combine(Race.Folder, name));
                using Store store = new(Path.Combine(Race.Folder, name));
                return Race.Here(() =>
                {
                    fill(store);
                    return null;
                });
            }

            Lap[] laps = Race.Of(
                ($"a task reads {dump}", () => Into("part.sqlite", part => job.Run(part, 0, _ => { }, default))),
                ("the writer merges it", () =>
                    Into("whole.sqlite", store =>
                        job.Merge(store, Path.Combine(Race.Folder, "part.sqlite"), 0, default)
                    )
                )
            );
            Race.Ratio("reading / merging", laps[0], laps[1], "none");
        }
    }

    public static Lap Ingest(string file, string settings = "")
    {
        Pipeline.OutputFolder.Delete(Path.Combine(Race.Folder, "run"));
        File.WriteAllText(
            Path.Combine(Race.Folder, "dump.toml"),
            $"[[source]]\nwiki = \"en\"\nfiles = [\"{file}\"]\n{settings}"
        );
        return Race.Mbisbm("run", "dump.toml", "--until", "ingest", "--out", "run") with
        {
            Result = JsonElement
                .Parse(File.ReadAllText(Path.Combine(Race.Folder, "run/ingest.json")))
                .GetProperty("revisions")
                .GetDouble(),
        };
    }

    /// <summary>Its result is the edges of the core.</summary>
    public static Lap Graph() =>
        Race.Mbisbm("run", "dump.toml", "--until", "graph", "--out", "run") with
        {
            Result = FunnelFile.Read(Path.Combine(Race.Folder, "run/network"))[1].Edges,
        };

    /// <summary>
    /// Writes a file unless an earlier run has, and gives its name. One that ends in .gz is compressed.
    /// </summary>
    public static string Generated(string name, Action<TextWriter> write)
    {
        string path = Path.Combine(Race.Folder, name);
        if (!File.Exists(path))
        {
            FileStream file = File.Create($"{path}.part");
            using (
                StreamWriter writer = new(
                    Path.GetExtension(name) == ".gz" ? new GZipStream(file, CompressionLevel.Optimal) : file,
                    bufferSize: 1 << 16
                )
            )
            {
                write(writer);
            }

            File.Move($"{path}.part", path);
        }

        return name;
    }

    private static long StoreMegabytes() => new FileInfo(Path.Combine(Race.Folder, "run/store.sqlite")).Length >> 20;

    public static string Stub(int revisions) =>
        Generated($"stub-{revisions}.xml.gz", writer => SyntheticDumps.WriteStub(writer, revisions));

    public static string History(int revisions = 1_000_000)
    {
        string name = $"history-{revisions}.tsv";
        if (!File.Exists(Path.Combine(Race.Folder, $"{name}.bz2")))
        {
            Race.Shell($"bzip2 {Generated(name, writer => SyntheticDumps.WriteTsv(writer, revisions))}");
        }

        return $"{name}.bz2";
    }
}
