using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>Where a page's users are: in its own community, or in another that it leads to.</summary>
/// <param name="Page">The page's position.</param>
/// <param name="Users">How many users it has.</param>
/// <param name="Within">Those of its own community.</param>
/// <param name="Other">The other community that has most of them, if any has one.</param>
/// <param name="InOther">Those of that community.</param>
public readonly record struct PageRole(int Page, int Users, int Within, int Other, int InOther)
{
    /// <summary>The share of its users that are surely of its community. Few users make little sure.</summary>
    public double Typicality => LeastShare(Within);

    /// <summary>The same for the lesser of its two communities.</summary>
    public double Bridging => LeastShare(Math.Min(Within, InOther));

    /// <summary>By page.</summary>
    public static PageRole[] Of(FittedNetwork fitted)
    {
        Adjacency links = fitted.Network.Links(Side.Page);
        int[] counts = new int[fitted.K];
        PageRole[] roles = new PageRole[links.Count];
        for (int page = 0; page < roles.Length; page++)
        {
            Array.Clear(counts);
            int own = fitted.Community(Side.Page, page);
            int other = -1;
            foreach (int user in links.Of(page))
            {
                int community = fitted.Community(Side.User, user);
                counts[community]++;
                other = community != own && (other < 0 || counts[community] > counts[other]) ? community : other;
            }

            roles[page] = new(page, links.Of(page).Length, counts[own], other, other < 0 ? 0 : counts[other]);
        }

        return roles;
    }

    /// <summary>Wilson's lower bound at two standard deviations: (c + 2 − 2√(c(n − c)/n + 1)) / (n + 4).</summary>
    private double LeastShare(double count) =>
        Users == 0 ? 0 : (count + 2 - (2 * Math.Sqrt((count * (Users - count) / Users) + 1))) / (Users + 4);
}
