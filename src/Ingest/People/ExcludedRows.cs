namespace MbiSbm.Ingest;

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
        ExcludedTitles titles = new(exclusions);
        SortedSet<int> pages = [];
        foreach (SourceScope source in exclusions is { Editors: [], Pages: [] } ? [] : sources)
        {
            foreach (PageName name in PageNames.Of(store, [.. source.Feeds.Select(store.NeededFeed)]))
            {
                int[] matches = titles.Patterns(source.Wiki, name.Title);
                foreach (int pattern in matches)
                {
                    _patternIsUsed[pattern] = true;
                }

                if (matches.Length > 0 || titles.Editors.AreNamedIn(name.Title, name.Namespace))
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
}
