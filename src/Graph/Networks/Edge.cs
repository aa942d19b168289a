namespace MbiSbm.Graph;

/// <summary>An edge between a page and a user.</summary>
/// <param name="Page">The page's position in <see cref="Network.Pages"/>.</param>
/// <param name="User">The user's position in <see cref="Network.Users"/>.</param>
/// <param name="Weight">A positive number, usually the count of edits.</param>
public readonly record struct Edge(int Page, int User, double Weight = 1);
