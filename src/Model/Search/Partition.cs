using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// Communities of the clusters of one level, and the moves that raise their <see cref="Separation"/>.
/// </summary>
internal sealed class Partition
{
    private const double LeastGain = 1e-10;

    private readonly ClusterGraph _graph;
    private readonly Mass[] _masses;
    private readonly Separation[] _parts;
    private readonly double _edges;
    private Separation _whole;

    /// <param name="graph">The clusters.</param>
    /// <param name="labels">A community for each, which this then changes in place.</param>
    /// <param name="k">The number of communities.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Partition(ClusterGraph graph, int[] labels, int k)
    {
        (_graph, Labels, _masses) = (graph, labels, graph.Contract(labels, k).Masses);
        _edges = _masses.Sum(mass => mass.Pages);
        _parts = Array.ConvertAll(_masses, mass => Separation.Of(mass, _edges, k));
        _whole = _parts.Aggregate((sum, part) => sum + part);
        Value = _whole.Value;
    }

    public int[] Labels { get; }

    public double Value { get; private set; }

    /// <summary>Moves clusters one at a time, and looks again at the neighbours of each that moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Partition Refine(Random random)
    {
        int[] order = _graph.Shuffled(random);
        Queue<int> waiting = new(order);
        bool[] settled = new bool[_graph.Count];
        Ties ties = new(_masses.Length);
        for (long visits = 0; visits < 8L * order.Length && waiting.TryDequeue(out int cluster); visits++)
        {
            ties.Add(_graph, cluster, Labels);
            settled[cluster] = true;
            bool moved = MoveToBest(cluster, ties);
            ties.Clear();
            for (int edge = _graph.Offsets[cluster]; moved && edge < _graph.Offsets[cluster + 1]; edge++)
            {
                int neighbour = _graph.Neighbours[edge];
                if (settled[neighbour] && Labels[neighbour] != Labels[cluster])
                {
                    settled[neighbour] = false;
                    waiting.Enqueue(neighbour);
                }
            }
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MoveToBest(int cluster, Ties ties)
    {
        (int from, Mass mass) = (Labels[cluster], _graph.Masses[cluster]);
        Mass rest = _masses[from].Without(mass, ties[from]);
        if (ties.Groups.IsEmpty || (ties.Groups is [int only] && only == from) || rest.Inner < 0.5)
        {
            return false;
        }

        Separation restPart = Separation.Of(rest, _edges, _masses.Length);
        Separation without = _whole - _parts[from] + restPart;
        (int to, double best, Separation toPart) = (from, Value + LeastGain, default);
        foreach (int other in ties.Groups)
        {
            if (other != from)
            {
                Separation part = Separation.Of(_masses[other].With(mass, ties[other]), _edges, _masses.Length);
                double value = (without - _parts[other] + part).Value;
                (to, best, toPart) = value > best ? (other, value, part) : (to, best, toPart);
            }
        }

        if (to == from)
        {
            return false;
        }

        (_whole, Value, Labels[cluster]) = (without - _parts[to] + toPart, best, to);
        (_masses[from], _parts[from]) = (rest, restPart);
        (_masses[to], _parts[to]) = (_masses[to].With(mass, ties[to]), toPart);
        return true;
    }
}
