using System.Collections;

namespace MbiSbm.Graph;

/// <summary>The nodes of one side, in order. Ids are distinct, and covariates are finite or unknown.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is a set of nodes.")]
public sealed class NodeSet : IReadOnlyList<Node>
{
    private readonly Node[]? _nodes;

    /// <summary>In place of the nodes: their columns, and each one's row there unless that is its position.</summary>
    private readonly NodeColumns? _columns;
    private readonly int[]? _rows;
    private readonly bool _hasNumbers;

    /// <summary>Checks and copies the nodes.</summary>
    /// <param name="nodes">The nodes, each with one feature for each name.</param>
    /// <param name="featureNames">The names of the further covariates, each starting with <c>x_</c>.</param>
    /// <exception cref="ArgumentException">An id is empty or repeated, or a covariate is out of range.</exception>
    public NodeSet(IEnumerable<Node> nodes, IEnumerable<string>? featureNames = null)
    {
        _nodes = [.. nodes];
        FeatureNames = [.. featureNames ?? []];
        if (FeatureNames.Any(name => !name.StartsWith("x_", StringComparison.Ordinal)))
        {
            throw new ArgumentException("The name of a feature must start with x_.", nameof(featureNames));
        }

        HashSet<string> ids = new(_nodes.Length);
        foreach (Node node in _nodes)
        {
            if ((node.Id.Length == 0 || !ids.Add(node.Id) ? "an empty or repeated id" : Fault(node)) is { } fault)
            {
                throw new ArgumentException($"Node \"{node.Id}\" has {fault}.", nameof(nodes));
            }
        }

        Count = _nodes.Length;
        (HasLabels, HasLocations, _hasNumbers) = Survey();
    }

    internal NodeSet(NodeColumns columns, int[]? rows)
    {
        _columns = columns;
        _rows = rows;
        FeatureNames = columns.FeatureNames;
        Count = rows?.Length ?? columns.Count;
        (HasLabels, HasLocations, _hasNumbers) = Survey();
    }

    /// <summary>The names of <see cref="Node.Features"/>.</summary>
    public IReadOnlyList<string> FeatureNames { get; }

    /// <summary>Whether any node has a true label.</summary>
    public bool HasLabels { get; }

    /// <summary>The categorical covariates.</summary>
    public IReadOnlyList<Category> Categories { get; private set; } = [];

    /// <summary>The sparse counts, such as words or hours; null if no node has any.</summary>
    public FeatureCounts? Counts { get; private set; }

    /// <summary>Whether any node has a location, a feature, a category or a count.</summary>
    public bool HasCovariates =>
        _hasNumbers
        || Counts is not null
        || Categories.Any(category => category.Values.Any(value => value is not null));

    /// <inheritdoc/>
    public int Count { get; }

    /// <summary>Whether any node has a location.</summary>
    [Experimental(Plumbing.Id)]
    public bool HasLocations { get; }

    /// <inheritdoc/>
    public Node this[int index] => _nodes is null ? _columns![Row(index)] : _nodes[index];

    /// <summary>A node's id in UTF-8. This and the next three make no <see cref="Node"/>.</summary>
    [Experimental(Plumbing.Id)]
    public ReadOnlySpan<byte> Utf8Id(int node) =>
        _nodes is null ? _columns!.Ids.Utf8(Row(node)) : System.Text.Encoding.UTF8.GetBytes(_nodes[node].Id);

    /// <summary>A node's label.</summary>
    [Experimental(Plumbing.Id)]
    public string? Label(int node) => _nodes is null ? _columns!.Label(Row(node)) : _nodes[node].Label;

    /// <summary>A node's location.</summary>
    [Experimental(Plumbing.Id)]
    public GeoPoint? Location(int node) => _nodes is null ? _columns!.Location(Row(node)) : _nodes[node].Location;

    /// <summary>One of a node's features.</summary>
    [Experimental(Plumbing.Id)]
    public double Feature(int node, int feature) =>
        _nodes is null ? _columns!.Feature(Row(node), feature) : _nodes[node].Features[feature];

    /// <inheritdoc/>
    public IEnumerator<Node> GetEnumerator() => Enumerable.Range(0, Count).Select(node => this[node]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>So many nodes, of which nothing is known but their positions.</summary>
    [Experimental(Plumbing.Id)]
    public static NodeSet Numbered(int count) => new(Enumerable.Range(0, count).Select(node => new Node($"{node}")));

    /// <summary>The same nodes with sparse counts, in place of any that they have.</summary>
    /// <exception cref="ArgumentException">A count names no node, or is not positive.</exception>
    public NodeSet WithCounts(IEnumerable<FeatureCount> counts) => With(Categories, FeatureCounts.From(Count, counts));

    /// <summary>The same nodes with a further categorical covariate.</summary>
    /// <param name="name">Its name, which starts with <c>c_</c>.</param>
    /// <param name="values">Each node's category, or null where it is unknown.</param>
    /// <exception cref="ArgumentException">The name is wrong or taken, or there is not a value for each
    /// node.</exception>
    public NodeSet WithCategory(string name, IEnumerable<string?> values)
    {
        string?[] column = [.. values.Select(value => value is "" ? null : value)];
        return
            !name.StartsWith("c_", StringComparison.Ordinal)
            || Categories.Any(other => other.Name == name)
            || column.Length != Count
            ? throw new ArgumentException(
                "A category needs a new name that starts with c_, and a value for each node.",
                nameof(name)
            )
            : With([.. Categories, new(name, column)], Counts);
    }

    /// <summary>The same nodes and covariates, each node with another label.</summary>
    [Experimental(Plumbing.Id)]
    public NodeSet Relabelled(Func<int, string?> label) =>
        new NodeSet(this.Select((node, at) => node with { Label = label(at) }), FeatureNames).With(Categories, Counts);

    internal NodeSet With(IReadOnlyList<Category> categories, FeatureCounts? counts)
    {
        NodeSet copy = (NodeSet)MemberwiseClone();
        copy.Categories = categories;
        copy.Counts = counts;
        return copy;
    }

    /// <summary>Some distinct nodes, in the order given.</summary>
    internal NodeSet Subset(IEnumerable<int> chosen)
    {
        int[] nodes = [.. chosen];
        NodeSet plain = _columns is null
            ? new(nodes.Select(node => this[node]), FeatureNames)
            : new(_columns, Array.ConvertAll(nodes, Row));
        return plain.With(
            [
                .. Categories.Select(category =>
                    category with { Values = Array.ConvertAll(nodes, node => category.Values[node]) }
                ),
            ],
            Counts?.Subset(nodes)
        );
    }

    private int Row(int node) =>
        _rows is not null ? _rows[node]
        : (uint)node < Count ? node
        : throw new ArgumentOutOfRangeException(nameof(node));

    private (bool Labels, bool Locations, bool Covariates) Survey()
    {
        bool labels = false;
        bool locations = false;
        bool features = false;
        for (int node = 0; node < Count; node++)
        {
            labels = labels || Label(node) is not null;
            locations = locations || Location(node) is not null;
            for (int feature = 0; !features && feature < FeatureNames.Count; feature++)
            {
                features = double.IsFinite(Feature(node, feature));
            }
        }

        return (labels, locations, locations || features);
    }

    private string? Fault(Node node) =>
        node.Location is { IsValid: false } ? "a location that is not in degrees"
        : node.Features.Count != FeatureNames.Count ? "another number of features than there are names"
        : node.Features.Any(double.IsInfinity) ? "an infinite feature"
        : null;
}
