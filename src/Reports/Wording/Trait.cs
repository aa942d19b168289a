using System.Globalization;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;
using static System.FormattableString;

namespace MbiSbm.Reports;

/// <summary>Something that is common within a community and rarer in the others that it is compared with.</summary>
/// <param name="Side">The side whose nodes have it.</param>
/// <param name="Fact">The attribute that it is of; null for a feature or a category.</param>
/// <param name="Within">The share of the community's nodes that have it.</param>
/// <param name="Elsewhere">The share of the others.</param>
/// <param name="Claim">What those nodes do, as the end of a sentence.</param>
/// <param name="Name">What a community that has it may be called, if anything.</param>
internal sealed record Trait(Side Side, Fact? Fact, double Within, double Elsewhere, string Claim, string? Name)
{
    /// <summary>The share of a community that a range of an ordered attribute must hold.</summary>
    private const double RangeShare = 0.8;

    /// <summary>The lesser of the numbers of nodes within and elsewhere.</summary>
    public int Support { get; private init; }

    /// <summary>Whether a node has a value at all, where some have none.</summary>
    public bool IsOfSome { get; private init; }

    public double Contrast => Within - Elsewhere;

    public bool IsRareElsewhere => 3 * Elsewhere <= Within;

    /// <summary>Whether it is too strong for chance, even as the best of several.</summary>
    public bool IsSure => Contrast >= 0.2 && Contrast * Math.Sqrt(Support) >= 2;

    public string Sentence =>
        Invariant(
            $"{Within:0%} of its {Side.Name()}s{(IsOfSome ? $" with a known {Fact!.Value.Name()}" : "")} {Claim}, "
        )
        + Invariant($"against {Elsewhere:0%} elsewhere.");

    /// <summary>The best trait of each of some groups of nodes by one attribute, where there is one.</summary>
    public static Trait?[] Of(NodeFact fact, int[][] groups, Func<string, string> wikiName) =>
        fact.Numbers is { } numbers ? OfRanges(fact, numbers, groups) : OfValues(fact, groups, wikiName);

    /// <summary>The features and categories that at least a quarter of each group has, and few others do.</summary>
    public static Trait[][] OfFeatures(Side side, NodeSet nodes, int[][] groups)
    {
        KeyValuePair<string, int>[][] counts = Array.ConvertAll(
            groups,
            group => CommunityMarks.Holdings(nodes, group).CountBy(one => one.Feature).ToArray()
        );
        Dictionary<string, int> all = Totals(counts);
        int size = groups.Sum(group => group.Length);
        Trait[] Best(KeyValuePair<string, int>[] own, int members) =>
            [
                .. own.Where(
                    one =>
                        one.Value >= 3
                        && 4 * one.Value >= members
                        && !one.Key.StartsWith("hour ", StringComparison.Ordinal)
                )
                    .Select(one =>
                        Counted(
                            new(side, null, 0, 0, $"have \"{one.Key}\"", FeatureName(one.Key)),
                            (one.Value, members),
                            (all[one.Key], size)
                        )
                    )
                    .Where(trait => trait.IsRareElsewhere && trait.Support > 0)
                    .OrderByDescending(trait => trait.Contrast)
                    .Take(3),
            ];
        return [.. counts.Zip(groups, (own, group) => Best(own, group.Length))];
    }

    /// <summary>The shortest words say what language a title is in, and not what it is about.</summary>
    private static string? FeatureName(string feature) =>
        feature.Split(": ", 2) switch
        {
            ["word", string word] => word.Length <= 3 && System.Text.Ascii.IsValid(word) ? null : word,
            ["category", string category] => category,
            _ => feature.Any(char.IsLetter) ? feature : $"feature {feature}",
        };

    private static Dictionary<string, int> Totals(IEnumerable<KeyValuePair<string, int>[]> counts) =>
        counts.SelectMany(own => own).AggregateBy(one => one.Key, 0, (sum, one) => sum + one.Value).ToDictionary();

    private static Trait Counted(Trait trait, (int Have, int Of) within, (int Have, int Of) all) =>
        trait with
        {
            Within = (double)within.Have / within.Of,
            Elsewhere = (double)(all.Have - within.Have) / Math.Max(1, all.Of - within.Of),
            Support = Math.Min(within.Of, all.Of - within.Of),
        };

