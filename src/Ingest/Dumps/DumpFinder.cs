namespace MbiSbm.Ingest;

/// <summary>
/// Finds the dump that a source asks for. The store remembers it, for a date that stays and for --offline.
/// </summary>
internal sealed class DumpFinder(Source source, IngestPlan plan, IngestContext context)
{
    /// <summary>
    /// A kind whose newest dump is this many days behind another's has been given up, and is no bargain.
    /// </summary>
    private const int Stale = 62;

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
        Dump best = found
            .Where(dump =>
                dump.For(plan.Window).Length > 0 && dump.Until.AddDays(Stale) >= found.Max(other => other.Until)
            )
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
        if (plan.Window.To >= new DateTimeOffset(dump.Until, default, TimeSpan.Zero).ToUnixTimeSeconds())
        {
            yield return $"The dump of {source.Wiki.DumpName} is of {dump.Date}, so it ends before [window] does.";
        }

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
        foreach (DumpKind kind in Choice.Kind is { } given ? [given] : Enum.GetValues<DumpKind>())
        {
            found.AddRange(await site.FindAsync(kind, Choice.Date) is { } dump ? [dump] : []);
        }

        return found;
    }
}
