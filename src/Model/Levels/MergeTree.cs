using System.Runtime.InteropServices;

namespace MbiSbm.Model;

/// <summary>
/// The communities of a search, merged a pair at a time until one is left. The small ones go first, smallest first,
/// each into its closest neighbour, or nowhere if it has none. Then the closest pair merges, again and again.
/// Closeness is the ties between two communities as a multiple of chance.
/// </summary>
internal sealed class MergeTree
{
    /// <summary>A community is small below this share of the nodes, unless most nodes are in such ones.</summary>
    private const double Small = 0.005;

    /// <summary>It is small too with fewer nodes than this, or below this part of an even share of a cut.</summary>
    private const int Few = 6;
    private const double SmallPart = 0.05;

    /// <summary>Below this multiple of the size of the median node's community, one is not even shown.</summary>
    private const double Tiny = 0.02;

    /// <summary>A cut is shown if closeness falls by this factor from the merge before it to the one after.</summary>
    private const double Fall = 2;

    /// <summary>Its communities must also be tied less than this, as a multiple of chance.</summary>
    private const double Apart = 0.2;

    /// <summary>A cut at which one community holds this share of the ties only trims a fringe.</summary>
    internal const double Whole = 0.9;

    private readonly TieGraph _graph;
    private readonly Dictionary<int, double>?[] _ties;
    private readonly double[] _volumes;
    private readonly int[] _sizes;
    private readonly List<(int From, int Into)> _merges = [];
    private readonly List<KScore> _cuts = [];
    private double _modularity;

    /// <param name="ties">The ties.</param>
    /// <param name="leaves">The communities of a search.</param>
    /// <param name="wanted">The size of the cut that will be taken, if it is known.</param>
    public MergeTree(Ties ties, Grouping leaves, int wanted = int.MaxValue)
    {
        Leaves = leaves;
        _graph = ties.Merged(leaves);
        _modularity = ties.CohesionOf(leaves).Modularity(1);
        _volumes = [.. _graph.Volumes];
        _sizes = leaves.Sizes();
        _ties = [.. _sizes.Select((_, own) => Neighbours(own))];
        int[] sizes = [.. leaves.Of.Where((_, node) => ties.Volumes[node] > 0).Select(leaf => _sizes[leaf]).Order()];
        int median = sizes.ElementAtOrDefault(sizes.Length / 2);
        Absorb(Math.Max(2, Tiny * median));
        Shown = Finest = Left;
        Absorb(Math.Min(median, Math.Max(Few, Math.Max(Small, SmallPart / wanted) * sizes.Length)));
        MergeClosest();
    }

    /// <summary>The communities that the search found.</summary>
    public Grouping Leaves { get; }

    /// <summary>The number of communities that the search found, without the tiny ones.</summary>
    public int Finest { get; }

    /// <summary>The number of communities at the level that is shown.</summary>
    public int Shown { get; private set; }

    /// <summary>The modularity of each cut among the communities that are not small, from the top.</summary>
    public IEnumerable<KScore> Cuts => Enumerable.Reverse(_cuts);

    private int Left => Leaves.Count - _merges.Count;

    /// <summary>The cut with so many communities, or the finest if it has fewer. A node may be in none.</summary>
    public Grouping Cut(int count)
    {
        int[] into = Grouping.Singletons(Leaves.Count).Of;
        foreach ((int from, int other) in _merges.Take(Leaves.Count - Math.Min(count, Finest)).Reverse())
        {
            into[from] = other < 0 ? other : into[other];
        }

        return Leaves.Then(new(into, Leaves.Count)).Compact();
    }

    private Dictionary<int, double> Neighbours(int own) =>
        _graph.Rows[own].ToArray().ToDictionary(tie => tie.Column, tie => (double)tie.Value);

    private void Absorb(double least)
    {
        PriorityQueue<int, (int, int)> queue = new(Alive().Select(one => (one, (_sizes[one], one))));
        while (queue.TryDequeue(out int one, out (int Size, int) then) && then.Size < least)
        {
            if (_sizes[one] > then.Size)
            {
                queue.Enqueue(one, (_sizes[one], one));
            }
            else
            {
                Merge(one, Closest(one).Other);
            }
        }
    }

    /// <summary>A merge brings no community closer to another, so a closeness in the queue is an upper bound.</summary>
    private void MergeClosest()
    {
        (double, int, int) Rank(int one) => (-Closest(one).Closeness, _sizes[one], one);
        PriorityQueue<int, (double, int, int)> queue = new(Alive().Select(one => (one, Rank(one))));
        double largest = _volumes.Max();
        double steepest = Fall;
        while (Left > 1 && queue.TryDequeue(out int one, out (double, int, int) rank))
        {
            if (_ties[one] is null || rank != Rank(one))
            {
                queue.EnqueueRange(_ties[one] is null ? [] : [(one, Rank(one))]);
                continue;
            }

            (int other, double closeness) = Closest(one);
            double fall = _cuts is [.., { Closeness: > 0 and double last }] ? last / closeness : 0;
            if (fall > steepest && closeness < Apart && largest < Whole * _graph.Total)
            {
                steepest = fall;
                Shown = Left;
            }

            _cuts.Add(new(Left, _modularity, GivenCovariates: false) { Closeness = closeness });

            // Communities that nothing ties merge smallest first.
            while (other < 0 || other == one || _ties[other] is null)
            {
                other = queue.Dequeue();
            }

            Merge(other, one);
            largest = Math.Max(largest, _volumes[one]);
            queue.Enqueue(one, Rank(one));
        }
    }

    private IEnumerable<int> Alive() => Enumerable.Range(0, Leaves.Count).Where(one => _ties[one] is not null);

    private (int Other, double Closeness) Closest(int one)
    {
        (int Other, double Closeness) best = (-1, 0);
        foreach ((int other, double ties) in _ties[one]!)
        {
            double closeness = ties / _graph.Chance(_volumes[one], _volumes[other]);
            best = closeness > best.Closeness ? (other, closeness) : best;
        }

        return best;
    }

    private void Merge(int from, int into)
    {
        if (into >= 0)
        {
            double gain = _ties[from]!.GetValueOrDefault(into) - _graph.Chance(_volumes[from], _volumes[into]);
            _modularity += 2 * gain / _graph.Total;
            _volumes[into] += _volumes[from];
            _sizes[into] += _sizes[from];
        }

        foreach ((int other, double ties) in _ties[from]!)
        {
            _ties[other]!.Remove(from);
            if (other != into)
            {
                _ties[other]![into] = CollectionsMarshal.GetValueRefOrAddDefault(_ties[into]!, other, out _) += ties;
            }
        }

        _ties[from] = null;
        _merges.Add((from, into));
    }
}
