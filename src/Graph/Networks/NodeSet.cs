using System.Collections;

namespace MbiSbm.Graph;

/// <summary>The nodes of one side, in order. Ids are distinct, and covariates are finite or unknown.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "It is a set of nodes.")]
public sealed class NodeSet : IReadOnlyList<Node>
{
    private readonly Node[] _nodes;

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

        HasLabels = _nodes.Any(node => node.Label is not null);
        HasLocations = _nodes.Any(node => node.Location is not null);
        HasCovariates =
            HasLocations || (FeatureNames.Count > 0 && _nodes.Any(node => node.Features.Any(double.IsFinite)));
    }

    /// <summary>The names of <see cref="Node.Features"/>.</summary>
    public IReadOnlyList<string> FeatureNames { get; }

    /// <summary>Whether any node has a true label.</summary>
    public bool HasLabels { get; }

    /// <summary>Whether any node has a location or a feature.</summary>
    public bool HasCovariates { get; }

    /// <inheritdoc/>
    public int Count => _nodes.Length;

    internal bool HasLocations { get; }

    /// <inheritdoc/>
    public Node this[int index] => _nodes[index];

    /// <inheritdoc/>
    public IEnumerator<Node> GetEnumerator() => _nodes.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private string? Fault(Node node) =>
        node.Location is { IsValid: false } ? "a location that is not in degrees"
        : node.Features.Count != FeatureNames.Count ? "another number of features than there are names"
        : node.Features.Any(double.IsInfinity) ? "an infinite feature"
        : null;
}
