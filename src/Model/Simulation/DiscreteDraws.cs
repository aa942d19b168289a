using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>
/// Synthetic words and categories. A community's weight for a level is exp(z), with z standard normal; for the word of
/// rank r it is divided by r, as in Zipf's law.
/// </summary>
internal static class DiscreteDraws
{
    private const int MostLevels = 1_000_000;

    public static void Check(SimulationOptions design)
    {
        long words = ((long)design.PageWords * design.Pages) + ((long)design.UserWords * design.Users);
        if (
            Math.Min(design.PageWords, design.UserWords) < 0
            || words > int.MaxValue / 2
            || design.Vocabulary is < 1 or > MostLevels
            || design.Categories is < 0 or > MostLevels
        )
        {
            throw new InvalidDataException(
                "The words must be from 0 to a billion in all, and the vocabulary and the categories at most "
                    + $"{MostLevels}."
            );
        }
    }

    public static NodeSet Added(NodeSet nodes, int[] labels, int words, SimulationOptions design, Random random)
    {
        if (design.Categories > 0)
        {
            Func<int, string> level = Sampler("c", design.Categories, 0, design.K, random);
            nodes = nodes.WithCategory("c_1", labels.Select(level));
        }

        if (words > 0)
        {
            Func<int, string> word = Sampler("w", design.Vocabulary, 1, design.K, random);
            nodes = nodes.WithCounts(
                labels.SelectMany(
                    (label, node) => Enumerable.Range(0, words).Select(_ => new FeatureCount(node, word(label)))
                )
            );
        }

        return nodes;
    }

    private static Func<int, string> Sampler(string prefix, int levels, int zipf, int k, Random random)
    {
        string[] names =
            [.. Enumerable.Range(1, levels).Select(level => FormattableString.Invariant($"{prefix}{level}"))];
        double[][] bounds = [.. Enumerable.Range(0, k).Select(_ => new double[levels])];
        foreach (double[] running in bounds)
        {
            for ((int level, double sum) = (0, 0); level < levels; level++)
            {
                running[level] = sum +=
                    Math.Exp(MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)) / Math.Pow(level + 1, zipf);
            }
        }

        return label =>
            names[bounds[label].BinarySearch(random.NextDouble() * bounds[label][^1]) is int at && at < 0 ? ~at : at];
    }
}
