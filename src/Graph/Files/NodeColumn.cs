namespace MbiSbm.Graph;

/// <summary>
/// An attribute of nodes as it is written to a file. Its value is text, a number, or null if unknown.
/// </summary>
[Experimental(Plumbing.Id)]
public sealed record NodeColumn(string Name, bool IsNumber, Func<Node, object?> Value)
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
        List<NodeColumn> lacking = [.. standard];
        foreach (Node node in nodes)
        {
            lacking.RemoveAll(column => column.Value(node) is not null);
        }

        return
        [
            .. standard.Except(lacking),
            .. nodes.FeatureNames.Select(
                (name, index) =>
                    new NodeColumn(name, true, node => double.IsNaN(node.Features[index]) ? null : node.Features[index])
            ),
        ];
    }
}
