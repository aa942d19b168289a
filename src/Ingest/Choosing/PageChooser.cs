namespace MbiSbm.Ingest;

/// <summary>Turns a source's choice into pages, once: later runs find the selection in the store.</summary>
internal sealed class PageChooser
{
    private readonly Source _source;
    private readonly Endpoints _endpoints;
    private readonly IngestContext _context;
    private readonly PageChoice _choice;
    private readonly RememberingFetcher _fetcher;
    private readonly ActionApi _api;
    private readonly KeptWarnings _warnings;

    public PageChooser(Source source, Endpoints endpoints, IngestContext context)
    {
        _source = source;
        _endpoints = endpoints;
        _context = context;
        _fetcher = new(context);
        _warnings = new(context);
        _api = new(source.Wiki, _fetcher);
        _choice = source.Choice is PageChoice.TitleFile file
            ? new PageChoice.TitleList(PageTables.Titles(file.Path, source, context.Warn))
            : source.Choice!;
    }

    /// <summary>The key of the selection that an earlier run made for this choice.</summary>
    public string? Stored => _context.Reselect ? null : _context.Store.Note<string>(Note);

    /// <summary>What a service did not have. The choice is then made anew by the next run.</summary>
    public List<FailedPage> Failed { get; } = [];

    /// <summary>How many titles the recipe itself lists, if it does.</summary>
    public int? Listed => (_choice as PageChoice.TitleList)?.Titles.Count;

    private bool AsksForPlaces => _source.Coordinates is CoordinateSource.Geodata or CoordinateSource.Wikidata;

    /// <summary>Titles beside files only filter them, and need no wiki.</summary>
    private bool IsFilter => !_source.IsLive && Listed is not null && !AsksForPlaces;

    private string Note =>
        "choice:"
        + Hashes.Of(
            _source.Wiki.Name,
            _choice,
            _source.Namespaces,
            IsFilter,
            AsksForPlaces ? _source.Coordinates : null
        );

    /// <summary>The key of the selection in the store.</summary>
    public async Task<string> ChooseAsync()
    {
        if (Stored is { } stored)
        {
            _warnings.Repeat(Note);
            return stored;
        }

        _context.Progress($"Choosing pages of {_source.Label ?? _source.Wiki.Name}", 0, 1);
        List<ChosenPage> named = await NameAsync();
        Selection found = IsFilter ? new(named, []) : await ResolveAsync(named);
        List<ChosenPage> pages =
        [
            .. found
                .Pages.Where(page => page.Namespace is not { } space || _source.Namespaces?.Contains(space) != false)
                .DistinctBy(page => (page.Id, page.Title))
                .OrderBy(page => page.Title, StringComparer.Ordinal),
        ];
        if (pages.Count == 0)
        {
            _fetcher.Forget();
            throw new InvalidDataException(
                $"The source for {_source.Label ?? _source.Wiki.Name} chooses no page: "
                    + $"{WhyNone(named.Count, found.Missing.Count)}"
            );
        }

        WarnOfLosses(found, pages);
        string key = new Selection(await PlaceAsync(pages), found.Missing).Save(_context.Store);
        _warnings.Save(Note);
        _context.Store.SaveNote(Note, Failed.Count == 0 ? key : null);
        _warnings.Repeat(Note);
        _fetcher.Forget();
        _context.Progress($"Choosing pages of {_source.Label ?? _source.Wiki.Name}", 1, 1);
        return key;
    }

