using System.Diagnostics;
using MbiSbm.Cli;

namespace MbiSbm.Benchmarks;

/// <summary>One timed run: its seconds, its peak memory, and its matched NMI or count if it has one.</summary>
internal sealed record Lap(double Seconds, double Megabytes, double? Result = null);

/// <summary>Runs contestants in turn, round after round, so that a busy moment slows all alike.</summary>
internal static class Race
{
    public static int Rounds { get; } =
        int.TryParse(Environment.GetEnvironmentVariable("MBISBM_ROUNDS"), out int rounds) ? rounds : 3;

    /// <summary>Generated inputs are kept here between runs.</summary>
    public static string Folder { get; } =
        Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), "mbisbm-benchmarks")).FullName;

    /// <summary>Where Leiden writes its communities.</summary>
    public static string PeerFile => Path.Combine(Folder, "peer.csv");

    /// <summary>Prints and gives each contestant's median lap.</summary>
    public static Lap[] Of(params (string Name, Func<Lap> Run)[] contestants)
    {
        Lap[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => contestants.Select(one => one.Run()).ToArray())];
        Lap[] medians =
        [
            .. contestants.Select(
                (_, at) => rounds.Select(round => round[at]).OrderBy(lap => lap.Seconds).ElementAt(Rounds / 2)
            ),
        ];
        foreach (((string name, _), Lap lap) in contestants.Zip(medians))
        {
            Print(name, lap);
        }

        return medians;
    }

    public static void Print(string name, Lap lap) =>
        Console.WriteLine($"  {name,-44}{lap.Seconds,9:0.000} s{lap.Megabytes,8:# MB;;#}  {lap.Result:0.###}");

    public static void Ratio(string name, Lap top, Lap bottom, string target) =>
        Console.WriteLine($"  {name,-44}{top.Seconds / bottom.Seconds,9:0.00} x  (target: {target})");

    public static Lap Mbisbm(params string[] arguments) => Start([.. Executable.Command, .. arguments], out _);

    public static Lap Shell(string line) => Start(["sh", "-c", line], out _);

    /// <summary>A peer's fit, given K. Its time is the median of so many fits in one process.</summary>
    public static Lap PeerFit(string peer, string folder, int k, int repeats = 1, int? threads = null) =>
        Peer(peer, folder, $"{k}", $"{repeats}", $"{threads ?? Environment.ProcessorCount}");

    /// <summary>A folder of the real data, or null, with a word on why, if there is none.</summary>
    public static string? Data(string folder)
    {
        if (Environment.GetEnvironmentVariable("MBISBM_TEST_DATA") is { } data)
        {
            return Path.GetFullPath(Path.Combine(data, folder));
        }

        Console.WriteLine($"  Skipped: MBISBM_TEST_DATA must name the folder that holds {folder}.");
        return null;
    }

    /// <summary>Times some work in this process.</summary>
    public static Lap Here(Func<double?> work)
    {
        Stopwatch watch = Stopwatch.StartNew();
        double? result = work();
        return new(watch.Elapsed.TotalSeconds, 0, result);
    }

    /// <summary>The time of the peer's whole process.</summary>
    public static Lap WholePeer(params string[] arguments) => Whole([.. Python("peers.py"), .. arguments]);

    /// <summary>The whole process of igraph's Leiden, which is not told K.</summary>
    public static Lap Leiden(string folder, params string[] words) =>
        Start([.. Python("leiden.py"), folder, PeerFile, .. words], out _);

    public static Lap Peer(params string[] arguments)
    {
        Lap lap = Start([.. Python("peers.py"), .. arguments], out string output);
        double[] said = Array.ConvertAll(output.Split(' '), double.Parse);
        return lap with { Seconds = said[0], Result = said[1] };
    }

    private static string[] Python(string script) =>
        [
            Environment.GetEnvironmentVariable("MBISBM_PYTHON") ?? "/usr/bin/python3",
            Path.Combine(AppContext.BaseDirectory, script),
        ];

    private static Lap Whole(string[] command) =>
        Start(command, out string output) with { Result = double.Parse(output) };

    /// <summary>GNU time reports the peak memory.</summary>
    private static Lap Start(string[] command, out string output)
    {
        ProcessStartInfo start = new("/usr/bin/time", ["-f", "%M", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Folder,
        };
        Stopwatch watch = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? new(watch.Elapsed.TotalSeconds, double.Parse(errors.Result.TrimEnd().Split('\n')[^1]) / 1024)
            : throw new InvalidOperationException($"{string.Join(' ', command)} failed: {errors.Result}");
    }
}
