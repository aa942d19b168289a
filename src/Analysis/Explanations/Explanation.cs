using System.Runtime.InteropServices;
using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Analysis;

/// <summary>How well one plain attribute alone predicts the communities: a row of explanations.csv.</summary>
/// <param name="Side">The side whose nodes are predicted.</param>
/// <param name="Attribute">The attribute.</param>
/// <param name="Accuracy">
/// The share that is predicted rightly, each by a rule learnt without its fifth of the nodes.
/// </param>
/// <param name="Baseline">The largest community's share, which guessing gets.</param>
public sealed record Explanation(Side Side, Fact Attribute, double Accuracy, double Baseline)
{
    private const int Folds = 5;

    /// <summary>The ranges that an ordered attribute is cut into, before neighbours are joined.</summary>
    private const int Ranges = 200;

    /// <summary>An attribute stands out if it mends this share of the errors of guessing.</summary>
    private const double LeastGain = 1.0 / 3;

    private double Gain => Baseline < 1 ? (Accuracy - Baseline) / (1 - Baseline) : 0;

    /// <summary>Those that stand out beyond chance, best first: of the pages, or if none does, of the users.</summary>
    public static Explanation[] Leading(IEnumerable<Explanation> all, Network network) =>
        all.Where(one =>
                one.Gain >= LeastGain
                && one.Accuracy - one.Baseline
                    > 3 * Math.Sqrt(one.Baseline * (1 - one.Baseline) / network.Nodes(one.Side).Count)
            )
            .OrderBy(one => (one.Side, -one.Gain))
            .GroupBy(one => one.Side)
            .FirstOrDefault()
            ?.ToArray()
        ?? [];

    internal static Explanation Of(NodeFact fact, int[] communities)
    {
        int[] cells = Cells(fact, out int ordered);
        int[] folds = [.. Enumerable.Range(0, cells.Length).Select(node => node % Folds)];
        new Random(1).Shuffle(folds);

        // For each cell and community, the nodes in each fold.
        Dictionary<int, int[]>[] counts =
            [.. Enumerable.Range(0, cells.Max() + 1).Select(_ => new Dictionary<int, int[]>())];
        for (int node = 0; node < cells.Length; node++)
        {
            ref int[]? count =
                ref CollectionsMarshal.GetValueRefOrAddDefault(counts[cells[node]], communities[node], out _);
            (count ??= new int[Folds])[folds[node]]++;
        }

        KeyValuePair<int, int> largest = communities.CountBy(community => community).MaxBy(size => size.Value);
        double right = 0;
        for (int fold = 0; fold < Folds; fold++)
        {
            Dictionary<int, int>[] seen = Array.ConvertAll(
                counts,
                cell => cell.ToDictionary(one => one.Key, one => one.Value.Sum() - one.Value[fold])
            );
            int[] rule =
            [
                .. Steps(seen[..ordered], communities.Max() + 1, Math.Log(cells.Length) / 2),
                .. seen[ordered..]
                .Select(cell => cell.Values.Sum() > 0 ? cell.MaxBy(one => one.Value).Key : largest.Key),
            ];
            right += counts.Zip(rule, (cell, guess) => cell.GetValueOrDefault(guess)?[fold] ?? 0).Sum();
        }

        double nodes = cells.Length;
        return new(fact.Side, fact.Fact, Math.Round(right / nodes, 4), Math.Round(largest.Value / nodes, 4));
    }

    /// <summary>Each node's cell. The first few are ranges in order, and the rest are single values.</summary>
    private static int[] Cells(NodeFact fact, out int ordered)
    {
        if (fact.Numbers is not { } numbers)
        {
            TextIndex words = new();
            ordered = 0;
            return Array.ConvertAll(fact.Words, word => words.Add(word));
        }

        double[] known = Array.FindAll(numbers, double.IsFinite);
        Array.Sort(known);
        double[] starts =
            [
                .. Enumerable.Range(0, known.Length > 0 ? Ranges : 0)
                .Select(at => known[(long)at * known.Length / Ranges])
                .Distinct(),
            ];
        ordered = starts.Length;
        return Array.ConvertAll(
            numbers,
            number =>
                double.IsNaN(number) ? starts.Length : starts.BinarySearch(number) is int at && at >= 0 ? at : ~at - 1
        );
    }

    /// <summary>
    /// A community for each range, so that most nodes are right, less a cost for each change from one range to the
    /// next. It is Viterbi's algorithm.
    /// </summary>
    private static int[] Steps(Dictionary<int, int>[] ranges, int k, double cost)
    {
        double[] scores = new double[k];
        int[] leaders = new int[ranges.Length + 1];
        bool[,] changes = new bool[ranges.Length, k];
        for (int range = 0; range < ranges.Length; range++)
        {
            double afresh = scores[leaders[range]] - cost;
            for (int community = 0; community < k; community++)
            {
                changes[range, community] = afresh > scores[community];
                scores[community] = Math.Max(afresh, scores[community]) + ranges[range].GetValueOrDefault(community);
            }

            leaders[range + 1] = Array.IndexOf(scores, scores.Max());
        }

        int[] rule = new int[ranges.Length];
        for (int range = ranges.Length - 1, community = leaders[^1]; range >= 0; range--)
        {
            rule[range] = community;
            community = changes[range, community] ? leaders[range] : community;
        }

        return rule;
    }
}
