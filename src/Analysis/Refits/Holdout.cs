using MbiSbm.Graph;
using MbiSbm.Input;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>How well one level of a method predicts hidden edges.</summary>
/// <param name="Method">Its name.</param>
/// <param name="Level">From 1.</param>
/// <param name="K">The median number of communities.</param>
/// <param name="Gain">The mean of <see cref="Draw.Gain"/>.</param>
/// <param name="Spread">Its standard deviation over the draws; null if there was one.</param>
public sealed record Holdout(string Method, int Level, int K, double Gain, double? Spread)
{
    public const int Replicates = 10;

    /// <summary>Fits each draw afresh, at every level, and by plain modularity.</summary>
    public static List<Holdout> Study(Network network, FitOptions options, int draws, CancellationToken cancellation)
    {
        int done = 0;
        return Of(options, Draw.Each(network, options, draws, (draw, _, own) =>
        {
            Scores scores = Score(draw, [.. draw.Levels(own, cancellation)], own, cancellation);
            options.Progress?.Invoke("Fits without the hidden edges", Interlocked.Increment(ref done), draws);
            return scores;
        }, cancellation));
    }

    /// <summary>Scores another method's communities of the pages, which it gives for each draw.</summary>
    public static Holdout Of(string method, int[][] draws, Network network, int seed) =>
        Mean(method, 1, [.. draws.Select((partition, draw) => Score(new(network, seed, draw), partition))]);

    internal static Scores Score(Draw draw, int[][][] levels, FitOptions options, CancellationToken cancellation)
    {
        FitOptions plain = new() { Method = Model.Method.Modularity, Weights = options.Weights, Brief = true };
        return new(
            Array.ConvertAll(levels, level => Score(draw, level[0])),
            options.Method == plain.Method
                ? null
                : Score(draw, draw.Levels(plain with { Threads = options.Threads }, cancellation).First()[0])
        );
    }

    /// <summary>There are as many levels as half of the draws have. A draw with fewer repeats its last.</summary>
    internal static List<Holdout> Of(FitOptions options, Scores[] draws) =>
        [
            .. Enumerable.Range(1, Median(draws.Select(draw => draw.Levels.Length))).Select(level =>
                Mean(options.Method.Name(), level, Array.ConvertAll(draws, draw => draw.Levels.Take(level).Last()))
            ),
            .. draws[0].Plain is null
                ? []
                : new[] { Mean(Model.Method.Modularity.Name(), 1, [.. draws.Select(draw => draw.Plain!.Value)]) },
        ];

    private static (int K, double Gain) Score(Draw draw, int[] pages) =>
        (pages.Where((_, page) => draw.Kept.Degree(Side.Page, page) > 0).Distinct().Count(), draw.Gain(pages));

    private static int Median(IEnumerable<int> counts) => counts.Order().ElementAt(counts.Count() / 2);

    private static Holdout Mean(string method, int level, (int K, double Gain)[] draws)
    {
        double mean = draws.Average(draw => draw.Gain);
        double squares = draws.Sum(draw => (draw.Gain - mean) * (draw.Gain - mean));
        double? spread = draws.Length > 1 ? Math.Round(Math.Sqrt(squares / (draws.Length - 1)), 5) : null;
        return new(method, level, Median(draws.Select(draw => draw.K)), Math.Round(mean, 5) + 0.0, spread);
    }

    /// <summary>Those of one draw: of the method's levels, and of plain modularity unless that is the method.</summary>
    internal sealed record Scores((int K, double Gain)[] Levels, (int K, double Gain)? Plain);
}
