using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Model;

namespace MbiSbm.Reports;

/// <summary>Carries the numbers of communities from one run to the next, and says what changed.</summary>
/// <param name="keys">By side, what identifies each node of this run across runs.</param>
/// <param name="before">By side, the community of each key in the run before; null if there was none.</param>
public sealed class Continuity(string[][] keys, Dictionary<string, int>[]? before)
{
    private int[] _order = [];

    /// <summary>The numbering under which the most nodes keep their number. Ties go to the order by size.</summary>
    public int[] Renumber(int[][] communities, int k)
    {
        Matrix<double> kept = Matrix<double>.Build.DenseIdentity(k) / (2 * k);
        foreach ((int side, int node, int old) in Shared().Where(shared => shared.Old < k))
        {
            kept[old, communities[side][node]]++;
        }

        return _order = Assignment.Best(kept);
    }

    public RunChange Describe(FittedNetwork fitted, string run, IReadOnlyList<RunPoint> history)
    {
        (int Side, int Node, int Old)[] shared = [.. Shared()];
        (int Side, int Node, int Old)[] moved =
        [
            .. shared.Where(one => fitted.Communities[one.Side][one.Node] != one.Old),
        ];
        Contingency agreement = new();
        foreach ((int Side, int Node, int Old) one in shared)
        {
            agreement.Add(one.Old, fitted.Communities[one.Side][one.Node]);
        }

        SideChange? Of(int side)
        {
            (int both, int changed) = (shared.Count(one => one.Side == side), moved.Count(one => one.Side == side));
            return before is null
                ? null
                : new(keys[side].Length - both, before[side].Count - both, changed, both - changed);
        }

        return new(
            _order,
            Of(0),
            Of(1),
            [.. moved.Where(one => one.Side == 0).Take(20).Select(one => fitted.Network.Pages[one.Node].Id)],
            [.. history, new(run, fitted.Summary.MatchedNmi, shared.Length == 0 ? null : agreement.Nmi())]
        );
    }

    private IEnumerable<(int Side, int Node, int Old)> Shared() =>
        Enumerable
            .Range(0, before is null ? 0 : 2)
            .SelectMany(side =>
                keys[side].Select((key, node) => (side, node, Old: before![side].GetValueOrDefault(key, -1)))
            )
            .Where(one => one.Old >= 0);
}
