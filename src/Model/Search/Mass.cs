namespace MbiSbm.Model;

/// <summary>The size and the edges of a set of nodes.</summary>
/// <param name="PageEnds">The edges whose page is in the set.</param>
/// <param name="UserEnds">Those whose user is in the set.</param>
/// <param name="Inner">Those with both ends in the set.</param>
/// <param name="Nodes">The pages and users in the set.</param>
internal readonly record struct Mass(int PageEnds, int UserEnds, int Inner, int Nodes)
{
    public double Volume => (double)PageEnds + UserEnds;

    /// <summary>With another set, which shares some edges with this one.</summary>
    public Mass With(Mass other, int shared) =>
        new(PageEnds + other.PageEnds, UserEnds + other.UserEnds, Inner + other.Inner + shared, Nodes + other.Nodes);

    /// <summary>Without a part, which shares some edges with the rest.</summary>
    public Mass Without(Mass part, int shared) =>
        new(PageEnds - part.PageEnds, UserEnds - part.UserEnds, Inner - part.Inner - shared, Nodes - part.Nodes);
}
