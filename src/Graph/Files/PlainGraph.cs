using System.Text.Json;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>
/// A graph as general tools write it: one list of nodes with attributes, and edges in either direction.
/// </summary>
internal sealed class PlainGraph(string path, TableOptions options)
{
    /// <summary>Ours, networkx's and igraph's names for a node's side.</summary>
    private static readonly string[] SideNames = ["side", "bipartite", "type"];

    /// <summary>What an export adds, and what only draws a node.</summary>
    private static readonly string[] Ignored =
    [
        .. SideNames,
        .. "id name community probability stability features level_1 level_2 level_3 level_4 level_5".Split(' '),
    ];

    private readonly TextIndex _keys = new();
    private readonly List<(Dictionary<string, string> Attributes, long Line)> _nodes = [];
    private readonly List<Edge> _edges = [];

    public int NodeCount => _nodes.Count;

    /// <summary>Adds a node, or attributes to one that an edge has named.</summary>
    public int AddNode(string key, IEnumerable<KeyValuePair<string, string>> attributes, long line)
    {
        int number = _keys.Add(key.Length > 0 ? key : throw Error(line, "a node or an edge lacks an id"));
        if (number == _nodes.Count)
        {
            _nodes.Add(([], line));
        }

        foreach ((string name, string value) in attributes)
        {
            _nodes[number].Attributes[name] = value;
        }

        return number;
    }

    public void AddEdge(string from, string to, double? weight, long line)
    {
        Edge edge = new(AddNode(from, [], line), AddNode(to, [], line), weight ?? -1);
        if (weight != 0)
        {
            _edges.Add(weight is > 0 and < 1e15 ? edge : throw Error(line, "the weight is no number from 0 to 1e15"));
        }
    }

    public InvalidDataException Error(long line, string problem) => new($"{path}, line {line}: {problem}.");

    public Network ToNetwork()
    {
        bool[] isPage =
            _edges.Count == 0
                ? throw new InvalidDataException($"{path}: the file has no edges.")
                : GivenSides() ?? FoundSides();
        int[] numbers = new int[_nodes.Count];
        int[][] members =
        [
            .. ((bool[])[true, false]).Select(side =>
                Enumerable.Range(0, numbers.Length).Where(node => isPage[node] == side).ToArray()
            ),
        ];
        NodeTable[] sides = Array.ConvertAll(members, nodes => Listed(nodes, numbers));
        EdgeBuffer edges = new();
        foreach (Edge edge in _edges)
        {
            (int page, int user) = isPage[edge.Page] ? (edge.Page, edge.User) : (edge.User, edge.Page);
            edges.Add(
                isPage[page] != isPage[user]
                    ? new(numbers[page], numbers[user], edge.Weight)
                    : throw Error(_nodes[page].Line, "an edge joins this node with one of its own side")
            );
        }

        Network network = NodeTable.Joined(sides[0], sides[1], edges);
        return _nodes.Any(node => node.Attributes.ContainsKey("features"))
            ? new(WithCounts(network.Pages, members[0]), WithCounts(network.Users, members[1]), network.Edges)
            : network;
    }

    private static bool? IsPage(string? side) =>
        side?.ToLowerInvariant() switch
        {
            "page" or "article" or "0" or "0.0" or "false" => true,
            "user" or "editor" or "1" or "1.0" or "true" => false,
            _ => null,
        };

    private string Name(int node) =>
        NodeIds.Plain(
            _nodes[node].Attributes.GetValueOrDefault("name") is { Length: > 0 } name ? name : _keys.Texts[node]
        );

    private bool[]? GivenSides() =>
        SideNames
            .Select(name => _nodes.ConvertAll(node => IsPage(node.Attributes.GetValueOrDefault(name))))
            .FirstOrDefault(sides => !sides.Contains(null))
            ?.Select(side => side!.Value)
            .ToArray();

    private bool[] FoundSides()
    {
        bool[] isPage = TwoColouring.Of(_nodes.Count, _edges, out int components)
            ?? throw new InvalidDataException(
                $"{path}: the network is not bipartite: it has a loop or a cycle of odd length."
            );
        options.Warn(
            $"{path} does not say which nodes are pages, so they are the side of {Table.Quote(Name(_edges[0].Page))}"
                + (
                    components > 1
                        ? $", and in each of the {components - 1} other components that of its first node"
                        : ""
                )
                + ". To say it, write a table headed page,user."
        );
        return isPage;
    }

    private NodeTable Listed(int[] nodes, int[] numbers)
    {
        if (nodes.Length == 0 || nodes.DistinctBy(Name).Count() < nodes.Length)
        {
            throw new InvalidDataException($"{path}: one side has no nodes, or two of its nodes have one name.");
        }

        string[] names = [.. nodes.SelectMany(node => _nodes[node].Attributes.Keys).Distinct().Except(Ignored)];
        if (names.Length > Limits.Columns)
        {
            throw new InvalidDataException($"{path}: the nodes have over {Limits.Columns} attributes.");
        }

        // In these formats "label" is what is shown.
        using Table table = Table.Of(
            path,
            [
                "id",
                .. names.Select(name =>
                    name == "true_label" ? "label"
                    : name == "label" ? ""
                    : name
                ),
            ],
            nodes.Select(node =>
                (
                    _nodes[node].Line,
                    (string[])[Name(node), .. names.Select(name => _nodes[node].Attributes.GetValueOrDefault(name, ""))]
                )
            ),
            options
        );
        foreach ((int number, int node) in nodes.Index())
        {
            numbers[node] = number;
        }

        return new(table, null, options);
    }

    /// <summary>An export holds a node's counts as one JSON object.</summary>
    private NodeSet WithCounts(NodeSet side, int[] nodes)
    {
        Dictionary<string, int> positions = side.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        try
        {
            return side.WithCounts([
                .. nodes.SelectMany(node =>
                    JsonSerializer
                        .Deserialize<Dictionary<string, double>>(
                            _nodes[node].Attributes.GetValueOrDefault("features", "{}")
                        )!
                        .Select(count => new FeatureCount(positions[Name(node)], count.Key, count.Value))
                ),
            ]);
        }
        catch (Exception error) when (error is JsonException or ArgumentException or KeyNotFoundException)
        {
            throw new InvalidDataException($"{path}: \"features\" must be a JSON object of counts.", error);
        }
    }
}
