using System.Runtime.CompilerServices;

namespace MbiSbm.Graph;

/// <summary>
/// Streams of edges come in blocks, each of which holds until the next. A tight loop over a block can wait for many
/// nodes' memory at once, which makes it several times as fast as a call for each edge.
/// </summary>
internal static class EdgeBlocks
{
    private const int Length = 1 << 12;

    public static IEnumerable<ArraySegment<Edge>> InBlocks(this IEnumerable<Edge> edges)
    {
        Edge[] block = new Edge[Length];
        int count = 0;
        foreach (Edge edge in edges)
        {
            block[count++] = edge;
            if (count == Length)
            {
                yield return block;
                count = 0;
            }
        }

        yield return new(block, 0, count);
    }

    /// <summary>The edges whose ends both have a new position, with those.</summary>
    public static IEnumerable<ArraySegment<Edge>> Among(
        this IEnumerable<ArraySegment<Edge>> blocks,
        int[] pages,
        int[] users
    )
    {
        Edge[] kept = [];
        foreach (ArraySegment<Edge> block in blocks)
        {
            kept = block.Count <= kept.Length ? kept : new Edge[block.Count];
            yield return new(kept, 0, Renumber(block, kept, pages, users));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Renumber(ReadOnlySpan<Edge> block, Span<Edge> kept, int[] pages, int[] users)
    {
        int count = 0;
        foreach (Edge edge in block)
        {
            int page = pages[edge.Page];
            int user = users[edge.User];
            kept[count] = new(page, user, edge.Weight);
            count += (page | user) >= 0 ? 1 : 0;
        }

        return count;
    }
}
