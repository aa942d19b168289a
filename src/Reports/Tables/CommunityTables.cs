using MbiSbm.Analysis;
using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The tables whose first column is a community. They name pages, and never users.</summary>
internal static class CommunityTables
{
    private const int Listed = 10;

    /// <summary>With more communities, each gets one sentence on the first screen.</summary>
    private const int Told = 10;

    /// <summary>The first few names lead to their panels.</summary>
    public static ResultTable Names(Community[] communities, int linked) =>
        new ResultTable(
            "names",
            "A name tells what is common within a community and rare outside, or else gives its most typical page. "
                + "Stability is how often its pages and users stay when the edges are resampled.",
            ["Community", "Name", "Pages", "Users", "Stability", "What sets it apart"],
            [
                .. communities
                    .Where(one => !one.Branch.IsEmpty)
                    .Select(one =>
                        (Cell[])
                            [
                                Cell.OfCommunity(one.Number),
                                new(one.Branch.Name)
                            {
                                Links =
                                    [new(one.Branch.Name, one.Number < linked ? $"#community-{one.Number + 1}" : null)],
                            },
                                one.Branch.Pages.Length,
                            one.Branch.Users.Length,
                            Cell.Of(one.Stability, "0.00"),
                            communities.Length > Told ? FirstSentence(one.Branch.Description) : one.Branch.Description,
                            ]
                    ),
            ]
        ).WithoutEmptyColumns();

    private static string FirstSentence(string text) =>
        text.IndexOf(". ", StringComparison.Ordinal) is > 0 and int end ? text[..(end + 1)] : text;

    public static ResultTable All(FittedNetwork fitted, Community[] communities) =>
        new ResultTable(
            "communities",
            "The communities side by side, with their busiest pages."
                + (
                    communities.Any(one => one.Centre is not null)
                        ? " The centre is where the members are densest."
                        : ""
                ),
            ["Community", "Pages", "Users", "Labels", "Countries", "Centre", "Top pages", "Stability"],
            [
                .. communities.Select(one =>
                    (Cell[])
                        [
                            Cell.OfCommunity(one.Number),
                            one.Branch.Pages.Length,
                            one.Branch.Users.Length,
                            Shares(one.Labels),
                            Shares(one.Countries),
                            one.Centre is { } place ? Degrees(place) : "",
                            Busiest(fitted.Network, one.Branch, 5),
                            Cell.Of(one.Stability, "0.00"),
                        ]
                ),
            ]
        ).WithoutEmptyColumns();

    public static ResultTable Typical(FittedNetwork fitted, Community[] communities) =>
        new(
            "typical_pages",
            "The most typical pages: those whose users are most surely of this community.",
            ["Community", "Page", "Users", "From here"],
            [
                .. from community in communities
                from role in community.Branch.Pages.Where(role => role.Within > 0).Take(Listed)
                select (Cell[])
                    [
                        Cell.OfCommunity(community.Number),
                        Cell.OfPages([fitted.Network.Pages[role.Node]]),
                        role.Degree,
                        Cell.Of((double)role.Within / role.Degree, "0%"),
                    ],
            ]
        );

    public static ResultTable Bridges(FittedNetwork fitted, Community[] communities) =>
        new(
            "bridges",
            $"Bridges: the pages with many users, and at least {NodeRole.LeastSupport}, both from here and from "
                + "another community.",
            ["Community", "Page", "Users", "Other", "From there"],
            [
                .. from community in communities
                from role in community
                    .Branch.Pages.Where(role => role.IsBridge)
                    .OrderByDescending(role => role.Bridging)
                    .Take(Listed)
                select (Cell[])
                    [
                        Cell.OfCommunity(community.Number),
                        Cell.OfPages([fitted.Network.Pages[role.Node]]),
                        role.Degree,
                        Cell.OfCommunity(role.Other),
                        Cell.Of((double)role.InOther / role.Degree, "0%"),
                    ],
            ]
        );

    public static ResultTable Countries(Community[] communities) =>
        new(
            "countries",
            "The main countries of its users, or of its pages if no user has one. From coordinates alone, a place "
                + "near a border may fall on the wrong side.",
            ["Community", "Country", "Members", "Share"],
            [
                .. from community in communities
                from country in community.Countries.Take(Listed)
                select (Cell[])
                    [
                        Cell.OfCommunity(community.Number),
                        Atlas.Name(country.Value),
                        country.Count,
                        Cell.Of(country.Part, "0.0%"),
                    ],
            ]
        );

    /// <summary>Those of the communities that divide.</summary>
    public static ResultTable Subcommunities(Network network, Community[] communities) =>
        new ResultTable(
            "subcommunities",
            "The sub-communities that the evidence supports.",
            ["Community", "Sub-community", "Name", "Pages", "Users", "Countries", "Top pages"],
            [
                .. from community in communities
                from part in community.Branch.Children
                select (Cell[])
                    [
                        Cell.OfCommunity(community.Number),
                        part.Number + 1,
                        part.Name,
                        part.Pages.Length,
                        part.Users.Length,
                        Shares(Atlas.CountriesOf(part.Users.Select(user => network.Users[user.Node]))),
                        Busiest(network, part, 3),
                    ],
            ]
        ).WithoutEmptyColumns();

    private static Cell Busiest(Network network, Branch community, int count) =>
        Cell.OfPages(
            community.Pages.OrderBy(page => (-page.Degree, page.Node))
                .Take(count)
                .Select(page => network.Pages[page.Node])
        );

    /// <summary>The three most common values, each with its share.</summary>
    private static string Shares(Share[] shares) =>
        string.Join(
            ", ",
            shares
                .Take(3)
                .Where((share, rank) => rank == 0 || share.Part >= 0.01)
                .Select(share => Invariant($"{share.Value}\u00A0{share.Part:0%}"))
        );

    private static string Degrees(GeoPoint place) =>
        Invariant($"{Math.Abs(place.Latitude):0}°{(place.Latitude < 0 ? 'S' : 'N')}\u00A0")
        + Invariant($"{Math.Abs(place.Longitude):0}°{(place.Longitude < 0 ? 'W' : 'E')}");
}
