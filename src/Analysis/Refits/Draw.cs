using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>A network with a fifth of its edges hidden at random, and their days and sittings with them.</summary>
public sealed class Draw
{
    /// <summary>The chance that an edge is kept.</summary>
    private const double Keeps = 0.8;

    private const int Small = 1_000_000;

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

    /// <summary>Works on some draws: small ones side by side, and large ones in turn to spare memory.</summary>
    internal static T[] Each<T>(
        Network network,
        FitOptions options,
        int count,
        Func<Draw, int, FitOptions, T> work,
        CancellationToken cancellation
    )
    {
        int together = network.EdgeCount <= Small ? options.Threads : 1;
        FitOptions own = options with { Threads = options.Threads / together };
        return new Workers(together, cancellation).Select(count, at => work(new(network, own.Seed, at), at, own));
    }

    /// <summary>
    /// How well communities of the pages predict the hidden edges, in nats for each over degrees alone. An edge of user
    /// u in community k scores log((α + n_uk / s_k) / (α + d_u)), where u has n_uk of its d_u kept edges in k, and k
    /// has the share s_k of all. Each half of the hidden edges is scored at the α that suits the other half.
    /// </summary>
    public double Gain(int[] pages)
    {
        double[] sizes = new double[pages.Max() + 1];
        for (int page = 0; page < pages.Length; page++)
        {
            sizes[pages[page]] += Kept.Degree(Side.Page, page);
        }

        // The last α is infinite, and scores nothing.
        double[] priors = [.. Enumerable.Range(-4, 17).Select(power => Math.Pow(2, power))];
        double[][] halves = [new double[priors.Length + 1], new double[priors.Length + 1]];
        int[] counts = new int[sizes.Length];
        int scored = 0;
        for (int user = 0; user < Whole.Users.Count; user++)
        {
            ReadOnlySpan<int> kept = Kept.Links(Side.User).Of(user);
            Count(kept, 1);
            foreach (int page in Whole.Links(Side.User).Of(user))
            {
                // Degrees alone give no chance to a page without edges.
                if (kept.BinarySearch(page) < 0 && Kept.Degree(Side.Page, page) > 0)
                {
                    double[] sums = halves[scored++ % 2];
                    double pull = (double)counts[pages[page]] * Kept.EdgeCount / sizes[pages[page]];
                    for (int at = 0; at < priors.Length; at++)
                    {
                        sums[at] += Math.Log((priors[at] + pull) / (priors[at] + kept.Length));
                    }
                }
            }

            Count(kept, -1);
        }

        double Of(int half) => halves[half][Array.IndexOf(halves[1 - half], halves[1 - half].Max())];
        return (Of(0) + Of(1)) / Math.Max(1, scored);

        void Count(ReadOnlySpan<int> own, int step)
        {
            foreach (int page in own)
            {
                counts[pages[page]] += step;
            }
        }
    }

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
