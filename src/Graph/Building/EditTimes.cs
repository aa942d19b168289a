using System.Runtime.CompilerServices;

namespace MbiSbm.Graph;

/// <summary>An edit by the positions of its page and its user in a network, and its minute from 1970.</summary>
/// <param name="Page">The page.</param>
/// <param name="User">The user.</param>
/// <param name="Minute">The time.</param>
[Experimental(Plumbing.Id)]
public readonly record struct TimedEdit(int Page, int User, int Minute);

/// <summary>Works out a network's <see cref="Timing"/> from its edits, in eight bytes for each.</summary>
[Experimental(Plumbing.Id)]
public sealed class EditTimes
{
    private const int Day = 24 * 60;

    /// <summary>A longer pause, in minutes, ends a sitting. So does a whole day without one.</summary>
    private const int Pause = 60;

    private readonly Adjacency _links;

    /// <summary>Each user's edits end to end, each as its minute and then its edge.</summary>
    private readonly long[] _edits;
    private readonly int[] _ends;
    private readonly ushort[] _days;
    private readonly int[] _offsets;
    private int _sittings;
    private int _kept;

    private EditTimes(Network network)
    {
        _links = network.Links(Side.Page);
        _ends = new int[network.Users.Count + 1];
        for (int edge = 0; edge < network.EdgeCount; edge++)
        {
            _ends[_links.Neighbours[edge] + 1] += (int)_links.Weight(edge);
        }

        Adjacency.Accumulate(_ends);
        _edits = new long[_ends[^1]];
        _days = new ushort[network.EdgeCount];
        Array.Fill(_days, (ushort)1);
        _offsets = new int[network.EdgeCount + 1];
    }

    /// <summary>The network with its timing, or as it is if most of its edits have no time.</summary>
    /// <param name="network">A network whose weights count its edits.</param>
    /// <param name="edits">Those that have a time, in blocks. One without an edge is passed over.</param>
    public static Network Timed(Network network, IEnumerable<ArraySegment<TimedEdit>> edits)
    {
        EditTimes times = new(network);
        int[] starts = [.. times._ends];
        if (2L * edits.Sum(times.Add) < times._edits.Length)
        {
            return network;
        }

        Span<long> Own(int user) => times._edits.AsSpan(starts[user]..times._ends[user]);
        for (int user = 0; user < network.Users.Count; user++)
        {
            times.Begin(Own(user));
        }

        ushort[] periods = times.Periods();
        for (int user = 0; user < network.Users.Count; user++)
        {
            times.Sit(Own(user));
        }

        return network.With(new(times._days, periods, times.Sittings(), times._sittings));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Add(ArraySegment<TimedEdit> block)
    {
        int added = 0;
        foreach (TimedEdit edit in block.AsSpan())
        {
            if (_links.Find(edit.Page, edit.User) is >= 0 and int edge)
            {
                _edits[_ends[edit.User]++] = ((long)edit.Minute << 32) | (uint)edge;
                added++;
            }
        }

        return added;
    }

    /// <summary>Sorts one user's edits, and notes each edge's first minute in the offsets' room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(Span<long> edits)
    {
        edits.Sort();
        for (int at = edits.Length - 1; at >= 0; at--)
        {
            _offsets[(int)edits[at]] = (int)(edits[at] >> 32) + 1;
        }
    }

    /// <summary>
    /// Counts one user's days, and cuts the edits into sittings. Each page of a sitting of several is then kept as its
    /// edge and the sitting's number, in the room that the edits have left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sit(Span<long> edits)
    {
        for (int first = 0, end = 1; first < edits.Length; end++)
        {
            long minute = end < edits.Length ? edits[end] >> 32 : long.MaxValue;
            if (minute - (edits[end - 1] >> 32) > Pause || minute - (edits[first] >> 32) >= Day)
            {
                Keep(edits[first..end]);
                first = end;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(Span<long> sitting)
    {
        foreach (ref long edit in sitting)
        {
            // Until the sittings are counted, the offsets hold each edge's latest day.
            int edge = (int)edit;
            int minute = (int)(edit >> 32);
            ref int last = ref _offsets[edge + 1];
            _days[edge] += (ushort)(last == 0 || last == (minute / Day) + 1 ? 0 : 1);
            last = (minute / Day) + 1;
            edit = edge;
        }

        sitting.Sort();
        if (sitting[0] == sitting[^1])
        {
            return;
        }

        long before = -1;
        foreach (long edge in sitting)
        {
            if (edge != before)
            {
                _edits[_kept++] = (edge << 32) | (uint)_sittings;
                before = edge;
            }
        }

        _sittings++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Adjacency Sittings()
    {
        Array.Clear(_offsets);
        foreach (long entry in _edits.AsSpan(0, _kept))
        {
            _offsets[entry >> 32]++;
        }

        // Each row is filled from its end, which leaves its start behind.
        Adjacency.Accumulate(_offsets);
        int[] sittings = new int[_kept];
        for (int at = _kept - 1; at >= 0; at--)
        {
            sittings[--_offsets[_edits[at] >> 32]] = (int)_edits[at];
        }

        return new(_offsets, sittings, null);
    }

    /// <summary>
    /// The periods have equally many edges, whether the window is a week or twenty years. With more edges there are
    /// both more periods and more edges in each.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ushort[] Periods()
    {
        int count = (int)Math.Ceiling(Math.Sqrt(_days.Length) / 2);
        int stride = 1 + (_days.Length / 100_000);
        int[] sample = [.. _offsets.Where((first, edge) => first > 0 && edge % stride == 0).Order()];
        int[] starts = [.. sample.Where((_, at) => at % (1 + (sample.Length / count)) == 0).Distinct()];
        ushort[] periods = new ushort[_days.Length];
        for (int edge = 0; edge < periods.Length; edge++)
        {
            int at = starts.BinarySearch(_offsets[edge]);
            periods[edge] = (ushort)(_offsets[edge] == 0 ? 0 : Math.Max(1, at < 0 ? ~at : at + 1));
        }

        Array.Clear(_offsets);
        return periods;
    }
}
