using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>What a community's members have in common.</summary>
/// <param name="Branch">Its name and its members.</param>
/// <param name="Labels">Its members' labels.</param>
/// <param name="Countries">The codes of its users' countries, or of its pages' if no user has one.</param>
/// <param name="Centre">The mean of its members' places, in the square of 5° that has most of them.</param>
public sealed record Community(Branch Branch, Share[] Labels, Share[] Countries, GeoPoint? Centre)
{
    public int Number => Branch.Number;

    /// <summary>How often its nodes stay with it in the refits, on average; null without refits.</summary>
    public double? Stability { get; init; }

    public static Community[] Of(FittedNetwork fitted, CommunityTree tree)
    {
        Network network = fitted.Network;
        double?[] stabilities = fitted.MeanStabilities();
        Community Describe(Branch branch)
        {
            IEnumerable<Node> pages =
                branch.Pages.Select(page => page.Node).Order().Select(page => network.Pages[page]);
            IEnumerable<Node> users =
                branch.Users.Select(user => user.Node).Order().Select(user => network.Users[user]);
            return new(
                branch,
                Share.Of(pages.Concat(users).Select(node => node.Label)),
                Atlas.CountriesOf(users) is [_, ..] known ? known : Atlas.CountriesOf(pages),
                Densest(pages.Concat(users).Select(node => node.Location).OfType<GeoPoint>())
            )
            {
                Stability = stabilities[branch.Number],
            };
        }

        return Array.ConvertAll(tree.Top, Describe);
    }

    private static GeoPoint? Densest(IEnumerable<GeoPoint> places) =>
        places
            .GroupBy(place => (Math.Floor(place.Latitude / 5), Math.Floor(Atlas.East(place) / 5)))
            .MaxBy(square => square.Count())
            is { } most
            ? new(most.Average(place => place.Latitude), most.Average(Atlas.East))
            : null;
}

/// <summary>A value, how many have it, and their part of all that have one.</summary>
public sealed record Share(string Value, int Count, double Part)
{
    /// <summary>The most common first.</summary>
    public static Share[] Of(IEnumerable<string?> values)
    {
        KeyValuePair<string, int>[] counts = [.. values.OfType<string>().CountBy(value => value)];
        double total = counts.Sum(count => count.Value);
        return
        [
            .. counts
                .OrderByDescending(count => count.Value)
                .ThenBy(count => count.Key, StringComparer.Ordinal)
                .Select(count => new Share(count.Key, count.Value, count.Value / total)),
        ];
    }
}
