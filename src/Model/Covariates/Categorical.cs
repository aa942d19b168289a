using MbiSbm.Graph;

namespace MbiSbm.Model;

/// <summary>A covariate of which a node has one level, or none if it is unknown.</summary>
internal sealed class Categorical : Discrete
{
    private Categorical(Side side, string name, Adjacency rows, int levels)
        : base(side, name, rows, levels) { }

    /// <summary>A side's c_* columns, and those of its x_* columns that have two values.</summary>
    public static IEnumerable<Categorical> Of(Side side, NodeSet nodes) =>
        Enumerable
            .Range(0, nodes.FeatureNames.Count)
            .Where(feature => IsTwoValued(nodes, feature))
            .Select(feature =>
                From(
                    side,
                    nodes.FeatureNames[feature],
                    nodes.Count,
                    node => nodes.Feature(node, feature) is double value and not double.NaN ? value + 0.0 : null
                )
            )
            .Concat(
                nodes.Categories.Select(category =>
                    From(side, category.Name, nodes.Count, node => category.Values[node])
                )
            );

    /// <summary>A Gaussian would shrink onto the two values, and outweigh any edges.</summary>
    public static bool IsTwoValued(NodeSet nodes, int feature) =>
        Enumerable
            .Range(0, nodes.Count)
            .Select(node => nodes.Feature(node, feature))
            .Where(double.IsFinite)
            .Distinct()
            .Take(3)
            .Count() == 2;

    /// <summary>It does if the other's level always tells its own.</summary>
    public override bool Repeats(ICovariate earlier, Problem problem)
    {
        if (earlier is not Categorical other || other.Side != Side || other.Levels != Levels)
        {
            return false;
        }

        Dictionary<int, int> told = [];
        return Enumerable
            .Range(0, Rows.Count)
            .All(node =>
                Rows.Of(node) is not [int own]
                || (other.Rows.Of(node) is [int theirs] && (told.TryAdd(theirs, own) || told[theirs] == own))
            );
    }

    private static Categorical From(Side side, string name, int count, Func<int, object?> valueOf)
    {
        Dictionary<object, int> levels = [];
        int[] offsets = new int[count + 1];
        List<int> rows = [];
        for (int node = 0; node < count; node++)
        {
            if (valueOf(node) is { } value)
            {
                rows.Add(levels.TryAdd(value, levels.Count) ? levels.Count - 1 : levels[value]);
            }

            offsets[node + 1] = rows.Count;
        }

        return new(side, name, new(offsets, [.. rows], null), levels.Count);
    }
}
