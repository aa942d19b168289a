using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>What a community's members have in common.</summary>
/// <param name="Number">The community, from 0.</param>
/// <param name="Pages">Its pages, most typical first.</param>
/// <param name="Users">How many users it has.</param>
/// <param name="Labels">Its members' labels.</param>
/// <param name="Countries">The codes of its users' countries, or of its pages' if no user has one.</param>
/// <param name="Centre">The mean of its members' places, in the square of 5° that has most of them.</param>
public sealed record Community(
    int Number,
    PageRole[] Pages,
    int Users,
    Share[] Labels,
    Share[] Countries,
    GeoPoint? Centre
)
{
    /// <summary>How often its nodes stay with it in the refits, on average; null without refits.</summary>
    public double? Stability { get; init; }

    public bool IsEmpty => Pages.Length + Users == 0;

    public static Community[] Of(FittedNetwork fitted)
    {
        Network network = fitted.Network;
        ILookup<int, PageRole> roles = PageRole.Of(fitted).ToLookup(role => fitted.Community(Side.Page, role.Page));
        ILookup<int, int> members = fitted.Members(Side.User);
        double?[] stabilities = fitted.MeanStabilities();
        Community Describe(int number)
        {
            IEnumerable<Node> pages = roles[number].Select(role => network.Pages[role.Page]);
            IEnumerable<Node> users = members[number].Select(user => network.Users[user]);
            return new(
                number,
                [.. roles[number].OrderByDescending(role => role.Typicality)],
                members[number].Count(),
                Share.Of(pages.Concat(users).Select(node => node.Label)),
                Atlas.CountriesOf(users) is [_, ..] known ? known : Atlas.CountriesOf(pages),
                Densest(pages.Concat(users).Select(node => node.Location).OfType<GeoPoint>())
            )
            {
                Stability = stabilities[number],
            };
        }

        return [.. Enumerable.Range(0, fitted.K).Select(Describe)];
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
