namespace MbiSbm.Model;

/// <summary>The edges of a set of nodes.</summary>
/// <param name="Pages">Those whose page is in the set.</param>
/// <param name="Users">Those whose user is in the set.</param>
/// <param name="Inner">Those with both ends in the set.</param>
internal readonly record struct Mass(double Pages, double Users, double Inner)
{
    public double Volume => Pages + Users;

    public static Mass operator +(Mass a, Mass b) => new(a.Pages + b.Pages, a.Users + b.Users, a.Inner + b.Inner);

    /// <summary>With another set, which shares some edges with this one.</summary>
    public Mass With(Mass other, double shared) =>
        new(Pages + other.Pages, Users + other.Users, Inner + other.Inner + shared);

    /// <summary>Without a part, which shares some edges with the rest.</summary>
    public Mass Without(Mass part, double shared) =>
        new(Pages - part.Pages, Users - part.Users, Inner - part.Inner - shared);
}
