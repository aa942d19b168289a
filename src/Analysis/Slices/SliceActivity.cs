using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>The work on the pages of one of the whole window's communities, in one slice.</summary>
/// <param name="Community">The community, from 0.</param>
/// <param name="Edits">The edits of its pages.</param>
/// <param name="Pages">Those of its pages that were edited.</param>
/// <param name="Users">The users who edited them.</param>
public sealed record SliceActivity(int Community, long Edits, long Pages, long Users)
{
    /// <summary>That of every community, in order.</summary>
    public static IEnumerable<SliceActivity> Of(FittedNetwork fitted, Slice slice)
    {
        ILookup<int, Edge> edges = slice.Edges.ToLookup(edge => fitted.Community(Side.Page, edge.Page));
        return Enumerable.Range(0, fitted.K).Select(community => new SliceActivity(
            community,
            (long)edges[community].Sum(edge => edge.Weight),
            edges[community].DistinctBy(edge => edge.Page).Count(),
            edges[community].DistinctBy(edge => edge.User).Count()
        ));
    }
}
