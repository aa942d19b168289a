using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;
using MbiSbm.Reports;
using MbiSbm.Tests;

namespace MbiSbm.Benchmarks;

/// <summary>Networks of many communities beside Leiden, from CSV to CSV, and networks of none.</summary>
internal static class LevelJobs
{
    private static string Results => Path.Combine(Race.Folder, "fit");

    private static FitSummary Summary => FitFolder.Summary(Results);

    /// <summary>The real labelled networks, by adjusted mutual information, from the edges alone.</summary>
    public static void Real()
    {
        string[] kinds = ["histories", "many-communities", "networks"];
        foreach (string data in kinds.Select(Race.Data).OfType<string>())
        {
            Lap[][] rows = [.. Directory.GetDirectories(data).Order(StringComparer.Ordinal).Select(Beside)];
            Lap All(int way) => new(rows.Sum(row => row[way].Seconds), 0, rows.Average(row => row[way].Result));
            Console.WriteLine($"{Path.GetFileName(data)}: the sum and the mean");
            foreach ((int way, string name) in ((string[])["auto", "K given", "Leiden", "Leiden with weights"]).Index())
            {
                Race.Print(name, All(way));
            }

            Race.Ratio("auto / Leiden", All(0), All(2), "at most 1.5 on many-communities");
            Race.Ratio("K given / Leiden", All(1), All(2), "the same");
        }
    }

    public static void Nested()
    {
        string folder = NestedNetwork.Folder(10, 750, 3_000_000);
        Lap[] laps = Race.Of(("auto", () => Fit(folder, "auto", "--no-report")), ("Leiden", () => Race.Leiden(folder)));
        PrintLevels();
        Network network = NetworkFile.Read(folder);
        int[][] groups = Array.ConvertAll(
            Network.Sides,
            side => network.Nodes(side).Select(node => int.Parse(node.Label!) / NestedNetwork.Communities).ToArray()
        );
        double nmi = Contingency.Between(groups, FitFolder.Read(network, Results).Communities).Nmi();
        Console.WriteLine($"  the first level against the groups: {nmi:0.000}");
        Race.Ratio("auto / Leiden", laps[0], laps[1], "at most 1.2, in half the memory");
    }

    /// <summary>A single round on 30 million edges in 1,000 communities.</summary>
    public static void Thousand()
    {
        string folder = NestedNetwork.Folder(50, 1500, 30_000_000);
        Race.Print("K = 1000", Fit(folder, "1000", "--no-report") with { Result = Summary.MatchedNmi });
        Race.Print("auto, with the report", Fit(folder, "auto"));
        PrintLevels();
    }

    /// <summary>
    /// How often auto finds communities in fresh shuffles of the real networks of up to 120,000 edges.
    /// </summary>
    public static void Shuffles()
    {
        string[] kinds = ["histories", "networks", "many-communities", "paper", "whole-wikis"];
        Network[] networks =
        [
            .. from data in kinds.Select(Race.Data).OfType<string>()
            from folder in Directory.GetDirectories(data).Order(StringComparer.Ordinal)
            where !folder.EndsWith("-shuffled", StringComparison.Ordinal)
            let network = NetworkFile.Read(folder)
            where network.EdgeCount <= 120_000
            select network,
        ];
        int[] found =
        [
            .. from draw in Enumerable.Range(0, networks.Length == 0 ? 0 : 100)
            select BlockModel.Fit(networks[draw % networks.Length].Shuffled(draw)).K,
        ];
        Console.WriteLine($"  one community in {found.Count(k => k == 1)} of {found.Length}  (target: 98 of 100)");
    }

    /// <summary>Each node's community in a file of side, id and community; 0 for a node that it lacks.</summary>
    private static int[][] Communities(Network network, string path)
    {
        Dictionary<(string, string), int> found = File.ReadLines(path)
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(row => (row[0], CsvFile.Unguard(row[1])), row => int.Parse(row[2]));
        int[] Of(Side side) => [.. network.Nodes(side).Select(node => found.GetValueOrDefault((side.Name(), node.Id)))];
        return Array.ConvertAll(Network.Sides, Of);
    }

    private static Lap[] Beside(string folder)
    {
        Network network = NetworkFile.Read(folder);
        int k = network.Pages.Concat(network.Users).Select(node => node.Label).OfType<string>().Distinct().Count();
        Lap Scored(Lap lap, string path) => lap with { Result = Accuracy.Ami(network, Communities(network, path)) };
        Lap Ours(string asked) =>
            Scored(Fit(folder, asked, "--no-report", "--covariates", "none"), Path.Combine(Results, "communities.csv"));
        Console.WriteLine(Path.GetFileName(folder));
        return Race.Of(
            ("auto", () => Ours("auto")),
            ($"K = {k}", () => Ours($"{k}")),
            ("Leiden", () => Scored(Race.Leiden(folder), Race.PeerFile)),
            ("Leiden with weights", () => Scored(Race.Leiden(folder, "weights"), Race.PeerFile))
        );
    }

    private static Lap Fit(string folder, string k, params string[] flags) =>
        Race.Mbisbm(["fit", folder, "--k", k, "--out", Results, .. flags]);

    private static void PrintLevels() =>
        Console.WriteLine(
            $"  levels: {string.Join(", ", Summary.Levels!.Zip(Summary.LevelsNmi!, (k, nmi) => $"{k} at {nmi:0.000}"))}"
        );
}
