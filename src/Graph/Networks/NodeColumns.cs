using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>
/// The nodes of a large side by columns, in a quarter of the room that <see cref="Node"/>s take. A column that no node
/// has takes none. Whoever adds nodes answers for their being distinct and valid.
/// </summary>
/// <param name="featureNames">The names of the further covariates.</param>
/// <param name="ids">The ids, if they are kept in an index too. Each is then added there before its node is
/// here.</param>
[Experimental(Plumbing.Id)]
public sealed class NodeColumns(IReadOnlyList<string> featureNames, TextList? ids = null)
{
    private readonly Words _labels = new();
    private readonly Words _countries = new();
    private readonly TextList _urls = new();
    private readonly List<GeoPoint> _locations = [];
    private readonly List<double> _features = [];

    internal IReadOnlyList<string> FeatureNames => featureNames;

    internal TextList Ids { get; } = ids ?? new();

    internal int Count { get; private set; }

    internal Node this[int node] =>
        new(Ids[node])
        {
            Label = Label(node),
            Location = Location(node),
            Features = featureNames.Count == 0 ? [] : new FeatureRow(this, node),
            Country = _countries[node],
            Url = node < _urls.Count && !_urls.Utf8(node).IsEmpty ? _urls[node] : null,
        };

    /// <summary>Adds a node. Features that it lacks are unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Node node)
    {
        if (Ids.Count == Count)
        {
            Ids.Add(node.Id);
        }

        _labels.Set(Count, node.Label);
        _countries.Set(Count, node.Country);
        while (node.Location is not null && _locations.Count <= Count)
        {
            _locations.Add(_locations.Count == Count ? node.Location.Value : new(double.NaN, 0));
        }

        while (node.Url is not null && _urls.Count <= Count)
        {
            _urls.Add(_urls.Count == Count ? node.Url : "");
        }

        for (int feature = 0; feature < featureNames.Count; feature++)
        {
            _features.Add(feature < node.Features.Count ? node.Features[feature] : double.NaN);
        }

        Count++;
    }

    /// <summary>The nodes in the order in which they were added.</summary>
    public NodeSet ToSet() => new(this, null);

    internal string? Label(int node) => _labels[node];

    internal GeoPoint? Location(int node) =>
        node < _locations.Count && !double.IsNaN(_locations[node].Latitude) ? _locations[node] : null;

    internal double Feature(int node, int feature) => _features[(node * featureNames.Count) + feature];

    /// <summary>It is equal to itself when it is made again, so that a node is too.</summary>
    private sealed record FeatureRow(NodeColumns Columns, int Node) : IReadOnlyList<double>
    {
        public int Count => Columns.FeatureNames.Count;

        public double this[int index] =>
            (uint)index < Count ? Columns.Feature(Node, index) : throw new ArgumentOutOfRangeException(nameof(index));

        public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, Count).Select(at => this[at]).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }

    /// <summary>A column whose few values repeat, so that one copy of each is kept.</summary>
    private sealed class Words
    {
        private readonly Dictionary<string, int> _numbers = [];
        private readonly List<string?> _words = [null];
        private readonly List<int> _column = [];

        public string? this[int node] => node < _column.Count ? _words[_column[node]] : null;

        public void Set(int node, string? word)
        {
            if (word is null)
            {
                return;
            }

            ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, word, out bool known);
            if (!known)
            {
                number = _words.Count;
                _words.Add(word);
            }

            while (_column.Count <= node)
            {
                _column.Add(_column.Count == node ? number : 0);
            }
        }
    }
}
