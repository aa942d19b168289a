using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis.Tests;

public sealed class CommunityTests : IDisposable
{
    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(52.37, 4.90, "Netherlands")]
    [InlineData(-33.87, 151.21, "Australia")]
    [InlineData(-29.5, 28.2, "Lesotho")]
    [InlineData(67.0, -177.0, "Russia")]
    [InlineData(40.71, 286.0, "United States")]
    [InlineData(-38.0, 160.0, null)]
    public void A_place_is_in_its_country(double north, double east, string? name) =>
        Assert.Equal(
            name,
            Atlas
                .CountriesOf([new("a") { Location = new(north, east) }])
                .Select(one => Atlas.Name(one.Value))
                .SingleOrDefault()
        );

    [Fact]
    public void Communities_are_named_by_labels_then_countries_then_pages_and_lie_where_their_members_do()
    {
        var fitted = _files.Fitted(
            "page,user\na,1\na,2\nb,3\nc,4\nd,5\n",
            users: "id,label,lat,lon\n1,,-33.9,151.2\n2,,-36.8,174.7\n3,Chess,48.9,2.3\n4,Chess,35.7,139.7\n5,,,\n",
            [
                [0, 1, 2, 3],
                [0, 0, 1, 2, 3],
            ]
        );
        CommunityTree tree = new(fitted.Network, fitted.Facts, fitted.Levels, fitted.K);
        var communities = Community.Of(fitted, tree);

        Assert.Equal(
            ["edited from Australia and New Zealand", "edited from France", "edited from Japan", "around d"],
            tree.Top.Select(one => one.Name)
        );
        Assert.Equal(new GeoPoint(-33.9, 151.2).Longitude, communities[0].Centre!.Value.Longitude, 6);
    }

    [Fact]
    public void Neighbours_are_those_that_counting_every_pair_gives()
    {
        var network = Simulation.Draw(
            new()
            {
                Pages = 60,
                Users = 90,
                K = 2,
                AverageDegree = 6,
            }
        );
        int[] pages = [.. Enumerable.Range(0, 50).Reverse()];
        int[] Users(int position) => network.Links(Side.Page).Of(pages[position]).ToArray();

        Assert.Equal(
            pages.Select(
                (_, page) =>
                    pages
                        .Select((_, other) => (other, shared: Users(page).Intersect(Users(other)).Count()))
                        .Where(one => one.other != page && one.shared > 0)
                        .OrderByDescending(one => one.shared)
                        .Take(5)
                        .ToArray()
            ),
            Neighbours.Of(network, pages).Lists
        );
    }
}
