using System.Globalization;
using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>
/// Names communities by what is common within each and rare in the others beside it. Labels, wikis, places and features
/// come first. Where those do not tell a community from the rest, its most typical page is added.
/// </summary>
internal static class CommunityNames
{
    private const int LongestPart = 40;

    /// <param name="traits">Those of each of some communities that divide one.</param>
    /// <param name="typical">The title of each one's most typical page; null if it has no pages.</param>
    public static string[] Of(List<Trait>[] traits, string?[] typical)
    {
        if (traits.Length == 1)
        {
            return ["all pages"];
        }

        string[][] parts = [.. traits.Zip(typical, Parts)];
        int[] used = [.. parts.Select(_ => 1)];
        string Name(int number) => string.Join(" · ", parts[number].Take(used[number]));
        int[] Clashing() =>
            [
                .. Enumerable
                    .Range(0, used.Length)
                    .GroupBy(Name)
                    .Where(same => same.Count() > 1)
                    .SelectMany(same => same)
                    .Where(number => used[number] < parts[number].Length),
            ];
        for (int[] clashing = Clashing(); clashing.Length > 0; clashing = Clashing())
        {
            foreach (int number in clashing)
            {
                used[number]++;
            }
        }

        return [.. Enumerable.Range(0, used.Length).Select(Name)];
    }

    /// <summary>The first is a name by itself, and the others may follow it.</summary>
    private static string[] Parts(List<Trait> traits, string? typical)
    {
        Trait[] named = [.. traits.Where(trait => trait is { Name: not null, Contrast: > 0, Support: > 0 })];
        Trait? Of(Fact fact, Side side = Side.Page) =>
            named.FirstOrDefault(one => (one.Fact, one.Side) == (fact, side));

        // A label such as "nl" says less than its wiki's name.
        Trait? origin =
            Of(Fact.Label) is { Name: [_, _, _, _, ..] name } label && name is not [.., ' ', _, _] ? label : null;
        origin ??= Of(Fact.Wiki) ?? Of(Fact.Label) ?? Of(Fact.Label, Side.User);
        Trait?[] places = [Of(Fact.Country), Of(Fact.Namespace), Of(Fact.Country, Side.User)];
        string[] features =
            [.. named.Where(one => one is { Fact: null, Side: Side.Page }).Select(one => Short(one.Name!))];
        Trait? habit = named
            .Where(one => one is { Fact: Fact.Degree or Fact.FirstEdit, IsSure: true, IsRareElsewhere: true })
            .MaxBy(one => one.Contrast);
        string?[] own =
        [
            features.Length > 0 ? string.Join(", ", features) : null,
            places.FirstOrDefault(place => place is { IsRareElsewhere: true, Within: >= 0.75 })?.Name,
            typical is null ? "users without pages"
            : habit is null ? $"around {Short(typical)}"
            : $"{habit.Name}, like {Short(typical)}",
        ];
        string[] rest = [.. own.OfType<string>()];
        return origin is null ? rest
            : origin.IsRareElsewhere ? [Short(origin.Name!), .. rest]
            : origin is { Within: >= 0.75 } ? [$"{Short(origin.Name!)} · {rest[0]}", .. rest[1..]]
            : rest;
    }

    private static string Short(string text) =>
        new StringInfo(text) is { LengthInTextElements: > LongestPart } info
            ? $"{info.SubstringByTextElements(0, LongestPart - 1)}…"
            : text;
}
