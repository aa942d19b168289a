using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using static MathNet.Numerics.SpecialFunctions;

namespace MbiSbm.Model;

/// <summary>How often each pair of labels occurs in two labellings of the same nodes. Labels count from 0.</summary>
[Experimental(Plumbing.Id)]
public sealed class Contingency
{
    private readonly Dictionary<(int First, int Second), int> _counts = [];

    /// <summary>The number of nodes.</summary>
    public int Total { get; private set; }

    /// <summary>The table of two labellings, each by side. A node that either leaves at -1 is left out.</summary>
    public static Contingency Between(int[][] first, int[][] second)
    {
        Contingency table = new();
        for (int side = 0; side < first.Length; side++)
        {
            for (int node = 0; node < first[side].Length; node++)
            {
                if (first[side][node] >= 0 && second[side][node] >= 0)
                {
                    table.Add(first[side][node], second[side][node]);
                }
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
        double apart = Entropy(Sizes(pair => pair.First)) + Entropy(Sizes(pair => pair.Second));
        return joint <= 0 ? 1 : Math.Clamp((apart - joint) / joint, 0, 1);
    }

    /// <summary>
    /// Mutual information over the mean entropy, both less what chance gives labellings of these sizes (Vinh, Epps and
    /// Bailey 2010). Unlike <see cref="Nmi"/>, it gains nothing from many small communities.
    /// </summary>
    public double Ami()
    {
        int[] first = Sizes(pair => pair.First);
        int[] second = Sizes(pair => pair.Second);
        double Expected(int a, int b) =>
            Enumerable.Range(1, Math.Min(a, b)).Where(both => both >= a + b - Total).Sum(both =>
                Math.Exp(BinomialLn(a, both) + BinomialLn(Total - a, b - both) - BinomialLn(Total, b))
                * Math.Log((double)Total * both / a / b) * both / Total
            );
        KeyValuePair<int, int>[] others = [.. second.CountBy(size => size)];
        double chance =
            first.CountBy(size => size).Sum(a => others.Sum(b => Expected(a.Key, b.Key) * a.Value * b.Value));
        double apart = Entropy(first) + Entropy(second);
        return (apart / 2) - chance < 1e-12 ? 1 : (apart - Entropy(_counts.Values) - chance) / ((apart / 2) - chance);
    }

    /// <summary>
    /// For each second label, the first label that the best one-to-one assignment gives it, or -1. That takes the cube
    /// of the number of labels, so the largest cells are taken as they come until few labels are left.
    /// </summary>
    public int[] BestMatch()
    {
        int[] match = new int[_counts.Keys.Max(pair => pair.Second) + 1];
        Array.Fill(match, -1);
        HashSet<int> taken = [];
        (int First, int Second)[] cells = [.. _counts.OrderByDescending(cell => cell.Value).Select(cell => cell.Key)];
        bool IsFree((int First, int Second) cell) => match[cell.Second] < 0 && !taken.Contains(cell.First);
        foreach ((int first, int second) in cells.Where(IsFree).Take(match.Length - FitOptions.MostTabulated))
        {
            match[second] = first;
            taken.Add(first);
        }

        // A second label's partner is among its own most frequent first labels, however many there are in all.
        ILookup<int, int> free = cells.Where(IsFree).ToLookup(cell => cell.Second, cell => cell.First);
        int[] seconds = [.. free.Select(partners => partners.Key).Order()];
        int[] firsts = [.. free.SelectMany(partners => partners.Take(seconds.Length)).Distinct().Order()];
        int size = Math.Max(1, Math.Max(seconds.Length, firsts.Length));
        int[] best = Assignment.Best(
            Matrix<double>.Build.Dense(size, size, (row, column) =>
                row < seconds.Length && column < firsts.Length
                    ? _counts.GetValueOrDefault((firsts[column], seconds[row]))
                    : 0
            )
        );
        foreach ((int second, int column) in seconds.Zip(best))
        {
            match[second] = column < firsts.Length ? firsts[column] : -1;
        }

        return match;
    }

    /// <summary>The share of nodes that the best one-to-one assignment of labels gets wrong.</summary>
    public double Misclassification() =>
        1 - ((double)BestMatch().Select((first, second) => _counts.GetValueOrDefault((first, second))).Sum() / Total);

    private int[] Sizes(Func<(int First, int Second), int> label) =>
        [.. _counts.GroupBy(cell => label(cell.Key), (_, cells) => cells.Sum(cell => cell.Value))];

    // Sorted, so that renaming the labels cannot change the last digit.
    private double Entropy(IEnumerable<int> counts) =>
        -counts.Order().Sum(count => (double)count / Total * Math.Log((double)count / Total));
}
