namespace MbiSbm.Ingest;

/// <summary>What an ingest left in the store, and what it has to say.</summary>
/// <param name="StoreId">What tells the store from one that is made in its place.</param>
/// <param name="Dataset">The part of the store that the plan selects.</param>
/// <param name="Digest">A hash of all of it that a network is built from.</param>
/// <param name="Feeds">The files and wikis that it came from.</param>
/// <param name="Locations">The source of the locations, if any were needed.</param>
/// <param name="Located">The addresses that have one.</param>
/// <param name="Missing">The titles that have no page.</param>
/// <param name="Failed">The pages whose history is incomplete.</param>
public sealed record IngestResult(
    string StoreId,
    Dataset Dataset,
    string Digest,
    IReadOnlyList<Feed> Feeds,
    LocationSource? Locations,
    int Located,
    IReadOnlyList<(string Wiki, string Title)> Missing,
    IReadOnlyList<FailedPage> Failed
);

/// <summary>
/// The ingest stage: choose pages, read histories, locate addresses. Only what the store lacks is done.
/// </summary>
/// <param name="plan">What to ingest.</param>
/// <param name="context">What to do it with.</param>
/// <param name="hashOf">The hash of a file's content.</param>
public sealed class Ingestion(IngestPlan plan, IngestContext context, Func<string, string> hashOf)
{
    private readonly FileFeeds _files = new(context, hashOf);
    private readonly List<(string, string)> _missing = [];
    private readonly List<FailedPage> _failed = [];
    private readonly SortedSet<int> _bots = [];
    private readonly long _began = context.Now;

    private Store Store => context.Store;

    public async Task<IngestResult> RunAsync()
    {
        await _files.ReadAsync(plan.Sources);
        List<SourceScope> sources = [];
        foreach (Source source in plan.Sources)
        {
            sources.Add(await IngestAsync(source));
        }

        ExcludedRows excluded = new(Store, plan.Exclusions, sources);
        Scope scope = new(plan.Window, sources, null)
        {
            LiveUntil = plan.Sources.Any(source => source.Files.Count == 0) ? _began : null,
            Marks = new Marks(excluded.Editors, excluded.Pages, [.. _bots]).Save(Store),
            Erasures = Store.Erasures.Count,
            StoreFormat = Migrations.Steps.Count,
        };
        Dataset dataset = DatasetReader.Read(Store, scope, context.DatasetFolder, context.Cancellation);
        Feed[] feeds = [.. sources.SelectMany(source => source.Feeds).Distinct().Select(Store.NeededFeed)];
        FileNotes[] notes = [.. feeds.Select(feed => FileJob.NotesOf(Store, feed.Key))];
        foreach ((string reason, long count) in notes.SelectMany(file => file.Skipped))
        {
            dataset.Summary.Skip(reason, count);
        }

        foreach (
            string warning in DatasetWarnings
                .Of(dataset.Summary, sources, notes)
                .Concat(excluded.Warnings(dataset.Summary))
        )
        {
            context.Warn(warning);
        }

        LocationSource? locations = plan.Geolocation is { } geolocation
            ? await new Geolocator(geolocation, plan.Endpoints, context, hashOf).LocateAsync(dataset)
            : null;
        for (int source = 0; source < sources.Count; source++)
        {
            sources[source] = await FactGathering.AddAsync(
                plan.Sources[source],
                sources[source],
                dataset,
                context,
                _failed.Add
            );
        }

        dataset = dataset.In(scope with { Locations = locations?.Key });
        (int located, ulong places) = Locations.Survey(Store, dataset);
        string digest = Hashes.Of(
            dataset.Summary.Digest,
            places,
            sources.Select(source => new { source.Facts, source.TitleWords })
        )[..32];
        dataset.Save(digest);
        return new(
            Store.Id(context.Clock),
            dataset,
            digest,
            feeds,
            locations,
            located,
            [.. _missing.Union(dataset.Summary.Absent)],
            _failed
        );
    }

    /// <summary>What a run would have to read: files, and requests at the least. It makes none.</summary>
    public (int Files, int Requests) Estimate()
    {
        FileJob[] files = [.. _files.Missing(plan.Sources)];
        int requests = files.Count(job => Source.IsUrl(job.Path));
        foreach (Source source in plan.Sources.Where(source => source.Choice is not null))
        {
            PageChooser chooser = new(source, plan.Endpoints, context);
            LiveHistories histories = new(source, plan.Window, _began, context);
            int perPage = source.Files.Count > 0 ? 0 : 1;
            (int choosing, int pages) = source.Choice switch
            {
                PageChoice.TopEdited top => (top.Months.Count, top.Months.Count * top.PerMonth),
                PageChoice.Cities cities => (1, cities.Limit ?? 100),
                _ => chooser.Listed is { } listed ? (0, listed * perPage) : (1, 100),
            };
            requests += chooser.Stored is { } key
                ? perPage
                    * Store.Note<Selection>(key)!.Pages.Sum(page => page.Id is null ? 0 : histories.Gaps(page).Count)
                : choosing + ((pages + ActionApi.Batch - 1) / ActionApi.Batch) + (perPage * pages);
        }

        return (files.Length, requests);
    }

    private async Task<SourceScope> IngestAsync(Source source)
    {
        string? chosen = source.Choice is null
            ? null
            : await new PageChooser(source, plan.Endpoints, context).ChooseAsync();
        Selection? selection = chosen is null ? null : Store.Note<Selection>(chosen);
        _missing.AddRange(selection?.Missing.Select(title => (source.Wiki.Name, title)) ?? []);
        string[] feeds =
            source.Files.Count > 0
                ? [.. source.Files.Select(file => _files.KeyOf(source, file)).Distinct()]
                : [await FetchAsync(source, selection!)];
        string? places = source.CoordinatesFile is { } path
            ? PageTables.Places(path, source, context.Warn).Save(Store)
            : null;
        return new(
            source.Wiki.Name,
            source.Label,
            source.Wiki.PageAddress,
            feeds,
            chosen,
            places,
            source.Namespaces,
            source.Duplicates
        );
    }

    private async Task<string> FetchAsync(Source source, Selection selection)
    {
        LiveHistories histories = new(source, plan.Window, _began, context);
        _failed.AddRange(await histories.FetchAsync(selection));
        _missing.AddRange(histories.Deleted(selection).Select(title => (source.Wiki.Name, title)));
        try
        {
            _bots.UnionWith(
                plan.KeepsAccounts && source.History == HistoryAccess.Api ? await histories.BotsAsync() : []
            );
        }
        catch (FetchException error)
        {
            _failed.Add(new(source.Wiki.Name, "(the list of bots)", error.Message));
        }

        return histories.Key;
    }
}
