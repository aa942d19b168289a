using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis.Tests;

public sealed class CommunityTests
{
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
