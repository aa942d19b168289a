using System.Globalization;

namespace MbiSbm.Ingest;

/// <summary>A page and the rows of the store that stand for it: one by id, and any by title.</summary>
internal sealed record ScopedPage(DatasetPage Page, List<long> Rows);

/// <summary>
/// Finds the pages that a scope selects. A page known by title alone joins the one with an id and that title.
/// </summary>
/// <param name="store">The store.</param>
/// <param name="dataset">Told which pages were left out, and which the files do not hold.</param>
internal sealed class ScopedPages(Store store, Dataset dataset)
{
    private readonly Dictionary<(string Wiki, long? Id, string? Title), ScopedPage> _pages = [];

    public List<ScopedPage> Of(Scope scope, IReadOnlyDictionary<string, Feed> feeds)
    {
        foreach (IGrouping<string, SourceScope> wiki in scope.Sources.GroupBy(source => source.Wiki))
        {
            List<Name>[] names = [.. wiki.Select(source => Names(source.Feeds.Select(key => feeds[key])))];
            Dictionary<string, long?> ids = [];
            if (names.Any(list => list.Exists(name => name.Id is null)))
            {
                foreach (
                    Name name in names
                        .SelectMany(list => list)
                        .Where(name => name.Id is not null)
                        .OrderBy(name => name.Id)
                )
                {
                    ids[name.Title] = name.Id;
                }
            }

            HashSet<string?> matched = [];
            foreach ((SourceScope source, List<Name> list) in wiki.Zip(names))
            {
                Add(source, list, ids, matched);
            }

            // A live page is stored only once it has an edit in the window.
            dataset.Absent.AddRange(
                wiki.Where(source => !source.Feeds.Any(key => feeds[key].IsLive))
                    .SelectMany(source => Stored(source.Selection)?.Pages ?? [])
                    .Where(page => !matched.Contains(page.Title))
                    .Select(page => (wiki.Key, page.Title))
            );
        }

        List<ScopedPage> pages = [.. _pages.Values];
        pages.Sort(
            (a, b) =>
                string.CompareOrdinal(a.Page.Source.Wiki, b.Page.Source.Wiki) is not 0 and int wiki ? wiki
                : string.CompareOrdinal(a.Page.Title, b.Page.Title) is not 0 and int title ? title
                : Nullable.Compare(a.Page.Id, b.Page.Id)
        );
        return pages;
    }

    private void Add(SourceScope source, List<Name> names, Dictionary<string, long?> ids, HashSet<string?> matched)
    {
        Selection? selection = Stored(source.Selection);
        Selection? places = Stored(source.Places);
        foreach (Name name in names)
        {
            long? id = name.Id ?? ids.GetValueOrDefault(name.Title);
            ChosenPage? chosen = selection?.Find(id, name.Title);
            matched.Add(chosen?.Title);
            if (selection is not null && chosen is null)
            {
                dataset.Skip("pages that were not chosen", name.IsLive ? 0 : 1);
            }
            else if (name.Namespace is { } space && source.Namespaces?.Contains(space) == false)
            {
                dataset.Skip("pages in other namespaces", 1);
            }
            else
            {
                string title = chosen?.Id is null ? name.Title : chosen.Title;
                Place? place = (places?.Find(id, title) ?? chosen)?.Place;
                Join(new(source, id, title, place, Titles.IsPersonal(title, name.Namespace)), name.Row);
            }
        }
    }

    private void Join(DatasetPage page, long row)
    {
        (string, long?, string?) key = (page.Source.Wiki, page.Id, page.Id is null ? page.Title : null);
        if (!_pages.TryGetValue(key, out ScopedPage? known))
        {
            _pages[key] = new(page, [row]);
            return;
        }

        dataset.Skip(
            "labels of pages that an earlier source had labelled",
            known.Page.Source.Label == page.Source.Label ? 0 : 1
        );
        if (!known.Rows.Contains(row))
        {
            known.Rows.Add(row);
        }
    }

    private Selection? Stored(string? key) =>
        key is null
            ? null
            : store.Note<Selection>(key)
                ?? throw new InvalidDataException($"{store.Sql.DataSource} lacks the pages {key}.");

    /// <summary>Each page of some feeds, under the title of its latest revision.</summary>
    private List<Name> Names(IEnumerable<Feed> feeds)
    {
        Dictionary<long, Name> names = [];
        using Statement query = new(
            store,
            """
            SELECT page, key, title, namespace, latest_revision FROM page_names JOIN pages ON id = page WHERE feed = ?
            """
        );
        foreach (Feed feed in feeds)
        {
            query.Bind(1, feed.Id);
            while (query.Step())
            {
                long? id = query.Text(1) is ['#', .. string digits]
                    ? long.Parse(digits, CultureInfo.InvariantCulture)
                    : null;
                Name name = new(
                    query.Integer(0),
                    id,
                    query.Text(2),
                    (int?)query.IntegerOrNull(3),
                    query.Integer(4),
                    feed.IsLive
                );
                if (!names.TryGetValue(name.Row, out Name? other) || name.Latest > other.Latest)
                {
                    names[name.Row] = name;
                }
            }
        }

        return [.. names.Values];
    }

    private sealed record Name(long Row, long? Id, string Title, int? Namespace, long Latest, bool IsLive);
}
