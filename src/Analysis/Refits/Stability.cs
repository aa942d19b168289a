using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>
/// How well each node keeps its community when the edges are drawn again. A probability says how sure the model is of
/// a node given everyone else's community; this also doubts those.
/// </summary>
/// <param name="Shares">By side, the share of refits in which each node stayed with its community.</param>
/// <param name="Refits">The number of refits.</param>
public sealed record Stability(double[][] Shares, int Refits)
{
    /// <summary>The number of refits, unless the network is large.</summary>
    public const int MostRefits = 20;

    /// <summary>The chance that a refit keeps an edge.</summary>
    private const double Kept = 0.8;

    private const int LeastRefits = 5;

    /// <summary>The edges that all refits together may have, beyond the least number of refits.</summary>
    private const int Budget = 4_000_000;

    /// <summary>Refits a network that was fitted with these options.</summary>
    public static Stability Of(Network network, FitOptions options, Fit fit, CancellationToken cancellation)
    {
        int refits = Math.Clamp(Budget / network.EdgeCount, LeastRefits, MostRefits);

        // Small refits run side by side. Large ones run in turn, each on all threads, to spare memory.
        int together = refits == MostRefits ? options.Threads : 1;

        // A refit knows the number of communities and the form of the model, and nothing else of the answer.
        FitOptions again = options with
        {
            K = fit.K,
            Shares = fit.Method == Method.Bp ? fit.Concentration is not null : options.Shares,
            Threads = options.Threads / together,
            Brief = true,
            Progress = null,
        };
        int done = 0;
        bool?[][][] stays = new Workers(together, cancellation).Select(
            refits,
            refit =>
            {
                FitOptions own = again with { Seed = Seeds.Derive(options.Seed, $"refit {refit}") };
                bool?[][] stayed = Refit(network, own, fit, cancellation);
                options.Progress?.Invoke("Refits on resampled edges", Interlocked.Increment(ref done), refits);
                return stayed;
            }
        );
        return new(Array.ConvertAll(Network.Sides, side => Stayed([.. stays.Select(one => one[(int)side])])), refits);
    }

    /// <summary>Whether each node stays; null for one that lost all its edges, and so cannot.</summary>
    private static bool?[][] Refit(Network network, FitOptions options, Fit fit, CancellationToken cancellation)
    {
        Random random = new(options.Seed);
        Network draw = network.WithEdges(_ => random.NextDouble() < Kept);
        int[][] labels = draw.EdgeCount == 0 || fit.K == 1
            ? fit.Labels
            : BlockModel.Fit(draw, options, cancellation).Labels;
        int[] names = Contingency.Between(fit.Labels, labels).BestMatch();
        return Array.ConvertAll(
            Network.Sides,
            side =>
                labels[(int)side]
                    .Select(
                        (label, node) =>
                            draw.Degree(side, node) == 0 && network.Degree(side, node) > 0
                                ? (bool?)null
                                : names[label] == fit.Community(side, node)
                    )
                    .ToArray()
        );
    }

    private static double[] Stayed(bool?[][] refits)
    {
        double[] shares = new double[refits[0].Length];
        for (int node = 0; node < shares.Length; node++)
        {
            int stayed = 0;
            int tried = 0;
            foreach (bool?[] refit in refits)
            {
                stayed += refit[node] == true ? 1 : 0;
                tried += refit[node] is null ? 0 : 1;
            }

            shares[node] = (double)stayed / Math.Max(1, tried);
        }

        return shares;
    }
}
