using System.Runtime.InteropServices;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>
/// The nodes of one side as they are met: those that its table lists, then those that only edges name.
/// </summary>
internal sealed class NodeTable
{
    private static readonly Column Id = new("id", "node", "node_id", "name", "page", "user", "title");
    private static readonly Column Label = new("label");
    private static readonly Column Url = new("url");

    private readonly string? _path;
    private readonly TableOptions _options;
    private readonly List<Node> _nodes = [];
    private readonly Dictionary<string, int> _numbers = [];
    private readonly int _listed;
    private string[] _featureNames = [];

    public NodeTable(string? path, TableOptions options)
    {
        (_path, _options) = (path, options);
        if (path is not null)
        {
            using Table table = Table.Open(path, new(Id), options);
            Read(table);
        }

        _listed = _nodes.Count;
    }

    public int NumberOf(string id)
    {
        if (_numbers.TryGetValue(id, out int number))
        {
            return number;
        }

        // pandas writes whole numbers as 7.0 in a column that has gaps, so one file may have 7 and the other 7.0.
        string twin =
            _listed == 0 ? ""
            : id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2]
            : $"{id}.0";
        if (
            !_numbers.TryGetValue(twin, out number)
            || number >= _listed
            || !id.All(c => c == '.' || char.IsAsciiDigit(c))
        )
        {
            number = _nodes.Count;
            _nodes.Add(new(id) { Features = Array.ConvertAll(_featureNames, _ => double.NaN) });
        }

        return _numbers[id] = number;
    }

    /// <summary>The nodes in canonical order, and the new position of each number that was handed out.</summary>
    public NodeSet Finish(out int[] positions)
    {
        if (_path is not null && _nodes.Count > _listed)
        {
            _options.Warn(
                $"{_path} lacks {_nodes.Count - _listed} of the ids that edges name, such as "
                    + $"{Table.Quote(_nodes[_listed].Id)}. They have no label and no covariates."
            );
        }

        string[] ids = [.. _nodes.Select(node => node.Id)];
        int[] order = [.. Enumerable.Range(0, ids.Length)];
        if (ids.Zip(ids.Skip(1)).Any(pair => NaturalOrder.Instance.Compare(pair.First, pair.Second) > 0))
        {
            Array.Sort(ids, order, NaturalOrder.Instance);
        }

        positions = Network.Renumbering(order, order.Length);
        return new(order.Select(number => _nodes[number]), _featureNames);
    }

    private static bool Same(Node a, Node b) =>
        a with { Features = b.Features } == b && a.Features.SequenceEqual(b.Features);

    private void Read(Table table)
    {
        (int id, int label, int url) = (table.Find(Id), table.Find(Label), table.Find(Url));
        (int latitude, int longitude) = (table.Find(PlaceColumns.Latitude), table.Find(PlaceColumns.Longitude));
        int country = table.Find(PlaceColumns.Country);
        int[] features =
        [
            .. Enumerable
                .Range(0, table.Headers.Count)
                .Where(column => table.Headers[column] is ['x' or 'X', '_' or ' ', _, ..]),
        ];
        _featureNames = Array.ConvertAll(features, column => "x_" + table.Headers[column][2..]);

        // Labels and countries repeat, so one copy of each is kept.
        Dictionary<string, string?> words = new() { [""] = null };
        string? Word(int column) =>
            CollectionsMarshal.GetValueRefOrAddDefault(words, table[column], out bool known) ??= known
                ? null
                : CsvFile.Unguard(table[column]);

        while (table.Read())
        {
            Node node = new(CsvFile.Unguard(table.Required(id)))
            {
                Label = Word(label),
                Location = table.Coordinates(latitude, longitude) is (double north, double east)
                    ? new(north, east)
                    : null,
                Features = Array.ConvertAll(features, column => table.Number(column) ?? double.NaN),
                Country = Word(country),
                Url = table[url] is { Length: > 0 } address ? CsvFile.Unguard(address) : null,
            };
            if (_numbers.TryAdd(node.Id, _nodes.Count))
            {
                _nodes.Add(node);
            }
            else if (!Same(_nodes[_numbers[node.Id]], node))
            {
                throw table.Error($"{Table.Quote(node.Id)} is listed twice, and the rows disagree. Keep one.");
            }
        }
    }
}
