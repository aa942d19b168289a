using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>Communities of the clusters of one level, and the moves and merges that raise an objective.</summary>
internal sealed class Partition<TObjective>
    where TObjective : struct, IObjective<TObjective>
{
    private const double LeastGain = 1e-10;

    /// <summary>How often each cluster is visited at most, on average.</summary>
    private const long MostVisits = 3;

    private readonly ClusterGraph _graph;
    private readonly int[] _labels;
    private readonly Mass[] _masses;
    private readonly TObjective[] _terms;
    private readonly EdgeCounts _edges;
    private TObjective _sums;

    public Partition(ClusterGraph graph, Grouping communities)
    {
        _graph = graph;
        _labels = [.. communities.Of];
        _masses = graph.MassesOf(communities);
        _terms = Array.ConvertAll(_masses, Terms);
        _edges = new(communities.Count);
        _sums = _terms.Aggregate((sum, term) => sum + term);
        Value = _sums.Value;
    }

    public Grouping Communities => new(_labels, _masses.Length);

    public IReadOnlyList<Mass> Masses => _masses;

    public double Value { get; private set; }

    /// <summary>Moves clusters one at a time, and looks again at the neighbours of each that moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Partition<TObjective> Refine(Random random)
    {
        int[] order = _graph.Shuffled(random);
        Queue<int> waiting = new(order);
        bool[] settled = new bool[_graph.Count];
        for (long visits = 0; visits < MostVisits * order.Length && waiting.TryDequeue(out int cluster); visits++)
        {
            settled[cluster] = true;
            _edges.Add(_graph, cluster, _labels);
            ClusterGraph.Row row = MoveToBest(cluster) ? _graph[cluster] : default;
            _edges.Clear();
            foreach (int unshifted in row.Neighbours)
            {
                int neighbour = unshifted + row.Shift;
                if (settled[neighbour] && _labels[neighbour] != _labels[cluster])
                {
                    settled[neighbour] = false;
                    waiting.Enqueue(neighbour);
                }
            }
        }

        return this;
    }

    /// <summary>
    /// Merges the two communities whose union gains most, again and again. Yields the two of each merge, of which the
    /// second is then empty.
    /// </summary>
    public IEnumerable<(int Kept, int Gone)> Merges()
    {
        List<int>[] members = Array.ConvertAll(Communities.Members(), clusters => new List<int>(clusters));
        PriorityQueue<int, double> losses = new(
            Enumerable.Range(0, members.Length).Select(one => (one, double.MinValue))
        );
        int[] lightestFirst = [.. Enumerable.Range(0, members.Length).OrderBy(one => _masses[one].Volume)];
        bool[] gone = new bool[members.Length];
        for (int left = members.Length; left > 1;)
        {
            // A loss in the queue may be out of date, so the least is worked out again before it is taken. Every
            // merge shifts all losses a little, which is no reason to work them all out again.
            int one = losses.Dequeue();
            Union union = BestUnion(one, members[one], lightestFirst.Where(other => !gone[other] && other != one));
            if (losses.TryPeek(out _, out double next) && Value - union.Value > next + (Math.Abs(next) / 100))
            {
                losses.Enqueue(one, Value - union.Value);
                continue;
            }

            Exchange(one, default, union.Other, union.Mass);
            foreach (int cluster in members[one])
            {
                _labels[cluster] = union.Other;
            }

            members[union.Other].AddRange(members[one]);
            gone[one] = true;
            left--;
            yield return (union.Other, one);
        }
    }

    /// <summary>The best union of a community with a neighbour, or with the first stranger if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Union BestUnion(int community, List<int> clusters, IEnumerable<int> strangers)
    {
        foreach (int cluster in clusters)
        {
            _edges.Add(_graph, cluster, _labels);
        }

        bool alone = !_edges.Groups.ContainsAnyExcept(community);
        Union best = new(-1, default, double.NegativeInfinity);
        foreach (int other in alone ? [strangers.First()] : _edges.Groups)
        {
            if (other != community)
            {
                Mass mass = _masses[other].With(_masses[community], _edges[other]);
                double value = (_sums - _terms[community] - _terms[other] + Terms(mass)).Value;
                best = value > best.Value ? new(other, mass, value) : best;
            }
        }

        _edges.Clear();
        return best;
    }

    /// <summary>No move takes the last inner edge of a community, so that their number stays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MoveToBest(int cluster)
    {
        int from = _labels[cluster];
        Mass mass = _graph.Masses[cluster];
        Mass rest = _masses[from].Without(mass, _edges[from]);
        if (!_edges.Groups.ContainsAnyExcept(from) || rest.Inner == 0)
        {
            return false;
        }

        // The objective is slow to work out, so it is asked only about the communities that draw the cluster most.
        double most = 0;
        foreach (int other in _edges.Groups)
        {
            most = double.MaxNative(most, other == from ? 0 : Surplus(mass, other));
        }

        TObjective without = _sums - _terms[from] + Terms(rest);
        Union best = new(from, default, Value + LeastGain);
        foreach (int other in _edges.Groups)
        {
            if (other != from && (Surplus(mass, other) >= most / 2 || most == 0))
            {
                Mass joined = _masses[other].With(mass, _edges[other]);
                double value = (without - _terms[other] + Terms(joined)).Value;
                best = value > best.Value ? new(other, joined, value) : best;
            }
        }

        if (best.Other == from)
        {
            return false;
        }

        Exchange(from, rest, best.Other, best.Mass);
        _labels[cluster] = best.Other;
        return true;
    }

    /// <summary>The edges from the cluster in hand to a community, beyond those that degrees predict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Surplus(Mass cluster, int community)
    {
        Mass other = _masses[community];
        double pairs = ((double)cluster.PageEnds * other.UserEnds) + ((double)cluster.UserEnds * other.PageEnds);
        return _edges[community] - (pairs / _graph.Edges);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(int from, Mass rest, int to, Mass joined)
    {
        _sums = _sums - _terms[from] - _terms[to];
        _masses[from] = rest;
        _masses[to] = joined;
        _terms[from] = rest.Volume > 0 ? Terms(rest) : default;
        _terms[to] = Terms(joined);
        _sums = _sums + _terms[from] + _terms[to];
        Value = _sums.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TObjective Terms(Mass community) => TObjective.Of(community, _graph.Edges, _masses.Length);

    /// <summary>A community with something added to it, and the objective then.</summary>
    private readonly record struct Union(int Other, Mass Mass, double Value);
}