    private async Task<List<ChosenPage>> NameAsync() =>
        _choice switch
        {
            PageChoice.TitleList list => Named(list.Titles),
            PageChoice.Category category => await CategoryMembers.ListAsync(category, _api),
            PageChoice.TopEdited top => await TopAsync(top),
            PageChoice.Cities cities => await new CityQuery(
                new(_endpoints, _fetcher),
                cities,
                _source.Wiki,
                _context.Tell
            ).RunAsync(),
            PageChoice.ListPage list => Named(await ListPageLinks.ListAsync(list, _api)),
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    private async Task<List<ChosenPage>> TopAsync(PageChoice.TopEdited top)
    {
        (List<string> titles, List<string> lacking) = await TopEditedPages.ListAsync(
            top,
            _source,
            _endpoints,
            _fetcher
        );
        const string Cause =
            "The analytics API has none. A month comes about a week after its end; for one that never will, narrow "
                + "`top_edited`.";
        Failed.AddRange(
            lacking.Select(month => new FailedPage(_source.Wiki.Name, $"(the top pages of {month})", Cause))
        );
        if (titles.Count == 0)
        {
            _fetcher.Forget();
            throw new FetchException(
                $"No top pages of {_source.Wiki.Project} for {string.Join(", ", lacking)}. {Cause}"
            );
        }

        return Named(titles);
    }

    private string WhyNone(int named, int missing) =>
        named > 0
            ? $"{missing} of its {named} titles are missing, and any others are outside `namespaces`. Check the names."
            : _choice switch
            {
                PageChoice.Cities =>
                    "Wikidata has no such city with an article on this wiki. Check `country`, lower `min_population`, "
                        + "add `classes`, or use a `list_page`.",
                PageChoice.Category => "the category is empty or does not exist. Check its name, or raise `depth`.",
                PageChoice.ListPage => "its tables link to no page. Check `list_page` and `column`.",
                _ => "its list of titles is empty.",
            };

    private void WarnOfLosses(Selection found, List<ChosenPage> kept)
    {
        int outside = found.Pages.Count(page =>
            page.Namespace is { } space && _source.Namespaces?.Contains(space) == false
        );
        int merged = found.Pages.Count - outside - kept.Count;
        string?[] warnings =
        [
            outside > 0
                ? $"{outside} pages chosen on {_source.Wiki.Name} are outside `namespaces`, and were left out."
                : null,
            merged > 0
                ? $"{merged} titles chosen on {_source.Wiki.Name} lead to a page that another leads to, and were "
                    + "merged with it."
                : null,
            _choice is PageChoice.Cities { Limit: { } limit } && 2 * kept.Count < limit
                ? $"The source for {_source.Label ?? _source.Wiki.Name} has only {kept.Count} cities of the {limit} "
                    + "that `limit` allows. Lower `min_population`, add `classes`, or use a `list_page`."
                : null,
        ];
        foreach (string warning in warnings.OfType<string>())
        {
            _warnings.Note(warning);
        }
    }

    private List<ChosenPage> Named(IEnumerable<string> titles) =>
        [
            .. titles
                .Select(title => Titles.Normalise(title, _source.Wiki))
                .Distinct()
                .Select(title => new ChosenPage(null, title)),
        ];

    private async Task<Selection> ResolveAsync(List<ChosenPage> named)
    {
        string[] titles = [.. named.Where(page => page.Id is null).Select(page => page.Title)];
        Dictionary<string, WikiPage?> pages = [];
        if (_source.History == HistoryAccess.Html)
        {
            HtmlWiki wiki = new(_source, _context);
            foreach (string title in titles)
            {
                pages[title] = await wiki.ResolveAsync(title, _fetcher);
            }
        }
        else
        {
            // A ranked page that has since become a redirect still has its own history.
            pages = await TitleResolver.ResolveAsync(
                titles,
                _api,
                followsRedirects: _choice is not PageChoice.TopEdited
            );
        }

        return new(
            [
                .. named
                    .Select(page =>
                        page.Id is not null ? page
                        : pages[page.Title] is { } found ? new(found.Id, found.Title, found.Namespace, page.Place)
                        : null
                    )
                    .OfType<ChosenPage>(),
            ],
            [.. titles.Where(title => pages[title] is null)]
        );
    }

    private async Task<List<ChosenPage>> PlaceAsync(List<ChosenPage> pages)
    {
        Dictionary<long, Place> places = _source.Coordinates switch
        {
            CoordinateSource.Geodata => await PageProperties.CoordinatesAsync(pages, _api),
            CoordinateSource.Wikidata when _choice is PageChoice.Cities => pages
                .Where(page => page.Place is not null)
                .ToDictionary(page => page.Id!.Value, page => page.Place!),
            CoordinateSource.Wikidata => await new Wikidata(_endpoints, _fetcher).PlacesAsync(
                await PageProperties.ItemsAsync(pages, _api)
            ),
            _ => [],
        };
        if (AsksForPlaces && places.Count == 0)
        {
            _warnings.Note(
                $"No chosen page of {_source.Wiki.Name} has coordinates. Try another value of `coordinates`."
            );
        }

        return [.. pages.Select(page => page with { Place = places.GetValueOrDefault(page.Id ?? 0) })];
    }
}
