using System.Diagnostics;
using System.Text.Json;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Benchmarks;

/// <summary>The fit beside its peers. All networks but Cities are synthetic.</summary>
internal static class FitJobs
{
    public static void Million()
    {
        string folder = Simulated(1_000_000);
        Lap[] laps = Race.Of(
            ("mbisbm, the fit in a new process", () => ColdFit(folder, 10)),
            ("the same without covariates", () => ColdFit(folder, 10, "--covariates", "none")),
            ("scikit-learn", () => Race.PeerFit("sklearn", folder, 10))
        );
        Race.Ratio("mbisbm / scikit-learn", laps[0], laps[2], "at most 0.5");
        Network network = NetworkFile.Read(folder);
        Fit truth = BlockModel.Fit(network, new() { K = 10, StartingCommunity = Truth(network) });
        Console.WriteLine(
            $"  NMI of a fit from the truth: {Accuracy.Of(network, truth)!.MatchedNmi:0.###}  (target: within 0.01)"
        );
    }

    /// <summary>A network whose communities the peer finds too. Both get the same edges, K and threads.</summary>
    public static void Clear()
    {
        string folder = Drawn("clear", 3, "--pages", "12500", "--users", "50000", "--degree", "32");
        foreach (int threads in new[] { 1, Environment.ProcessorCount }.Distinct())
        {
            Lap[] laps = Race.Of(
                (
                    $"mbisbm in a new process, threads: {threads}",
                    () => ColdFit(folder, 3, "--covariates", "none", "--threads", $"{threads}")
                ),
                ($"scikit-learn, threads: {threads}", () => Race.PeerFit("sklearn", folder, 3, threads: threads))
            );
            Race.Ratio("mbisbm / scikit-learn", laps[0], laps[1], "none");
        }
    }

    /// <summary>A million edges, with and without five million counts on the users.</summary>
    public static void Counts()
    {
        string folder = Drawn(
            "counts",
            10,
            "--pages",
            "50000",
            "--users",
            "200000",
            "--degree",
            "8",
            "--pareto",
            "2",
            "--page-dimension",
            "0",
            "--user-dimension",
            "0",
            "--user-words",
            "30",
            "--vocabulary",
            "10000"
        );
        Console.WriteLine($"  {File.ReadLines(Path.Combine(folder, "user_features.csv")).Count() - 1:N0} counts");
        Lap[] laps = Race.Of(
            ("with the counts", () => ColdFit(folder, 10)),
            ("without", () => ColdFit(folder, 10, "--covariates", "none"))
        );
        Race.Ratio("with / without", laps[0], laps[1], "at most 3");
    }

    public static void HundredThousand()
    {
        string folder = Simulated(100_000);
        Network network = NetworkFile.Read(folder);
        Lap[] laps = Race.Of(
            ("mbisbm, the fit in a new process", () => ColdFit(folder, 10, "--covariates", "none")),
            ("mbisbm, warm", () => WarmFit(network, 10)),
            ("graph-tool", () => Race.PeerFit("graph-tool", folder, 10))
        );
        Race.Ratio("graph-tool / mbisbm in a new process", laps[2], laps[0], "none");
        Race.Ratio("graph-tool / mbisbm warm", laps[2], laps[1], "none");
    }

    public static void Cities()
    {
        if (Race.Data("paper/cities") is not { } folder)
        {
            return;
        }

        Network network = NetworkFile.Read(folder);
        Lap[] laps = Race.Of(
            ("mbisbm, warm", () => WarmFit(network, 5)),
            ("scikit-learn, warm", () => Race.PeerFit("sklearn", folder, 5, repeats: 21))
        );
        Race.Ratio("mbisbm / scikit-learn", laps[0], laps[1], "at most 2");
    }

    public static void Scale()
    {
        Func<Lap> Whole(string folder) =>
            () =>
                Race.Mbisbm("fit", folder, "--k", "10", "--no-report", "--out", "fit") with
                {
                    Result = FromFit("matched_nmi"),
                };
        Lap[] laps = Race.Of(
            ("1 million edges, CSV to CSV", Whole(Simulated(1_000_000))),
            ("10 million edges, CSV to CSV", Whole(Simulated(10_000_000))),
            (
                "pandas and scikit-learn, 1 million",
                () => Race.WholePeer("script", Simulated(1_000_000), "10", "peer.csv")
            )
        );
        Race.Ratio("mbisbm / pandas and scikit-learn", laps[0], laps[2], "at most 0.35");
        Race.Ratio("10 million / 1 million", laps[1], laps[0], "at most 15, and under 1.6 GB");
    }

    public static void Threads()
    {
        string folder = Simulated(10_000);
        Func<Lap> Study(string threads, string results) =>
            () =>
                Race.Mbisbm(
                    "study",
                    "subsample",
                    folder,
                    "--k",
                    "10",
                    "--methods",
                    "bp",
                    "--threads",
                    threads,
                    "--out",
                    results
                );
        Lap Pair() =>
            Task.WhenAll(Task.Run(Study("1", "study")), Task.Run(Study("1", "twin"))).Result.MaxBy(lap => lap.Seconds)!;
        Lap[] laps = Race.Of(
            ("a study of 2000 fits, one thread", Study("1", "study")),
            ("two threads", Study("2", "study")),
            ("two one-thread studies at once", Pair)
        );
        Race.Ratio(
            "what the machine's two cores can give",
            laps[0],
            laps[2] with
            {
                Seconds = laps[2].Seconds / 2,
            },
            "none"
        );
        Race.Ratio("one thread / two", laps[0], laps[1], "at least 1.7");
    }

    public static Func<Side, int, int> Truth(Network network) =>
        (side, node) => int.Parse(network.Nodes(side)[node].Label!) - 1;

    /// <summary>K = 10, average degree 8, α = 1/7, ν = 2, Pareto θ, and four users to a page.</summary>
    public static string Simulated(int edges) =>
        Drawn($"{edges}", 10, "--pages", $"{edges / 20}", "--users", $"{edges / 5}", "--degree", "8", "--pareto", "2");

    private static string Drawn(string name, int k, params string[] flags)
    {
        string folder = Path.Combine(Race.Folder, $"network-{name}");
        if (!File.Exists(Path.Combine(folder, "edges.csv")))
        {
            Race.Mbisbm(["simulate", "--k", $"{k}", "--nu", "2", "--out", folder, .. flags]);
        }

        return folder;
    }

    /// <summary>The time in fit.json.</summary>
    private static Lap ColdFit(string folder, int k, params string[] flags) =>
        Race.Mbisbm(["fit", folder, "--k", $"{k}", "--no-report", "--out", "fit", .. flags]) with
        {
            Seconds = FromFit("seconds"),
            Result = FromFit("matched_nmi"),
        };

    private static double FromFit(string name) =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(Race.Folder, "fit/fit.json"))).GetProperty(name).GetDouble();

    private static Lap WarmFit(Network network, int k) =>
        Enumerable
            .Range(0, 21)
            .Select(_ =>
            {
                Stopwatch watch = Stopwatch.StartNew();
                Fit fit = BlockModel.Fit(network, new() { K = k, Covariates = Covariates.None });
                return new Lap(watch.Elapsed.TotalSeconds, 0, Accuracy.Of(network, fit)!.MatchedNmi);
            })
            .OrderBy(lap => lap.Seconds)
            .ElementAt(10);
}
