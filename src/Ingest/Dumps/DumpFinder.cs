namespace MbiSbm.Ingest;

/// <summary>
/// Finds the dump that a source asks for. The store remembers it, for a date that stays and for --offline.
/// </summary>
internal sealed class DumpFinder(Source source, IngestPlan plan, IngestContext context)
{
    private DumpChoice Choice => source.Dump!;

    private string Note => "dump:" + Hashes.Of(source.Wiki.DumpName, Choice, plan.Endpoints.Dumps);

    /// <param name="records">Whether the store is told.</param>
    public async Task<Dump> FindAsync(bool records)
    {
        List<Dump> found =
            context.Store.Note<List<Dump>>(Note) is { } known
            && (context.Web.IsOffline || (Choice.Date is not null && !known.Any(dump => dump.Gaps(plan.Window).Any())))
                ? known
                : await AskAsync();

        // Coverage comes before size. A window without an end takes the dump that reaches furthest.
        long last = plan.Window.To ?? found.Select(dump => dump.End - 1).DefaultIfEmpty().Max();
        if (found.MaxBy(dump => dump.End) is { } newest && newest.End <= last)
        {
            throw new InvalidDataException(
                $"No dump of {source.Wiki.DumpName} covers [window], which ends on {Window.Format(last)[..10]}. That "
                    + $"of {newest.Date} reaches furthest: set to = {Window.Format(newest.End - 1)[..10]}, or wait for "
                    + "a newer one."
            );
        }

        Dump best =
            found
                .Where(dump => dump.For(plan.Window).Length > 0 && dump.End > last)
                .OrderBy(dump => dump.Gaps(plan.Window).Any())
            .ThenBy(dump =>
                dump.For(plan.Window) is { } files && files.All(file => file.Size > 0)
                    ? files.Sum(file => file.Size)
                    : long.MaxValue
            )
            .FirstOrDefault()
            ?? throw new InvalidDataException(
                found.Count > 0
                    ? $"No file of the dump of {source.Wiki.DumpName} of {found[0].Date} is within [window]."
                    : $"{plan.Endpoints.Dumps} has no whole dump of {source.Wiki.DumpName} of that kind and date. Old "
                        + "dumps are removed, a new one takes days, and few mirrors have every kind. Check `wiki`, or "
                        + "leave out `date` or `kind`."
            );
        if (records)
        {
            context.Store.SaveNote(Note, found);
        }

        return best;
    }

    /// <summary>The parts of the window that a dump does not cover.</summary>
    public IEnumerable<string> Warnings(Dump dump)
    {
        foreach ((long from, long to) in dump.Gaps(plan.Window))
        {
            yield return $"The dump of {source.Wiki.DumpName} of {dump.Date} has no file for "
                + $"{Window.Format(from)[..10]} to {Window.Format(to)[..10]}. Unless nobody edited then, the mirror is "
                + "not whole: run again later with --force.";
        }
    }

    private async Task<List<Dump>> AskAsync()
    {
        DumpSite site = new(plan.Endpoints.Dumps, source.Wiki.DumpName, context);
        List<Dump> found = [];
        List<FetchException> failures = [];
        foreach (DumpKind kind in Choice.Kind is { } given ? [given] : Enum.GetValues<DumpKind>())
        {
            try
            {
                found.AddRange(await site.FindAsync(kind, Choice.Date) is { } dump ? [dump] : []);
            }
            catch (FetchException error) when (Choice.Kind is null)
            {
                // A kind that is given up may leave a notice or an error in its place.
                failures.Add(error);
            }
        }

        if (failures is [FetchException first, ..])
        {
            context.Warn(found.Count > 0 ? $"One kind of dump could not be considered. {first.Message}" : throw first);
        }

        return found;
    }
}
