using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>How often a node has a feature, such as a word or an hour of the day.</summary>
/// <param name="Node">The node's position on its side.</param>
/// <param name="Feature">The feature's name.</param>
/// <param name="Value">A positive number.</param>
public readonly record struct FeatureCount(int Node, string Feature, double Value = 1);

/// <summary>A side's sparse counts. They take room for each count that is not zero.</summary>
public sealed class FeatureCounts
{
    private FeatureCounts(IReadOnlyList<string> names, Adjacency rows)
    {
        Names = names;
        Rows = rows;
    }

    /// <summary>The features, in a canonical order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Each node's features by their positions, with the counts as weights.</summary>
    [Experimental(Plumbing.Id)]
    public Adjacency Rows { get; }

    /// <summary>A node's counts.</summary>
    public IEnumerable<FeatureCount> Of(int node) =>
        Enumerable
            .Range(Rows.Offsets[node], Rows.Degree(node))
            .Select(at => new FeatureCount(node, Names[Rows.Neighbours[at]], Rows.Weight(at)));

    /// <summary>Null if there are none. Counts of one feature at one node are added.</summary>
    internal static FeatureCounts? From(int nodes, IEnumerable<FeatureCount> counts)
    {
        TextIndex names = new();
        EdgeBuffer entries = new();
        foreach (FeatureCount count in counts)
        {
            if ((uint)count.Node >= nodes || string.IsNullOrEmpty(count.Feature) || count.Value is not (> 0 and < 1e15))
            {
                throw new ArgumentException($"{count} needs a node, a name and a positive value.", nameof(counts));
            }

            entries.Add(new(count.Node, names.Add(count.Feature), count.Value));
        }

        return From(names, entries, [.. Enumerable.Range(0, nodes)]);
    }

    /// <param name="names">The features, by the numbers that the entries have.</param>
    /// <param name="entries">A node's number, a feature's and the count.</param>
    /// <param name="positions">The position of each node's number.</param>
    internal static FeatureCounts? From(TextIndex names, EdgeBuffer entries, int[] positions)
    {
        int[] order = [.. Enumerable.Range(0, names.Count)];
        string[] sorted = Array.ConvertAll(order, number => names.Texts[number]);
        Array.Sort(sorted, order, NaturalOrder.Instance);
        return names.Count == 0
            ? null
            : new(
                sorted,
                Adjacency.ByPage(
                    entries.Blocks.Among(positions, Network.Renumbering(order, order.Length)),
                    positions.Length
                )
            );
    }

    /// <summary>Those of some nodes, in the order given; null if they have none.</summary>
    internal FeatureCounts? Subset(int[] nodes)
    {
        IEnumerable<Edge> entries = nodes.SelectMany(
            (node, position) =>
                Enumerable
                    .Range(Rows.Offsets[node], Rows.Degree(node))
                    .Select(at => new Edge(position, Rows.Neighbours[at], Rows.Weight(at)))
        );
        return nodes.Any(node => Rows.Degree(node) > 0)
            ? new(Names, Adjacency.ByPage(entries.InBlocks(), nodes.Length))
            : null;
    }
}
