using System.Runtime.CompilerServices;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>
/// The nodes of one side as they are met: those that its table lists, then those that only edges name.
/// </summary>
internal sealed class NodeTable
{
    public static readonly Column Id = new("id", "node", "node_id", "name", "page", "user", "title");
    private static readonly Column Label = new("label");
    private static readonly Column Url = new("url");

    private readonly string? _path;
    private readonly string? _featuresPath;
    private readonly List<(string Name, List<string?> Values)> _categories = [];
    private readonly TableOptions _options;
    private readonly TextIndex _ids = new();
    private readonly NodeColumns _nodes;
    private readonly int _listed;
    private (string? Id, int Number) _last;
    private string? _firstUnlisted;
    private int[] _positions = [];

    /// <param name="table">The table of the nodes, if there is one. It is read to its end.</param>
    /// <param name="featuresPath">The table of their counts.</param>
    /// <param name="options">How to read that.</param>
    public NodeTable(Table? table, string? featuresPath, TableOptions options)
    {
        _path = table?.Path;
        _featuresPath = featuresPath;
        _options = options;
        _nodes = table is null ? new([], _ids.Texts) : Read(table);
        _listed = _nodes.Count;
    }

    public bool IsListed => _path is not null;

    public static NodeTable Open(string? path, string? featuresPath, TableOptions options)
    {
        using Table? table = path is null ? null : Table.Open(path, new(Id), options);
        return new(table, featuresPath, options);
    }

    /// <summary>Finishes both sides, between which edges run by the numbers that were handed out.</summary>
    public static Network Joined(NodeTable pages, NodeTable users, EdgeBuffer edges)
    {
        NodeSet pageSet = pages.Finish(out int[] pagePositions);
        NodeSet userSet = users.Finish(out int[] userPositions);
        return new(pageSet, userSet, Adjacency.ByPage(edges.Blocks.Among(pagePositions, userPositions), pageSet.Count));
    }

    public bool Lists(string id) => Listed(id) is >= 0 and int number && number < _listed;

    /// <summary>The number of the node that a field of a table of edges names.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NumberOf(Table edges, int column)
    {
        if (edges[column] != _last.Id)
        {
            _last = (edges[column], NumberOf(NodeIds.Of(edges, column), edges));
        }

        return _last.Number;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NumberOf(string id, Table edges)
    {
        int number = _listed == 0 ? -1 : Listed(id);
        number = number < 0 ? _ids.Add(id) : number;
        if (number == _nodes.Count)
        {
            _firstUnlisted ??= edges.Place;
            _nodes.Add(new(id));
        }

        return number;
    }

    /// <summary>Once the side is finished: the position of the node that a field names, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int PositionOf(Table table, int column)
    {
        _last = table[column] == _last.Id ? _last : (table[column], Listed(NodeIds.Of(table, column)));
        return _last.Number < 0 ? -1 : _positions[_last.Number];
    }

    /// <summary>The nodes in canonical order, and the new position of each number that was handed out.</summary>
    private NodeSet Finish(out int[] positions)
    {
        if (_path is not null && _nodes.Count > _listed)
        {
            _options.Warn(
                $"{_path} lacks {_nodes.Count - _listed} of the ids that edges name, the first in {_firstUnlisted}. "
                    + "They have no label and no covariates."
            );
        }

        int[] order = [.. Enumerable.Range(0, _nodes.Count)];
        bool inOrder = IsInOrder();
        if (!inOrder)
        {
            Array.Sort(Array.ConvertAll(order, number => _ids.Texts[number]), order, NaturalOrder.Instance);
        }

        positions = _positions = inOrder ? order : Network.Renumbering(order, order.Length);
        return new NodeSet(_nodes, inOrder ? null : order).With(
            _categories.ConvertAll(column => new Category(
                column.Name,
                Array.ConvertAll(order, column.Values.ElementAtOrDefault)
            )),
            _featuresPath is null ? null : FeatureTable.Read(_featuresPath, Listed, positions, _options)
        );
    }

    private static bool Same(Node a, Node b) =>
        a with { Features = b.Features } == b && a.Features.SequenceEqual(b.Features);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsInOrder()
    {
        string? before = null;
        for (int node = 0; node < _nodes.Count; node++)
        {
            string id = _ids.Texts[node];
            if (before is not null && NaturalOrder.Instance.Compare(before, id) > 0)
            {
                return false;
            }

            before = id;
        }

        return true;
    }

    /// <summary>
    /// pandas writes whole numbers as 7.0 in a column that has gaps, so one file may have 7 and the other 7.0.
    /// </summary>
    private int Listed(string id)
    {
        int number = _ids.Find(id);
        if (number >= 0 || !id.All(c => c == '.' || char.IsAsciiDigit(c)))
        {
            return number;
        }

        number = _ids.Find(id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : $"{id}.0");
        return number < _listed ? number : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NodeColumns Read(Table table)
    {
        int id = table.Find(Id);
        int label = table.Find(Label);
        int url = table.Find(Url);
        int latitude = table.Find(PlaceColumns.Latitude);
        int longitude = table.Find(PlaceColumns.Longitude);
        int country = table.Find(PlaceColumns.Country);
        int[] features = table.Prefixed('x');
        int[] categories = table.Prefixed('c');
        table.WarnOfOthers([id, label, url, latitude, longitude, country, .. features, .. categories]);
        _categories.AddRange(categories.Select(column => ("c_" + table.Headers[column][2..], new List<string?>())));
        HashSet<string> levels = [];
        NodeWords words = new(table);
        string? Level(int column)
        {
            return words.Of(column) is not { } level ? null
                : levels.TryGetValue(level, out string? same) || !levels.Add(level) ? same
                : level;
        }

        NodeColumns nodes = new(Array.ConvertAll(features, column => "x_" + table.Headers[column][2..]), _ids.Texts);
        Converter<int, double> number = column =>
            EdgeHeading.Truth(table[column]) ?? table.Number(column) ?? double.NaN;
        while (table.Read())
        {
            Node node = new(NodeIds.Of(table, id))
            {
                Label = words.Of(label),
                Location = table.Coordinates(latitude, longitude) is (double north, double east)
                    ? new(north, east)
                    : null,
                Features = Array.ConvertAll(features, number),
                Country = words.Of(country, isCode: true),
                Url = words.Of(url),
            };
            int known = _ids.Add(node.Id);
            if (known == nodes.Count)
            {
                nodes.Add(node);
                for (int column = 0; column < categories.Length; column++)
                {
                    _categories[column].Values.Add(Level(categories[column]));
                }
            }
            else if (
                !Same(nodes[known], node)
                || !categories.Select(Level).SequenceEqual(_categories.Select(column => column.Values[known]))
            )
            {
                throw table.Error($"{Table.Quote(table[id])} is listed twice, and the rows disagree. Keep one.");
            }
        }

        return nodes;
    }
}
