using System.Runtime.InteropServices;
using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>
/// The community of each node that has an edit in a slice. A page is in that of its strand, unless the slice's own
/// editors are overwhelmingly of another. A user is where most of their pages of that slice are.
/// </summary>
internal static class SliceMembers
{
    /// <summary>The chance that an edit has nothing to do with its editor's other pages.</summary>
    private const double Straying = 0.2;

    /// <summary>The log odds that move a page. It takes several editors.</summary>
    private const double Moves = 12;

    /// <summary>By side, each node's community by its position, in rising order.</summary>
    /// <param name="slice">The edges.</param>
    /// <param name="usual">The community of a page's strand.</param>
    public static SortedList<int, int>[] Of(Slice slice, Func<int, int> usual)
    {
        Dictionary<int, int> sizes = slice.Edges.CountBy(edge => usual(edge.Page)).ToDictionary();
        Dictionary<(int Page, int Community), double> odds = [];
        foreach (ArraySegment<Edge> edges in slice.ByUser().Where(edges => edges.Count > 1))
        {
            // Beyond a user's few main communities, the odds are those of straying.
            KeyValuePair<int, int>[] counts = [.. edges.CountBy(edge => usual(edge.Page)).OrderBy(one => -one.Value)];
            foreach (Edge edge in edges)
            {
                foreach ((int community, int count) in counts.Where((one, at) => at < 3 || one.Key == usual(edge.Page)))
                {
                    double share = (count - (community == usual(edge.Page) ? 1.0 : 0)) / (edges.Count - 1);
                    double lift = share * slice.Edges.Length / sizes[community];
                    CollectionsMarshal.GetValueRefOrAddDefault(odds, (edge.Page, community), out _) +=
                        Math.Log(1 + (lift * (1 - Straying) / Straying));
                }
            }
        }

        Dictionary<int, int> pages = slice.Edges.Select(edge => edge.Page).Distinct().ToDictionary(page => page, usual);
        foreach (((int page, int community), double own) in odds)
        {
            double needed = Math.Max(odds[(page, usual(page))] + Moves, odds[(page, pages[page])]);
            pages[page] = own > needed ? community : pages[page];
        }

        int Most(ArraySegment<Edge> edges) =>
            edges.CountBy(edge => pages[edge.Page]).MaxBy(one => (one.Value, -one.Key)).Key;
        return [new(pages), new(slice.ByUser().ToDictionary(edges => edges[0].User, Most))];
    }
}
