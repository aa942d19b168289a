using System.Globalization;
using System.Text.RegularExpressions;
using MbiSbm.Analysis;
using MbiSbm.Graph;

namespace MbiSbm.Reports;

/// <summary>
/// Names communities by what is common within each and rare in the others beside it. Labels, wikis, places and features
/// come first. Where those do not tell a community from the rest, its most typical page is added.
/// </summary>
internal static partial class CommunityNames
{
    private const int LongestPart = 40;

    /// <param name="traits">Those of each of some communities that divide one.</param>
    /// <param name="typical">The titles of each one's most typical pages.</param>
    public static string[] Of(List<Trait>[] traits, string[][] typical)
    {
        if (traits.Length == 1)
        {
            return ["all pages"];
        }

        string?[] words = SharedWords(typical);
        string[][] parts = [.. traits.Select((own, at) => Parts(own, typical[at].FirstOrDefault(), words[at]))];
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

    /// <summary>For each community, a word that a third of its titles have and the others' seldom do.</summary>
    private static string?[] SharedWords(string[][] titles)
    {
        Dictionary<string, int>[] counts = Array.ConvertAll(titles, own =>
            own.SelectMany(title => Word().Matches(title).Select(word => word.Value).Distinct())
                .CountBy(word => word)
                .ToDictionary()
        );
        ILookup<string, int> all = counts.SelectMany(own => own).ToLookup(word => word.Key, word => word.Value);
        string? Best(Dictionary<string, int> own, string[] pages) =>
            own.Where(word => word.Value >= Math.Max(3, pages.Length / 3.0) && 2 * word.Value > all[word.Key].Sum())
                .OrderByDescending(word => (double)word.Value * word.Value / all[word.Key].Sum())
                .FirstOrDefault()
                .Key;
        return [.. counts.Zip(titles, Best)];
    }

    [GeneratedRegex(@"\p{L}[\p{L}\p{M}]{2,}")]
    private static partial Regex Word();

    /// <summary>The first is a name by itself, and the others may follow it.</summary>
    private static string[] Parts(List<Trait> traits, string? typical, string? word)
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
            : word is not null ? $"“{Short(word)}”, like {Short(typical)}"
            : habit is null ? $"around {Short(typical)}"
            : $"{habit.Name}, like {Short(typical)}",
        ];
        string[] rest = [.. own.OfType<string>()];
        return origin is null ? rest
            : origin.IsRareElsewhere ? [Short(origin.Name!), .. rest]
            : origin is { Within: >= 0.75 } ? [$"{Short(origin.Name!)} · {rest[0]}", .. rest[1..]]
            : rest;
    }

    /// <summary>Paths differ at their ends.</summary>
    private static string Short(string text) =>
        new StringInfo(text) is { LengthInTextElements: > LongestPart } info
            ? text.Contains('/', StringComparison.Ordinal)
                ? $"…{info.SubstringByTextElements(info.LengthInTextElements - LongestPart + 1)}"
                : $"{info.SubstringByTextElements(0, LongestPart - 1)}…"
            : text;
}
