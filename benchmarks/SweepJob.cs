using System.Diagnostics;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Benchmarks;

/// <summary>One sweep at a million edges beside the machine's memory bandwidth, and the parts of a warm fit.</summary>
internal sealed class SweepJob(Network network) : LaneWidth.IJob<bool>
{
    private const int K = 10;

    public static void Measure() => LaneWidth.Run(K, new SweepJob(NetworkFile.Read(FitJobs.Simulated(1_000_000))));

    public bool Run<T>()
        where T : unmanaged, ILanes<T>
    {
        Problem problem = new(network, new(), K, default);
        int[][] start = SpectralClustering.Rough(problem, network, weighted: false);
        using Propagator<T> run = new(problem, Starts.From("bisc", problem, start));
        (byte[] from, byte[] to) = (new byte[512 << 20], new byte[512 << 20]);
        Array.Fill(from, (byte)1);
        Lap[] laps = Race.Of(
            ("the whole fit, warm", Timed(() => BlockModel.Fit(network, new() { K = K }))),
            ("  checking, and the covariates' design", Timed(() => _ = new Problem(network, new(), K, default))),
            ("  the search", Timed(() => new Division(problem, problem.Edges, "").Cut(K))),
            ("  one sweep", Timed(run.Sweep)),
            (
                "copying 512 MB on all threads",
                Timed(() => Parallel.For(0, 64, part => Array.Copy(from, part << 23, to, part << 23, 1 << 23)))
            )
        );

        // Each side reads and writes every message, and its own beliefs.
        double bytes =
            2.0 * T.Count * sizeof(float) * ((2 * network.EdgeCount) + network.Pages.Count + network.Users.Count);
        Console.WriteLine(
            $"  a sweep moves {bytes / laps[3].Seconds / 1e9:0.0} GB/s, and the copy "
                + $"{2.0 * from.Length / laps[4].Seconds / 1e9:0.0} GB/s"
        );
        return true;
    }

    private static Func<Lap> Timed(Action work) =>
        () =>
        {
            Stopwatch watch = Stopwatch.StartNew();
            work();
            return new(watch.Elapsed.TotalSeconds, 0);
        };
}
