using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>A network with a fifth of its edges hidden at random, and their days and sittings with them.</summary>
public sealed class Draw
{
    /// <summary>The chance that an edge is kept.</summary>
    private const double Keeps = 0.8;

    /// <param name="network">The whole network.</param>
    /// <param name="seed">That of the fit or the study.</param>
    /// <param name="number">Which of its draws this is.</param>
    public Draw(Network network, int seed, int number)
    {
        Whole = network;
        Seed = Seeds.Derive(seed, $"refit {number}");
        Random random = new(Seed);
        Kept = network.WithEdges(_ => random.NextDouble() < Keeps);
    }

    public Network Whole { get; }

    public Network Kept { get; }

    /// <summary>That of the fits of this draw.</summary>
    public int Seed { get; }

    /// <summary>A fit of the kept edges, and then each of its lower levels as it is asked for.</summary>
    internal IEnumerable<int[][]> Levels(FitOptions options, CancellationToken cancellation)
    {
        options = options with { Seed = Seed, Earlier = [], Progress = null };
        return Kept.EdgeCount == 0
            ? [[new int[Kept.Pages.Count], new int[Kept.Users.Count]]]
            : BlockModel.EachLevel(Kept, options, BlockModel.Fit(Kept, options, cancellation), cancellation);
    }

    /// <summary>Whether each node is where it is in some communities; null for one that lost all its edges.</summary>
    internal bool?[][] Stays(int[][] communities, int[][] again)
    {
        int[] names = Contingency.Between(communities, again).BestMatch();
        return FittedNetwork.BySide<bool?>(Whole, (side, node) =>
            Kept.Degree(side, node) == 0 && Whole.Degree(side, node) > 0
                ? null
                : names[again[(int)side][node]] == communities[(int)side][node]
        );
    }
}
