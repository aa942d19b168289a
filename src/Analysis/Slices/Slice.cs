using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>The edits that a network's edges had within a span of time.</summary>
/// <param name="From">Its first second, in ISO's form.</param>
/// <param name="To">Its last.</param>
/// <param name="Edges">Each pair once, by user and then by page. The weights count the edits.</param>
public sealed record Slice(string From, string To, Edge[] Edges)
{
    public static Slice Of(string from, string to, ReadOnlySpan<TimedEdit> edits)
    {
        long[] pairs = new long[edits.Length];
        for (int at = 0; at < pairs.Length; at++)
        {
            pairs[at] = ((long)edits[at].User << 32) | (uint)edits[at].Page;
        }

        Array.Sort(pairs);
        List<Edge> edges = [];
        for (int first = 0, end = 1; first < pairs.Length; end++)
        {
            if (end == pairs.Length || pairs[end] != pairs[first])
            {
                edges.Add(new((int)pairs[first], (int)(pairs[first] >> 32), end - first));
                first = end;
            }
        }

        return new(from, to, [.. edges]);
    }

    /// <summary>The edges of one user after another.</summary>
    internal IEnumerable<ArraySegment<Edge>> ByUser()
    {
        for (int first = 0, end = 1; first < Edges.Length; end++)
        {
            if (end == Edges.Length || Edges[end].User != Edges[first].User)
            {
                yield return new(Edges, first, end - first);
                first = end;
            }
        }
    }

    internal Slice Where(Predicate<Edge> keeps) => this with { Edges = Array.FindAll(Edges, keeps) };
}
