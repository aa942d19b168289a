using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Benchmarks;

/// <summary>Networks of many communities beside Leiden, from CSV to CSV, and networks of none.</summary>
internal static class LevelJobs
{
    private static string Results => Path.Combine(Race.Folder, "fit");

    private static FitSummary Summary => FitFolder.Summary(Results);

    public static void Many()
    {
        if (Race.Data("many-communities") is not { } data)
        {
            return;
        }

        List<Lap[]> rows = [];
        foreach (string folder in Directory.GetDirectories(data).Order(StringComparer.Ordinal))
        {
            int k = NetworkFile.Read(folder).Pages.Select(page => page.Label).OfType<string>().Distinct().Count();
            Console.WriteLine(Path.GetFileName(folder));
            rows.Add(
                Race.Of(
                    ($"K = {k}", () => Fit(folder, $"{k}", "--no-report")),
                    ("auto, the best level", () => Fit(folder, "auto", "--no-report")),
                    ("Leiden", () => Race.Leiden(folder))
                )
            );
            PrintLevels();
        }

        Lap All(int way) => new(rows.Sum(row => row[way].Seconds), 0, rows.Average(row => row[way].Result));
        Race.Print("K given, the sum and the mean", All(0));
        Race.Print("auto", All(1));
        Race.Print("Leiden", All(2));
        Race.Ratio("K given / Leiden", All(0), All(2), "at most 3");
        Race.Ratio("auto / Leiden", All(1), All(2), "at most 3");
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
        Race.Ratio("auto / Leiden", laps[0], laps[1], "at most 1.5, in half the memory");
    }

    /// <summary>A single round on 30 million edges in 1,000 communities.</summary>
    public static void Thousand()
    {
        string folder = NestedNetwork.Folder(50, 1500, 30_000_000);
        Race.Print("K = 1000", Fit(folder, "1000", "--no-report"));
        Race.Print("auto", Fit(folder, "auto", "--no-report"));
        PrintLevels();
        Race.Print("auto, with the report", Fit(folder, "auto"));
    }

    /// <summary>
    /// How often auto finds communities in fresh shuffles of the real networks of up to 120,000 edges.
    /// </summary>
    public static void Shuffles()
    {
        string[] kinds = ["networks", "many-communities", "paper", "whole-wikis"];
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
            select BlockModel.Fit(Shuffle.Of(networks[draw % networks.Length], new(draw))).K,
        ];
        Console.WriteLine($"  one community in {found.Count(k => k == 1)} of {found.Length}  (target: 98 of 100)");
    }

    private static Lap Fit(string folder, string k, params string[] flags) =>
        Race.Mbisbm(["fit", folder, "--k", k, "--out", Results, .. flags]) with
        {
            Result = Summary.LevelsNmi?.Max() ?? Summary.MatchedNmi,
        };

    private static void PrintLevels() =>
        Console.WriteLine(
            $"  levels: {string.Join(", ", Summary.Levels!.Zip(Summary.LevelsNmi!, (k, nmi) => $"{k} at {nmi:0.000}"))}"
        );
}
