using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>Whom and what a recipe leaves out.</summary>
/// <param name="Editors">Accounts, addresses and ranges.</param>
/// <param name="Pages">Titles, with * for any text, and optionally their wiki and a colon in front.</param>
public sealed record Exclusions(IReadOnlyList<string> Editors, IReadOnlyList<string> Pages);

/// <summary>
/// The store's rows for a recipe's exclusions. A page whose title names an excluded editor is among them.
/// </summary>
internal sealed class ExcludedRows
{
    private readonly List<int>[] _editors;
    private readonly bool[] _patternIsUsed;

    public ExcludedRows(Store store, Exclusions exclusions, IEnumerable<SourceScope> sources)
    {
        _editors = EditorSearch.Rows(store, exclusions.Editors);
        _patternIsUsed = new bool[exclusions.Pages.Count];
        (string Key, int? Length)[] keys = [.. exclusions.Editors.Select(EditorSet.KeyOf)];
        EditorSet editors = new(
            keys.Length == 0 ? null : [.. keys.Select(key => key.Length).OfType<int>().Distinct()],
            keys.Select(key => key.Key).ToHashSet().Contains
        );
        string[] patterns =
        [
            .. exclusions.Pages.Select(pattern =>
                Titles.Spaced(Uri.UnescapeDataString(Titles.FromUrl(pattern) ?? pattern))
            ),
        ];
        ILookup<string, int> exact = patterns.Index().ToLookup(one => Capitalised(one.Item), one => one.Index);
        (int Index, Regex Pattern)[] starred =
        [
            .. patterns.Index().Where(one => one.Item.Contains('*')).Select(one => (one.Index, Starred(one.Item))),
        ];
        SortedSet<int> pages = [];
        foreach (SourceScope source in keys.Length + patterns.Length == 0 ? [] : sources)
        {
            foreach (PageName name in PageNames.Of(store, [.. source.Feeds.Select(store.NeededFeed)]))
            {
                string[] forms = [Capitalised(name.Title), Capitalised($"{source.Wiki}:{name.Title}")];
                int[] matches =
                [
                    .. forms.SelectMany(form => exact[form]),
                    .. starred.Where(one => forms.Any(one.Pattern.IsMatch)).Select(one => one.Index),
                ];
                foreach (int pattern in matches)
                {
                    _patternIsUsed[pattern] = true;
                }

                if (matches.Length > 0 || editors.AreNamedIn(name.Title, name.Namespace))
                {
                    pages.Add(name.Row);
                }
            }
        }

        Pages = [.. pages];
    }

    public int[] Editors => [.. _editors.SelectMany(rows => rows).Distinct().Order()];

    public int[] Pages { get; }

    /// <summary>
    /// An entry that is misspelt excludes nobody. It is named by its place, since it may be a person's name.
    /// </summary>
    public IEnumerable<string> Warnings(DatasetSummary dataset)
    {
        static IEnumerable<string> Unused(string key, IEnumerable<bool> used, string what) =>
            used.Index().Where(entry => !entry.Item).Select(entry => entry.Index + 1).ToArray()
                is { Length: > 0 } places
                ? [$"Of `{key}`, these entries match no {what}: number {string.Join(", ", places.Take(20))}."]
                : [];

        return Unused("exclude_editors", _editors.Select(rows => rows.Any(dataset.Excluded.Contains)), "edit")
            .Concat(Unused("exclude_pages", _patternIsUsed, "page"));
    }

    private static string Capitalised(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    private static Regex Starred(string pattern) =>
        new(
            $@"\A{string.Join(".*", Capitalised(pattern).Split('*').Select(Regex.Escape))}\z",
            RegexOptions.NonBacktracking
        );
}
