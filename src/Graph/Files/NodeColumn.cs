namespace MbiSbm.Graph;

/// <summary>An attribute of nodes as it is written to a file.</summary>
[Experimental(Plumbing.Id)]
public sealed class NodeColumn(string name, bool isNumber, Func<Node, int, object?> value)
{
    /// <summary>Its header.</summary>
    public string Name => name;

    /// <summary>Whether its values are numbers, and not text.</summary>
    public bool IsNumber => isNumber;

    /// <summary>Text, a number, or null if unknown.</summary>
    public object? Value(Node node, int position) => value(node, position);

    /// <summary>The attributes that at least one of the nodes has, and every named feature.</summary>
    public static IReadOnlyList<NodeColumn> Of(NodeSet nodes)
    {
        NodeColumn[] standard =
        [
            new("label", false, (node, _) => node.Label),
            new("lat", true, (node, _) => node.Location?.Latitude),
            new("lon", true, (node, _) => node.Location?.Longitude),
            new("country", false, (node, _) => node.Country),
            new("url", false, (node, _) => node.Url),
        ];
        List<NodeColumn> lacking = [.. standard];
        foreach (Node node in nodes)
        {
            lacking.RemoveAll(column => column.Value(node, 0) is not null);
        }

        return
        [
            .. standard.Except(lacking),
            .. nodes.FeatureNames.Select(
                (name, index) =>
                    new NodeColumn(
                        name,
                        true,
                        (node, _) => double.IsNaN(node.Features[index]) ? null : node.Features[index]
                    )
            ),
           .. nodes.Categories.Select(category => new NodeColumn(category.Name, false, (_, at) => category.Values[at])),
        ];
    }
}
