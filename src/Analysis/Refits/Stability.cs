using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>
/// How well each node keeps its community when the edges are drawn again. A probability says how sure the model is of
/// a node given everyone else's community; this also doubts those.
/// </summary>
/// <param name="Levels">By level and side, the share of refits in which each node stayed with its community.</param>
/// <param name="Refits">The number of refits.</param>
public sealed record Stability(double[][][] Levels, int Refits)
{
    /// <summary>The number of refits, unless the network is large.</summary>
    public const int MostRefits = 20;

    private const int LeastRefits = 3;

    /// <summary>The edges that all refits together may have, beyond the least number of refits.</summary>
    private const int Budget = 1_000_000;

    /// <summary>The lower levels take most of a fit's time, so only one refit in so many goes on to them.</summary>
    private const int Deep = 5;

    /// <summary>How well the refits that have every level predict the edges that they lacked.</summary>
    public IReadOnlyList<Holdout> Gains { get; private init; } = [];

    /// <summary>Refits a network that was fitted with these options, and gave these levels.</summary>
    public static Stability Of(
        Network network,
        FitOptions options,
        Fit fit,
        int[][][] levels,
        CancellationToken cancellation
    )
    {
        int refits = Math.Clamp(Budget / network.EdgeCount, LeastRefits, MostRefits);

        // A refit knows the number of communities and the form of the model, and nothing else of the answer.
        FitOptions again = options with
        {
            K = fit.K,
            Shares = fit.Method == Method.Bp ? fit.Concentration is not null : options.Shares,
            Brief = true,
        };
        int done = 0;
        (bool?[][][] Stays, Holdout.Scores? Scores)[] draws =
            Draw.Each(network, again, refits, (draw, refit, own) =>
            {
                int depth = refit % Deep == 0 ? levels.Length : 1;
                int[][][] found = fit.K == 1 ? levels : [.. draw.Levels(own, cancellation).Take(depth)];
                found = [.. Enumerable.Range(1, depth).Select(level => found.Take(level).Last())];
                options.Progress?.Invoke("Refits on resampled edges", Interlocked.Increment(ref done), refits);
                return (
                    levels.Zip(found, draw.Stays).ToArray(),
                    refit % Deep == 0 ? Holdout.Score(draw, found, own, cancellation) : null
                );
            }, cancellation);
        double[] Of(int level, Side side) =>
            Stayed([.. draws.Where(one => level < one.Stays.Length).Select(one => one.Stays[level][(int)side])]);
        return new([.. levels.Select((_, level) => Array.ConvertAll(Network.Sides, side => Of(level, side)))], refits)
        {
            Gains = Holdout.Of(options, [.. draws.Select(one => one.Scores).OfType<Holdout.Scores>()]),
        };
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

            shares[node] = Math.Round((double)stayed / Math.Max(1, tried), 3);
        }

        return shares;
    }
}