    /// <summary>The value that most have, or the two.</summary>
    private static Trait?[] OfValues(NodeFact fact, int[][] groups, Func<string, string> wikiName)
    {
        Share[][] shares = Array.ConvertAll(groups, group => Share.Of(group.Select(node => fact.Words[node])));
        Dictionary<string, int> all = Totals(
            shares.Select(own => Array.ConvertAll(own, share => KeyValuePair.Create(share.Value, share.Count)))
        );
        int known = all.Values.Sum();
        Trait? Best(Share[] own, int members)
        {
            int count = own.Sum(share => share.Count);
            Share[] top = own is [{ Part: < 0.6 }, { Part: >= 0.2 }, ..] ? own[..2] : [.. own.Take(1)];
            if (top.Sum(share => share.Part) <= 0.5)
            {
                return null;
            }

            string[] values = [.. top.Select(share => ValueName(fact.Fact, share.Value, wikiName))];
            string either = string.Join(" or ", values);
            string name = (top.Sum(share => share.Part) < 0.75 ? "mostly " : "") + string.Join(" and ", values);
            (string claim, string? called) = fact.Fact switch
            {
                Analysis.Fact.Wiki => ($"are on {either}", name),
                Analysis.Fact.Namespace => ($"are in {either}", name),
                Analysis.Fact.Country => ($"are in {either}", fact.Side == Side.Page ? name : $"edited from {name}"),
                Analysis.Fact.Kind => ($"are {either}", null),
                _ => ($"have the label {string.Join(" or ", top.Select(share => share.Value))}", name),
            };
            return Counted(
                new(
                    fact.Side,
                    fact.Fact,
                    0,
                    0,
                    claim,
                    2 * count >= members ? called : null
                )
                { IsOfSome = count < members },
                (top.Sum(share => share.Count), count),
                (top.Sum(share => all[share.Value]), known)
            );
        }

        return [.. shares.Zip(groups, (own, group) => Best(own, group.Length))];
    }

    private static string ValueName(Fact fact, string value, Func<string, string> wikiName) =>
        (fact, value) switch
        {
            (Analysis.Fact.Wiki, _) => wikiName(value),
            (Analysis.Fact.Namespace, _) => $"namespace {value}",
            (Analysis.Fact.Country, _) => Atlas.Name(value),
            (Analysis.Fact.Kind, _) => value == "ip" ? "addresses" : $"{value} accounts",
            _ => value.Any(char.IsLetter) ? value : $"label {value}",
        };

    /// <summary>
    /// Of the lowest, the highest and the middle four fifths of a group, the range that holds fewest others.
    /// </summary>
    private static Trait?[] OfRanges(NodeFact fact, double[] numbers, int[][] groups)
    {
        double[] Sorted(IEnumerable<int> nodes)
        {
            double[] values = [.. nodes.Select(node => numbers[node]).Where(double.IsFinite)];
            Array.Sort(values);
            return values;
        }
        double[] all = Sorted(groups.SelectMany(group => group));
        Trait? Best(double[] own)
        {
            double At(double share) => own[(int)Math.Round(share * (own.Length - 1))];
            Trait Between(double? low, double? high) =>
                Counted(
                    Worded(fact, low, high),
                    (Count(own, low, high), own.Length),
                    (Count(all, low, high), all.Length)
                );
            return own.Length == 0
                ? null
                : new[]
                {
                    Between(null, At(RangeShare)),
                    Between(At(1 - RangeShare), null),
                    Between(At((1 - RangeShare) / 2), At((1 + RangeShare) / 2)),
                }.Select((trait, at) =>
                    (trait, merit: trait.Contrast - (at == 2 ? 0.1 : 0))).MaxBy(one => one.merit).trait;
        }

        return [.. groups.Select(group => Best(Sorted(group)))];
    }

    /// <summary>The values are whole, so a search half a step off finds the end of a run of equal ones.</summary>
    private static int Count(double[] sorted, double? low, double? high) =>
        ~sorted.BinarySearch((high ?? double.MaxValue) + 0.5) - ~sorted.BinarySearch((low ?? double.MinValue) - 0.5);

    private static Trait Worded(NodeFact fact, double? low, double? high)
    {
        bool isPage = fact.Side == Side.Page;
        string Date(double? day) =>
            DateOnly.FromDayNumber((int)day!).ToString(isPage ? "yyyy-MM-dd" : "yyyy-MM", CultureInfo.InvariantCulture);
        string things = isPage ? "editors" : "pages";
        string began = isPage ? "were first edited" : "first edited";
        (string claim, string? name) = (fact.Fact, low, high) switch
        {
            (Analysis.Fact.Degree, null, 1) => ($"have a single {things[..^1]}", "little-edited pages"),
            (Analysis.Fact.Degree, null, _) => (Invariant($"have {high:N0} {things} or fewer"), "little-edited pages"),
            (Analysis.Fact.Degree, _, null) => (Invariant($"have {low:N0} {things} or more"), "much-edited pages"),
            (Analysis.Fact.Degree, _, _) => (Invariant($"have from {low:N0} to {high:N0} {things}"), null),
            (_, null, _) => ($"{began} by {Date(high)}", "older pages"),
            (_, _, null) => ($"{began} from {Date(low)} on", "newer pages"),
            _ => ($"{began} from {Date(low)} to {Date(high)}", $"pages begun around {Date((low + high) / 2)[..4]}"),
        };
        return new(fact.Side, fact.Fact, 0, 0, claim, isPage ? name : null);
    }
}
