using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>
/// Moves single nodes to the communities where they gain most. The nodes of a batch choose side by side, and then move
/// in turn if they still gain. No batch depends on the number of threads, so neither does the result.
/// </summary>
internal sealed class Moves
{
    private const int Batches = 32;

    /// <summary>The choice of a node that would do better in a community of its own.</summary>
    private const int Alone = -1;

    private readonly Ties _ties;
    private readonly Grouping _groups;
    private readonly double _resolution;
    private readonly double[] _volumes;
    private readonly int[] _sizes;
    private readonly bool[] _calm;
    private readonly Stack<int> _empty;
    private readonly Tally.Pool _tallies;

    /// <param name="ties">The objective.</param>
    /// <param name="groups">The communities, which are changed in place.</param>
    /// <param name="resolution">The weight of chance in the objective.</param>
    public Moves(Ties ties, Grouping groups, double resolution)
    {
        _ties = ties;
        _groups = groups;
        _resolution = resolution;
        _volumes = groups.Sums(ties.Volumes);
        _sizes = groups.Sizes();
        _calm = Array.ConvertAll(ties.Volumes, volume => volume == 0);
        _empty = new(Enumerable.Range(0, groups.Count).Where(group => _sizes[group] == 0));
        _tallies = new(groups.Count);
    }

    /// <summary>
    /// For a refinement, which starts from lone nodes: only a node that is still alone moves, and it stays within
    /// these communities.
    /// </summary>
    public int[]? Borders { get; init; }

    /// <summary>Visits the nodes until all are calm, or so many times.</summary>
    public void Run(int passes, Random random)
    {
        for (int pass = 0; pass < passes && Restless(random) is [_, ..] order; pass++)
        {
            // Ties that are read through the users are read afresh for each half, or two pages could swap for ever.
            foreach (int[][] half in order.Chunk(1 + (order.Length / Batches)).Chunk(Batches / 2))
            {
                Action<int, Tally> gather = _ties.Towards(_groups);
                foreach (int[] batch in half)
                {
                    Visit(batch, gather, wakes: pass < passes - 1);
                }
            }
        }
    }

    /// <summary>The nodes that are not calm, in a random order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Restless(Random random)
    {
        int[] nodes = new int[_calm.AsSpan().Count(false)];
        for (int node = 0, at = 0; at < nodes.Length; node++)
        {
            nodes[at] = node;
            at += _calm[node] ? 0 : 1;
        }

        Grouping.Shuffle(nodes, random);
        return nodes;
    }

    private void Visit(int[] batch, Action<int, Tally> gather, bool wakes)
    {
        Choice[] choices = new Choice[batch.Length];
        _ties.Work.ForRanges(batch.Length, (first, end) =>
            _tallies.Use(tally => Choose(batch.AsSpan(first..end), gather, tally, choices.AsSpan(first)))
        );
        if (Move(batch, choices) is > 0 and int moved && wakes)
        {
            _ties.Wake(batch[..moved], _groups.Of, _calm);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(Span<int> nodes, Action<int, Tally> gather, Tally tally, Span<Choice> choices)
    {
        for (int at = 0; at < nodes.Length; at++)
        {
            _ties.Fetch(nodes[Math.Min(at + 4, nodes.Length - 1)]);
            int node = nodes[at];
            int own = _groups.Of[node];
            choices[at] = new(own, 0);
            if (!MayLeave(own))
            {
                continue;
            }

            gather(node, tally);
            double volume = _ties.Volumes[node];
            double price = _resolution * _ties.Chance(volume, 1);
            (int Group, double Gain) rival = (Alone, _sizes[own] > 1 && _empty.Count > 0 ? 0 : double.MinValue);
            foreach (int group in tally.Touched)
            {
                double gain = tally[group] - (price * _volumes[group]);
                bool leads = gain > rival.Gain && group != own && (Borders is null || Borders[group] == Borders[node]);
                rival = leads ? (group, gain) : rival;
            }

            double lead = tally[own] - (price * (_volumes[own] - volume)) - rival.Gain;
            _calm[node] = Math.Abs(lead) >= _ties.Slack * volume;
            float there = rival.Group == Alone ? 0 : tally[rival.Group];
            choices[at] = lead >= 0 ? choices[at] : new(rival.Group, there - tally[own]);
            tally.Clear();
        }
    }

    /// <summary>Makes the moves that still gain, and puts their nodes first in the batch. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Move(int[] batch, Choice[] choices)
    {
        int moved = 0;
        for (int at = 0; at < batch.Length; at++)
        {
            int node = batch[at];
            int own = _groups.Of[node];
            (int group, float ties) = choices[at];
            if (group == own)
            {
                continue;
            }

            bool isOpen = group == Alone ? _empty.TryPop(out group) : _sizes[group] > 0;
            double volume = _ties.Volumes[node];
            double price = _resolution * _ties.Chance(volume, _volumes[group] - _volumes[own] + volume);
            bool moves = isOpen && MayLeave(own) && ties > price;
            _calm[node] &= moves && _ties.Slack == 0;
            if (moves)
            {
                _volumes[own] -= volume;
                _volumes[group] += volume;
                _sizes[own]--;
                _sizes[group]++;
                _groups.Of[node] = group;
                batch[moved++] = node;
            }
        }

        return moved;
    }

    private bool MayLeave(int group) => Borders is null || _sizes[group] == 1;

    /// <summary>A node's best community, and how many more ties it has there than in its own.</summary>
    private readonly record struct Choice(int Group, float Ties);
}
