using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>
/// The ingest stage: choose pages, read histories, locate addresses. Only what the store lacks is done.
/// </summary>
/// <param name="plan">What to ingest.</param>
/// <param name="context">What to do it with.</param>
/// <param name="hashOf">The hash of a file's content.</param>
public sealed class Ingestion(IngestPlan plan, IngestContext context, Func<string, string> hashOf)
{
    private readonly List<(string Wiki, string Title)> _missing = [];
    private readonly List<FailedPage> _failed = [];
    private readonly SortedSet<int> _bots = [];
    private readonly List<UsedDump> _dumps = [];
    private readonly long _began = context.Now;

    private Store Store => context.Store;

    public async Task<IngestResult> RunAsync()
    {
        List<string[]> files = await ReadFilesAsync();
        List<SourceScope> sources = [];
        foreach ((Source source, string[] keys) in plan.Sources.Zip(files))
        {
            sources.Add(await IngestAsync(source, keys));
        }

        ExcludedRows excluded = new(Store, plan.Exclusions, sources);
        Scope scope = new(plan.Window, sources, null)
        {
            LiveUntil = plan.Sources.Any(source => source.IsLive) ? _began : null,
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
                .Concat(DatasetWarnings.OfSpelling(dataset, Store))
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
        ExcludedTitles hidden = new(plan.Exclusions);
        return new(
            Store.Id(context.Clock),
            dataset,
            digest,
            feeds,
            locations,
            located,
            [.. _missing.Union(dataset.Summary.Absent).Where(page => !hidden.Contain(page.Wiki, page.Title))],
            [
                .. _failed.Select(page =>
                    hidden.Contain(page.Wiki, page.Title) ? page with { Title = "(left out)" } : page
                ),
            ],
            _dumps
        );
    }

    /// <summary>What a run would have to read. Only a dump's listing is asked for.</summary>
    public async Task<IngestEstimate> EstimateAsync()
    {
        List<RemoteFile?> files = new FileFeeds(context, hashOf).Missing(await FindFilesAsync(records: false));
        int requests = files.Count(file => file is not null);
        foreach (Source source in plan.Sources.Where(source => source.Choice is not null))
        {
            PageChooser chooser = new(source, plan.Endpoints, context);
            LiveHistories histories = new(source, plan.Window, _began, context);
            int perPage = !source.IsLive ? 0 : 1;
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

        return new(
            files.Count,
            requests,
            [.. files.Where(file => _dumps.Count > 0).OfType<RemoteFile>().Select(file => (file.Name, file.Size))]
        );
    }

    /// <summary>Gives the keys of each source's files. What a recheck brings back has them read once more.</summary>
    private async Task<List<string[]>> ReadFilesAsync()
    {
        Eraser.Restore(Store, context.ErasureRecord);
        if (context.UndoRechecks)
        {
            Eraser.UndoRechecks(Store, context.ErasureRecord);
        }

        plan.Exclusions.Save(Store);
        List<SourceFiles> found = await FindFilesAsync(records: true);
        List<string[]> files = await new FileFeeds(context, hashOf).ReadAsync(found);
        int restored = Store.Erasures.Restored;
        IEnumerable<Source> rechecked = context.Recheck ? plan.Sources : [];
        foreach (IGrouping<string, Source> wiki in rechecked.GroupBy(one => one.Wiki.Name))
        {
            Source asked = wiki.FirstOrDefault(one => one is { History: HistoryAccess.Api, Wiki.HasAddress: true })
                ?? throw new InvalidDataException($"--recheck asks a wiki's API, and \"{wiki.Key}\" has no `api`.");
            await new Recheck(asked.Wiki, context).RunAsync();
        }

        return Store.Erasures.Restored == restored ? files : await new FileFeeds(context, hashOf).ReadAsync(found);
    }

    private async Task<List<SourceFiles>> FindFilesAsync(bool records)
    {
        List<SourceFiles> files = [];
        foreach (Source source in plan.Sources)
        {
            DumpFinder finder = new(source, plan, context);
            Dump? dump = source.Dump is null ? null : await finder.FindAsync(records);
            files.Add(new(source, dump?.For(plan.Window) ?? []));
            if (dump is not null)
            {
                _dumps.Add(new(source.Wiki.Name, dump.Kind, dump.Date, files[^1].OfDump.Count));
                context.Tell(
                    $"the {dump.Kind.ToString().ToLowerInvariant()} dump of {source.Wiki.DumpName}, {dump.Date}"
                );
                foreach (string warning in finder.Warnings(dump))
                {
                    context.Warn(warning);
                }
            }
        }

        return files;
    }

    private async Task<SourceScope> IngestAsync(Source source, string[] files)
    {
        PageChooser? chooser = source.Choice is null ? null : new(source, plan.Endpoints, context);
        string? chosen = chooser is null ? null : await chooser.ChooseAsync();
        _failed.AddRange(chooser?.Failed ?? []);
        Selection? selection = chosen is null ? null : Store.Note<Selection>(chosen);
        _missing.AddRange(selection?.Missing.Select(title => (source.Wiki.Name, title)) ?? []);
        if (selection is not null)
        {
            context.Tell($"{source.Label ?? source.Wiki.Name} has {selection.Pages.Count.Of("chosen page")}");
        }

        string[] feeds = source.IsLive ? [await FetchAsync(source, selection!)] : files;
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
