using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace MbiSbm.Model;

/// <summary>How often each pair of labels occurs in two labellings of the same nodes. Labels count from 0.</summary>
[Experimental(Plumbing.Id)]
public sealed class Contingency
{
    private readonly Dictionary<(int First, int Second), int> _counts = [];

    /// <summary>The number of nodes.</summary>
    public int Total { get; private set; }

    /// <summary>The table of two labellings, each by side.</summary>
    public static Contingency Between(int[][] first, int[][] second)
    {
        Contingency table = new();
        for (int side = 0; side < first.Length; side++)
        {
            for (int node = 0; node < first[side].Length; node++)
            {
                table.Add(first[side][node], second[side][node]);
            }
        }

        return table;
    }

    /// <summary>Counts a node.</summary>
    public void Add(int first, int second)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(_counts, (first, second), out _)++;
        Total++;
    }

    /// <summary>
    /// Mutual information over joint entropy, as in the paper. It is lower than scikit-learn's NMI, which divides by
    /// the mean of the two entropies. Two labellings with one label each agree fully.
    /// </summary>
    public double Nmi()
    {
        double joint = Entropy(_counts.Values);
        double first = Entropy(_counts.GroupBy(cell => cell.Key.First, (_, cells) => cells.Sum(cell => cell.Value)));
        double second = Entropy(_counts.GroupBy(cell => cell.Key.Second, (_, cells) => cells.Sum(cell => cell.Value)));
        return joint <= 0 ? 1 : Math.Clamp((first + second - joint) / joint, 0, 1);
    }

    /// <summary>For each second label, the first label that the best one-to-one assignment gives it, or -1.</summary>
    public int[] BestMatch()
    {
        // A second label's partner is among its own most frequent first labels, however many there are in all.
        int seconds = _counts.Keys.Max(pair => pair.Second) + 1;
        int[] firsts =
        [
            .. _counts
                .GroupBy(cell => cell.Key.Second)
                .SelectMany(cells => cells.OrderByDescending(cell => cell.Value).Take(seconds))
                .Select(cell => cell.Key.First)
                .Distinct()
                .Order(),
        ];
        int size = Math.Max(seconds, firsts.Length);
        int[] match = Assignment.Best(
            Matrix<double>.Build.Dense(size, size, (second, first) =>
                first < firsts.Length ? _counts.GetValueOrDefault((firsts[first], second)) : 0
            )
        );
        return Array.ConvertAll(match[..seconds], first => first < firsts.Length ? firsts[first] : -1);
    }

    /// <summary>The share of nodes that the best one-to-one assignment of labels gets wrong.</summary>
    public double Misclassification() =>
        1 - ((double)BestMatch().Select((first, second) => _counts.GetValueOrDefault((first, second))).Sum() / Total);

    // Sorted, so that renaming the labels cannot change the last digit.
    private double Entropy(IEnumerable<int> counts) =>
        -counts.Order().Sum(count => (double)count / Total * Math.Log((double)count / Total));
}
