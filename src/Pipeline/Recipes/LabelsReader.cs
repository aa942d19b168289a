using MbiSbm.Input;

namespace MbiSbm.Pipeline;

/// <summary>Reads [labels] into the label of each country that is under consideration.</summary>
internal static class LabelsReader
{
    public const string Credit = "Countries' languages: derived from Unicode CLDR, under the Unicode License v3.";

    private static readonly Lazy<Dictionary<string, string>> Languages = new(() =>
        BuiltIn
            .Lines(typeof(LabelsReader), "languages.txt")
            .Select(line => line.Split(' '))
            .SelectMany(words => words[1..].Select(country => (country, words[0])))
            .ToDictionary()
    );

    /// <param name="table">The table.</param>
    /// <param name="pageLabels">The sources' labels. Where there are any, `by` considers only their countries.</param>
    public static SortedDictionary<string, string> Read(RecipeTable table, string[] pageLabels)
    {
        SortedDictionary<string, string> labels = new(StringComparer.Ordinal);
        string[] listed = [.. table.Keys.Where(key => key != "by")];
        foreach (
            (string label, string text) in listed.SelectMany(label => table.Texts(label)!.Select(text => (label, text)))
        )
        {
            string country = Country(table, label, text);
            labels[country] =
                labels.GetValueOrDefault(country, label) == label
                    ? label
                    : throw table.Error(label, $"lists {country}, which `{labels[country]}` has already.");
        }

        foreach ((string country, string derived) in Derived(table))
        {
            string? label =
                pageLabels.Length == 0
                    ? derived
                    : pageLabels.FirstOrDefault(page => page.Equals(derived, StringComparison.OrdinalIgnoreCase));
            if (label is not null && !listed.Contains(label, StringComparer.OrdinalIgnoreCase))
            {
                labels.TryAdd(country, label);
            }
        }

        return labels.Count > 0
            ? labels
            : throw table.Error(
                "by",
                table.Has("by")
                    ? $"gives no country one of the sources' labels ({string.Join(", ", pageLabels)}). "
                        + "List each label's countries."
                    : "or a list of each label's countries is needed in [labels]."
            );
    }

    public static string Country(RecipeTable table, string key, string text) =>
        text.ToUpperInvariant() switch
        {
            "UK" => throw table.Error(key, "lists UK, whose code is GB."),
            [>= 'A' and <= 'Z', >= 'A' and <= 'Z'] code => code,
            _ => throw table.Error(key, $"needs two-letter country codes such as \"NL\", not {Table.Quote(text)}."),
        };

    private static Dictionary<string, string> Derived(RecipeTable table) =>
        table.Text("by")?.ToLowerInvariant() switch
        {
            null => [],
            "language" => Languages.Value,
            "country" => Languages.Value.ToDictionary(country => country.Key, country => country.Key),
            _ => throw table.Error("by", "must be \"language\" or \"country\"."),
        };
}
