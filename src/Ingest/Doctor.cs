using System.Net;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>What one check found.</summary>
public sealed record Finding(string Subject, bool IsWell, string Detail);

/// <summary>Makes one small request to each service that a plan needs, and reads the reply as a run would.</summary>
public sealed class Doctor(IngestPlan plan, IngestContext context)
{
    private readonly DirectFetcher _fetcher = new(context);
    private readonly List<RemoteFile> _downloads = [];

    /// <param name="folder">Where the run would write.</param>
    public async IAsyncEnumerable<Finding> ExamineAsync(string folder)
    {
        IEnumerable<Check> checks = plan.Sources.SelectMany(ChecksOf).Concat(GeolocationChecks());
        foreach (Check check in checks.DistinctBy(check => check.Subject).Append(new("disk", () => Disk(folder))))
        {
            Finding finding;
            try
            {
                finding = new(check.Subject, true, await check.RunAsync());
            }
            catch (Exception error) when (error is FetchException or InvalidDataException or IOException)
            {
                finding = new(check.Subject, false, error.Message);
            }

            yield return finding;
        }
    }

    private IEnumerable<Check> ChecksOf(Source source)
    {
        bool asksWiki =
            source.IsLive
            || source.Choice is not (null or PageChoice.TitleList or PageChoice.TitleFile)
            || source.Features?.Contains(PageFeatures.Categories) == true;
        if (asksWiki)
        {
            yield return new("contact", () => Task.FromResult(context.Web.UserAgentFor(source.Wiki.Api)));
            yield return source.History == HistoryAccess.Api
                ? new($"{source.Wiki.Api}", () => ApiAsync(source.Wiki))
                : new($"{source.Wiki.Index}", () => HistoryPagesAsync(source));
        }

        if (source.Choice is PageChoice.TopEdited top)
        {
            yield return new($"analytics of {source.Wiki.Name}", () => AnalyticsAsync(source, top));
        }

        if (source.Choice is PageChoice.Cities || source.Coordinates == CoordinateSource.Wikidata)
        {
            yield return new("Wikidata", WikidataAsync);
        }

        if (source.Dump is not null)
        {
            yield return new($"dump of {source.Wiki.DumpName}", () => DumpAsync(source));
        }

        foreach (string url in source.Files.Where(Source.IsUrl).DistinctBy(url => new Uri(url).Authority))
        {
            yield return new(new Uri(url).Authority, () => FileAsync(new Uri(url)));
        }
    }

    private IEnumerable<Check> GeolocationChecks() =>
        plan.Geolocation is not { } geolocation ? [] : [new("geolocation", () => GeolocationAsync(geolocation))];

    private async Task<string> ApiAsync(Wiki wiki) =>
        await new ActionApi(wiki, _fetcher).CallAsync(
            [("action", "query"), ("meta", "siteinfo")],
            reply => reply.At("query", "general").Text("generator") ?? throw new FormatException()
        );

    private async Task<string> HistoryPagesAsync(Source source) =>
        await new HtmlWiki(source, context).ResolveAsync("", _fetcher) is not null
            ? "robots.txt allows it, and its main page is understood"
            : throw new FetchException("its main page is not that of a MediaWiki.");

    private async Task<string> AnalyticsAsync(Source source, PageChoice.TopEdited top)
    {
        string month = top.Months[^1];
        PageChoice.TopEdited last = top with { Months = [month] };
        return
            (await TopEditedPages.ListAsync(last, source, plan.Endpoints, _fetcher)).Titles.Count is > 0 and int count
            ? $"{count.Of("title")} for {month}"
            : throw new FetchException($"it has nothing for {month}. A month comes about a week after its end.");
    }

    private async Task<string> WikidataAsync() =>
        await new Wikidata(plan.Endpoints, _fetcher).SelectAsync("SELECT ?point WHERE { wd:Q90 wdt:P625 ?point }")
            is { } rows
        && Wikidata.FirstPoint(rows) is not null
            ? "it knows where Paris is"
            : throw new FetchException("it answers, but without the place of Paris. Check [endpoints] sparql.");

    private async Task<string> DumpAsync(Source source)
    {
        Dump dump = await new DumpFinder(source, plan, context).FindAsync(records: false);
        RemoteFile[] files = dump.For(plan.Window);
        long bytes = files.Sum(file => file.Size ?? 0);
        _downloads.AddRange(files);
        string kind = dump.Kind.ToString().ToLowerInvariant();
        return $"{kind} of {dump.Date}, {files.Length.Of("file")}, {bytes / 1e9:0.0##} GB";
    }

    private async Task<string> FileAsync(params Uri[] choices)
    {
        foreach (Uri url in choices)
        {
            if (await context.Web.ExistsAsync(url, context.Cancellation))
            {
                return $"{url.Segments[^1]} is there";
            }
        }

        throw new FetchException($"{choices[0].GetLeftPart(UriPartial.Path)} does not exist.");
    }

    private async Task<string> GeolocationAsync(GeolocationPlan geolocation)
    {
        bool isDbIp = geolocation.Provider == Provider.DbIp;
        IReadOnlyList<string> files = isDbIp
            ? [.. DbIp.Cached(plan.Endpoints, context).TakeLast(1)]
            : geolocation.Files;
        if (isDbIp && files.Count == 0)
        {
            return await FileAsync([.. DbIp.Editions(plan.Endpoints, context.Clock).Select(edition => edition.Url)]);
        }

        // A public name server, which is no editor.
        using ILocator locator = new Geolocator(geolocation, plan.Endpoints, context, _ => "").Open(
            files,
            context.Warn
        );
        return (await locator.LocateAsync([IPAddress.Parse("8.8.8.8")]))[0]?.Country is { } country
            ? $"it puts 8.8.8.8 in {country}"
            : "it can be read, and has no country for 8.8.8.8";
    }

    private Task<string> Disk(string folder)
    {
        context.Web.CheckDisk(folder, FileFeeds.DiskFor(_downloads, areKept: false), "Reading the dump");
        return Task.FromResult($"{new DriveInfo(folder).AvailableFreeSpace / 1e9:0.0} GB are free in {folder}");
    }

    private sealed record Check(string Subject, Func<Task<string>> RunAsync);
}
