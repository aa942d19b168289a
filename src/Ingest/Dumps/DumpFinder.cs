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

    private string Note =>
        "dump:"
        + Hashes.Of(source.Wiki.DumpName, Choice, plan.Endpoints.Dumps, Choice.Kind is null ? plan.Window : null);

    /// <param name="records">Whether the store is told.</param>
    public async Task<Dump> FindAsync(bool records)
    {
        if (context.Store.Note<Dump>(Note) is { } known && (Choice.Date is not null || context.Web.IsOffline))
        {
            return known;
        }

        DumpSite site = new(plan.Endpoints.Dumps, source.Wiki.DumpName, context);
        List<Dump> found = [];
        foreach (DumpKind kind in Choice.Kind is { } given ? [given] : Enum.GetValues<DumpKind>())
        {
            found.AddRange(await site.FindAsync(kind, Choice.Date) is { } dump ? [dump] : []);
        }

        Dump best =
            found
                .Where(dump =>
                    dump.For(plan.Window).Length > 0 && dump.Until.AddDays(Stale) >= found.Max(other => other.Until)
                )
                .MinBy(dump =>
                    dump.For(plan.Window) is { } files && files.All(file => file.Size > 0)
                        ? files.Sum(file => file.Size)
                        : long.MaxValue
                )
            ?? throw new InvalidDataException(
                found.Count > 0
                    ? $"No file of the dump of {source.Wiki.DumpName} of {found[0].Date} is within [window]."
                    : $"{plan.Endpoints.Dumps} has no whole dump of {source.Wiki.DumpName} of that kind and date. Old "
                        + "dumps are removed, a new one takes days, and few mirrors have every kind. Check `wiki`, or "
                        + "leave out `date` or `kind`."
            );
        if (records)
        {
            context.Store.SaveNote(Note, best);
        }

        return best;
    }

    /// <summary>A window that ends after the dump is not wholly covered.</summary>
    public string? Warning(Dump dump) =>
        plan.Window.To >= new DateTimeOffset(dump.Until, default, TimeSpan.Zero).ToUnixTimeSeconds()
            ? $"The dump of {source.Wiki.DumpName} is of {dump.Date}, so it ends before [window] does."
            : null;
}
