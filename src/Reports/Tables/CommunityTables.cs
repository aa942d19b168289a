using MbiSbm.Analysis;
using MbiSbm.Graph;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>The tables whose first column is a community. They name pages, and never users.</summary>
internal static class CommunityTables
{
    private const int Listed = 10;

    /// <summary>The first few names lead to their panels.</summary>
    public static ResultTable Names(Community[] communities, string[] names, int linked) =>
        new ResultTable(
            "names",
            "A name tells what most members share: a label, a country or features; or else a typical page. Stability "
                + "is how often they stay when the edges are resampled.",
            ["Community", "Name", "Pages", "Users", "Stability"],
            [
                .. communities
                    .Where(one => !one.IsEmpty)
                    .Select(one =>
                        (Cell[])
                            [
                                Cell.OfCommunity(one.Number),
                                new(names[one.Number])
                                {
                                    Links =
                                    [
                                        new(
                                            names[one.Number],
                                            one.Number < linked ? $"#community-{one.Number + 1}" : null
                                        ),
                                    ],
                                },
                                one.Pages.Length,
                                one.Users,
                                Cell.Of(one.Stability, "0.00"),
                            ]
                    ),
            ]
        ).WithoutEmptyColumns();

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
                            one.Pages.Length,
                            one.Users,
                            Shares(one.Labels),
                            Shares(one.Countries),
                            one.Centre is { } place ? Degrees(place) : "",
                            Busiest(fitted.Network, one.Pages.Select(role => role.Page).Order(), 5),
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
                from role in community.Pages.Where(role => role.Within > 0).Take(Listed)
                select (Cell[])
                    [
                        Cell.OfCommunity(community.Number),
                        Cell.OfPages([fitted.Network.Pages[role.Page]]),
                        role.Users,
                        Cell.Of((double)role.Within / role.Users, "0%"),
                    ],
            ]
        );

    public static ResultTable Bridges(FittedNetwork fitted, Community[] communities) =>
        new(
            "bridges",
            "Bridges: the pages with many users both from here and from another community.",
            ["Community", "Page", "Users", "Other", "From there"],
            [
                .. from community in communities
                from role in community
                    .Pages.Where(role => role is { Within: > 0, InOther: > 0 })
                    .OrderByDescending(role => role.Bridging)
                    .Take(Listed)
                select (Cell[])
                    [
                        Cell.OfCommunity(community.Number),
                        Cell.OfPages([fitted.Network.Pages[role.Page]]),
                        role.Users,
                        Cell.OfCommunity(role.Other),
                        Cell.Of((double)role.InOther / role.Users, "0%"),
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
    public static ResultTable Subcommunities(FittedNetwork fitted)
    {
        ILookup<int, int>[] members = Array.ConvertAll(
            fitted.Subcommunities,
            side => Enumerable.Range(0, side.Length).ToLookup(node => side[node])
        );
        int Above(int part) =>
            members[0].Contains(part)
                ? fitted.Community(Side.Page, members[0][part].First())
                : fitted.Community(Side.User, members[1][part].First());
        Cell[] Row(int community, int part) =>
            [
                Cell.OfCommunity(community),
                part + 1,
                members[0][part].Count(),
                members[1][part].Count(),
                Shares(Atlas.CountriesOf(members[1][part].Select(user => fitted.Network.Users[user]))),
                Busiest(fitted.Network, members[0][part], 3),
            ];
        return new ResultTable(
            "subcommunities",
            "The sub-communities that the evidence supports.",
            ["Community", "Sub-community", "Pages", "Users", "Countries", "Top pages"],
            [
                .. from part in members.SelectMany(side => side.Select(nodes => nodes.Key)).Distinct().Order()
                group part by Above(part) into parts
                where parts.Count() > 1
                from part in parts
                select Row(parts.Key, part),
            ]
        ).WithoutEmptyColumns();
    }

    private static Cell Busiest(Network network, IEnumerable<int> pages, int count) =>
        Cell.OfPages([
            .. pages
                .OrderByDescending(page => network.Degree(Side.Page, page))
                .Take(count)
                .Select(page => network.Pages[page]),
        ]);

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
