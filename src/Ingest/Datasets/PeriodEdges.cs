namespace MbiSbm.Ingest;

/// <summary>The edges of each of some periods, which may overlap. They are counted while a dataset is read.</summary>
/// <param name="periods">In order of their starts, and so of their ends.</param>
public sealed class PeriodEdges(IReadOnlyList<Window> periods)
{
    private readonly long[] _ends = [.. periods.Select(period => period.To!.Value)];
    private readonly List<CountedEdge>[] _edges = [.. periods.Select(_ => new List<CountedEdge>())];

    /// <summary>For the current page, the position of each editor's edge in each period.</summary>
    private readonly Dictionary<(int Period, int Editor), int> _positions = [];

    public ArraySegment<CountedEdge> this[int period] => _edges[period].ToArray();

    internal void Add(int page, StoredRevision revision)
    {
        long time = revision.Time ?? throw new InvalidDataException("[slices] needs the time of every edit.");
        int first = Array.BinarySearch(_ends, time) is int at && at >= 0 ? at : ~at;
        for (int period = first; period < _ends.Length && periods[period].Contains(time); period++)
        {
            List<CountedEdge> edges = _edges[period];
            if (_positions.TryAdd((period, revision.Editor), edges.Count))
            {
                edges.Add(new(page, revision.Editor, 0));
            }

            int position = _positions[(period, revision.Editor)];
            edges[position] = revision.AddedTo(edges[position]);
        }
    }

    /// <summary>
    /// Clearing takes time for all the room that the busiest page has left, so that room is given up.
    /// </summary>
    internal void EndPage()
    {
        _positions.Clear();
        _positions.TrimExcess(64);
    }

    internal void Renumber(int[] editors)
    {
        foreach (List<CountedEdge> edges in _edges)
        {
            for (int at = 0; at < edges.Count; at++)
            {
                edges[at] = edges[at] with { Editor = editors[edges[at].Editor] };
            }
        }
    }
}
