using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>Something that is known of nodes: a column of nodes.csv, and an attribute in every export.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Type">That of its values: int, double or string.</param>
/// <param name="Value">A node's value, or null where it is unknown.</param>
public sealed record NodeField(string Name, Type Type, Func<Side, int, object?> Value)
{
    /// <summary>What a fit says of the nodes.</summary>
    public static List<NodeField> Of(FittedNetwork fitted) =>
        [
            new("community", typeof(int), (side, node) => fitted.Community(side, node) + 1),
            new("probability", typeof(double), (side, node) => Math.Round(fitted.Confidence[(int)side][node], 6)),
            .. (fitted.Stability is { } shares ? [shares] : Array.Empty<double[][]>()).Select(one => new NodeField(
                "stability",
                typeof(double),
                (side, node) => one[(int)side][node]
            )),
            .. fitted.Levels.Select(
                (level, at) => new NodeField($"level_{at + 1}", typeof(int), (side, node) => level[(int)side][node] + 1)
            ),
        ];

    /// <summary>The labels and covariates of a network.</summary>
    public static List<NodeField> Of(Network network)
    {
        Dictionary<string, NodeColumn>[] columns = Array.ConvertAll(
            Network.Sides,
            side => NodeColumn.Of(network.Nodes(side)).ToDictionary(column => column.Name)
        );
        return
        [
            .. columns
                .SelectMany(side => side.Values)
                .DistinctBy(column => column.Name)
                .Select(column => new NodeField(
                    column.Name,
                    column.IsNumber ? typeof(double) : typeof(string),
                    (side, node) =>
                        columns[(int)side].GetValueOrDefault(column.Name)?.Value(network.Nodes(side)[node], node)
                )),
        ];
    }

    /// <summary>Everything, for a table of nodes.</summary>
    public static List<NodeField> All(Network network, FittedNetwork? fitted)
    {
        double[][] weights = Array.ConvertAll(Network.Sides, side => network.Links(side).Strengths());
        IReadOnlyList<string>? names = fitted?.Summary.Names;
        NodeField named = new("community_name", typeof(string), (side, node) => names![fitted!.Community(side, node)]);
        return
        [
            .. fitted is null ? [] : Of(fitted),
            .. names is null ? [] : (NodeField[])[named],
            new("degree", typeof(int), (side, node) => network.Degree(side, node)),
            new("weight", typeof(double), (side, node) => weights[(int)side][node]),
            .. (fitted?.Facts ?? [])
                .Where(fact => fact.Fact is not (Fact.Degree or Fact.Country or Fact.Label))
                .GroupBy(fact => fact.Fact, (fact, sides) => Of(fact, [.. sides])),
            .. Of(network),
        ];
    }

    private static NodeField Of(Fact fact, NodeFact[] known)
    {
        string?[]?[] words = Array.ConvertAll(Network.Sides, side => Array.Find(known, one => one.Side == side)?.Words);
        return new(fact.Name(), typeof(string), (side, node) => words[(int)side]?[node]);
    }
}
