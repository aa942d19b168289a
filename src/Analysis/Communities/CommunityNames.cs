using System.Globalization;

namespace MbiSbm.Analysis;

/// <summary>
/// Names each community by the first of its labels, countries, features and typical pages that says something. Where
/// two would have one name, each gets the next as well.
/// </summary>
public static class CommunityNames
{
    private const int LongestPart = 40;

    public static string[] Of(FittedNetwork fitted, Community[] communities)
    {
        string[][] traits = Array.ConvertAll(communities, community => Traits(fitted, community, communities));
        int[] used = [.. traits.Select(_ => 1)];
        string Name(int number) => string.Join(" · ", traits[number].Take(used[number]));
        int[] Clashing() =>
            [
                .. Enumerable
                    .Range(0, used.Length)
                    .GroupBy(Name)
                    .Where(same => same.Count() > 1)
                    .SelectMany(same => same)
                    .Where(number => used[number] < traits[number].Length),
            ];

        for (int[] clashing = Clashing(); clashing.Length > 0; clashing = Clashing())
        {
            foreach (int number in clashing)
            {
                used[number]++;
            }
        }

        return
        [
            .. communities.Select(one =>
                Name(one.Number) is { Length: > 0 } name ? name
                : one.IsEmpty ? "empty"
                : "users without pages"
            ),
        ];
    }

    private static string[] Traits(FittedNetwork fitted, Community community, Community[] all)
    {
        string? label = Leading(
            community.Labels,
            value => value.Any(char.IsLetter) ? Short(value) : $"label {Short(value)}"
        );
        string? countries =
            all.Length > 1 && all.All(other => Countries(other) == Countries(community)) ? null : Countries(community);
        string[] features =
            [.. fitted.Summary.Marks?[community.Number].Features.Take(3).Select(mark => Short(mark.Feature)) ?? []];
        string?[] traits =
        [
            countries,
            features.Length > 0 ? string.Join(", ", features) : null,
            community.Pages is [PageRole typical, ..] ? $"around {Short(fitted.Network.Pages[typical.Page].Id)}" : null,
        ];

        // A number or a code such as "nl" says little by itself.
        bool isPlain = community.Labels is [{ Value: { Length: > 3 } first }, ..] && first.Any(char.IsLetter);
        return label is null ? [.. traits.OfType<string>()]
            : isPlain || (countries is null && features.Length == 0) ? [label, .. traits.OfType<string>()]
            : [.. traits.OfType<string>().Select((trait, rank) => rank == 0 ? $"{trait} ({label})" : trait)];
    }

    private static string? Countries(Community community) =>
        Leading(community.Countries, Atlas.Name)
        ?? (
            community.Countries is [_, _, _, ..]
            && community.Countries[..3] is { } main
            && main.Sum(one => one.Part) > 1.0 / 3
                ? $"{string.Join(", ", main.Select(one => Atlas.Name(one.Value)))}…"
                : null
        );

    /// <summary>The one or two values that most members have, or null if they are too mixed for a name.</summary>
    private static string? Leading(Share[] shares, Func<string, string> name) =>
        shares switch
        {
            [{ Part: >= 0.75 } only, ..] => name(only.Value),
            [Share first, { Part: >= 0.2 } second, ..] when first.Part + second.Part >= 0.6 =>
                $"{name(first.Value)} and {name(second.Value)}",
            [{ Part: > 0.5 } most, ..] => $"mostly {name(most.Value)}",
            _ => null,
        };

    private static string Short(string text) =>
        new StringInfo(text) is { LengthInTextElements: > LongestPart } info
            ? $"{info.SubstringByTextElements(0, LongestPart - 1)}…"
            : text;
}
