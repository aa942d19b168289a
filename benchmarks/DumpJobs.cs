using System.Text.Json;

namespace MbiSbm.Benchmarks;

/// <summary>Dumps into the store, beside their bare decompression. The dumps are synthetic.</summary>
internal static class DumpJobs
{
    public static void Xml()
    {
        string dump = Packed("stub.xml", "gzip", ".gz", writer => SyntheticDumps.WriteStub(writer, 5_000_000));
        Lap[] laps = Race.Of(
            ("mbisbm, into the store", () => Ingest(dump)),
            ("mbisbm, the graph from that store", Graph),
            ("gzip -dc", () => Race.Shell($"gzip -dc {dump} > /dev/null")),
            ("Python's iterparse", () => Race.Peer("iterparse", dump))
        );
        Race.Ratio("mbisbm / gzip -dc", laps[0], laps[2], "at most 3, and under 500 MB");
        Race.Ratio("iterparse / mbisbm", laps[3], laps[0], "at least 4");
        Race.Ratio("graph / ingest", laps[1], laps[0], "at most 1");
    }

    public static void Tsv()
    {
        string dump = Packed("history.tsv", "bzip2", ".bz2", writer => SyntheticDumps.WriteTsv(writer, 1_000_000));
        Lap[] laps = Race.Of(
            ("mbisbm, into the store", () => Ingest(dump)),
            ("mbisbm, the graph from that store", Graph),
            ("bzip2 -dc", () => Race.Shell($"bzip2 -dc {dump} > /dev/null"))
        );
        Race.Ratio("mbisbm / bzip2 -dc", laps[0], laps[2], "at most 1.5");
        Race.Ratio("graph / ingest", laps[1], laps[0], "at most 1");
        Console.WriteLine(
            $"  the store: {new FileInfo(Path.Combine(Race.Folder, "run/store.sqlite")).Length >> 20} MB"
        );
    }

    private static Lap Ingest(string dump)
    {
        Cli.OutputFolder.Delete(Path.Combine(Race.Folder, "run"));
        File.WriteAllText(Path.Combine(Race.Folder, "dump.toml"), $"[[source]]\nwiki = \"en\"\nfiles = [\"{dump}\"]\n");
        return Race.Mbisbm("run", "dump.toml", "--until", "ingest", "--out", "run") with
        {
            Result = JsonElement
                .Parse(File.ReadAllText(Path.Combine(Race.Folder, "run/ingest.json")))
                .GetProperty("revisions")
                .GetDouble(),
        };
    }

    private static Lap Graph() => Race.Mbisbm("run", "dump.toml", "--until", "graph", "--out", "run");

    private static string Packed(string name, string program, string ending, Action<TextWriter> write)
    {
        if (!File.Exists(Path.Combine(Race.Folder, name + ending)))
        {
            using (StreamWriter writer = new(Path.Combine(Race.Folder, name)))
            {
                write(writer);
            }

            Race.Shell($"{program} {name}");
        }

        return name + ending;
    }
}
