namespace MbiSbm.Ingest;

/// <summary>Locates a dataset's IP editors. Each address is looked up once for each source.</summary>
internal sealed class Geolocator(
    GeolocationPlan plan,
    Endpoints endpoints,
    IngestContext context,
    Func<string, string> hashOf
)
{
    private const string DbIpNote = "db-ip";

    /// <summary>The source that was used, or null if there was no address to look up.</summary>
    public async Task<LocationSource?> LocateAsync(Dataset dataset)
    {
        if (dataset.Summary.Editors[(int)EditorKind.Ip] == 0)
        {
            return null;
        }

        KeptWarnings warnings = new(context);

        // A store that already has every address needs no database, even on a machine that never downloaded it.
        LocationSource? source = plan.Provider == Provider.DbIp ? context.Store.Note<LocationSource>(DbIpNote) : null;
        if (source is null || Locations.Unasked(context.Store, source.Key, dataset).Length > 0)
        {
            IReadOnlyList<string> files =
                plan.Provider == Provider.DbIp
                    ? [await DbIp.DatabaseAsync(source?.Name, endpoints, context)]
                    : plan.Files;
            source = Describe(files);
            context.Store.SaveNote(plan.Provider == Provider.DbIp ? DbIpNote : source.Key, source);
            if (Locations.Unasked(context.Store, source.Key, dataset) is { Length: > 0 } editors)
            {
                using ILocator locator = Open(files, warnings.Note);
                warnings.Save(source.Key);
                await Locations.AskAsync(context, source.Key, editors, locator);
            }
        }

        warnings.Repeat(source.Key);
        return source;
    }

    private LocationSource Describe(IReadOnlyList<string> files)
    {
        string[] hashes = [.. files.Select(hashOf)];
        string name = string.Join(", ", files.Select(Path.GetFileName));
        string key =
            "locations:"
            + Hashes.Of(hashes, plan.Reading.Encoding, plan.Reading.Columns, FileFeeds.ReaderVersion)[..12];
        return plan.Provider switch
        {
            Provider.IpApi => new("ip-api", "ip-api.com", [], "IP geolocation by ip-api.com, for non-commercial use."),
            Provider.DbIp => new(
                "locations:" + Hashes.Of(hashes, null, plan.Reading.Columns)[..12],
                name,
                hashes,
                DbIp.Credit
            ),
            Provider.Mmdb => new(key, name, hashes, MmdbLocator.CreditFor(files)),
            _ => new(key, name, hashes, null),
        };
    }

    public ILocator Open(IReadOnlyList<string> files, Action<string> warn) =>
        plan.Provider switch
        {
            Provider.IpApi => new IpApi(endpoints, new DirectFetcher(context)),
            Provider.Ranges => new RangeLocator(files, plan.Reading.Tables(warn)),
            _ => new MmdbLocator(files),
        };
}
