namespace MbiSbm.Graph;

/// <summary>
/// An attribute of nodes as it is written to a file. Its value is text, a number, or null if unknown.
/// </summary>
internal sealed record NodeColumn(string Name, bool IsNumber, Func<Node, object?> Value)
{
    /// <summary>The attributes that at least one of the nodes has, and every named feature.</summary>
    public static IReadOnlyList<NodeColumn> Of(NodeSet nodes)
    {
        NodeColumn[] standard =
        [
            new("label", false, node => node.Label),
            new("lat", true, node => node.Location?.Latitude),
            new("lon", true, node => node.Location?.Longitude),
            new("country", false, node => node.Country),
            new("url", false, node => node.Url),
        ];
        return
        [
            .. standard.Where(column => nodes.Any(node => column.Value(node) is not null)),
            .. nodes.FeatureNames.Select(
                (name, index) =>
                    new NodeColumn(name, true, node => double.IsNaN(node.Features[index]) ? null : node.Features[index])
            ),
        ];
    }
}
