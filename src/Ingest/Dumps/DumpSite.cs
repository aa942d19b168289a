using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>One wiki's dumps on dumps.wikimedia.org, or on a mirror with its layout.</summary>
internal sealed partial class DumpSite(string site, string wiki, IngestContext context)
{
    /// <summary>How many of the newest dumps are tried for a whole one.</summary>
    private const int Tried = 4;

    /// <summary>A file of the history only gains rows, so one below this share of its former size is cut.</summary>
    private const double LeastKept = 0.9;

    /// <summary>The dump of a date, or the newest; null if there is no whole one.</summary>
    public async Task<Dump?> FindAsync(DumpKind kind, DateOnly? date)
    {
        (string folder, string format) = kind switch
        {
            DumpKind.Stubs => (wiki, "yyyyMMdd"),
            DumpKind.History => ("other/mediawiki_history", "yyyy-MM"),
            _ => ($"other/mediawiki_content_history/{wiki}", "yyyy-MM-dd"),
        };
        DateOnly? Parsed(string name) =>
            DateOnly.TryParseExact(name.TrimEnd('/'), format, CultureInfo.InvariantCulture, default, out DateOnly day)
                ? day
                : null;

        string NameOf(DateOnly day) => day.ToString(format, CultureInfo.InvariantCulture);
        DateOnly[] days = date is { } given
            ? [given]
            : [.. (await ListAsync(folder)).Keys.Select(Parsed).OfType<DateOnly>().OrderDescending()];
        foreach ((int position, DateOnly day) in days.Take(Tried).Index())
        {
            string name = NameOf(day);
            DumpFile[] files = await (
                kind switch
                {
                    DumpKind.Stubs => StubsAsync($"{folder}/{name}"),
                    DumpKind.History => WholeHistoryAsync(folder, name, days.Skip(position + 1).Select(NameOf)),
                    _ => SmallerContentAsync($"{folder}/{name}/xml"),
                }
            );
            if (files.Length > 0)
            {
                return new(kind, name, kind == DumpKind.History ? Parsed(name)!.Value.AddMonths(1) : day, files);
            }
        }

        return null;
    }

    private static Window TimesOf(string range)
    {
        static long Seconds(DateTime time) => new DateTimeOffset(time, TimeSpan.Zero).ToUnixTimeSeconds();
        return DateTime.TryParseExact(
            range,
            ["yyyy", "yyyy-MM"],
            CultureInfo.InvariantCulture,
            default,
            out DateTime start
        )
            ? new(Seconds(start), Seconds(start.AddMonths(range.Length == 4 ? 12 : 1)) - 1)
            : default;
    }

    /// <summary>The job that recombines the parts repeats them, so only the parts are taken.</summary>
    private Task<DumpFile[]> StubsAsync(string folder) =>
        GetAsync<DumpFile[]>(
            $"{folder}/dumpstatus.json",
            reply =>
                !reply.IsMissing
                && reply.Json().At("jobs", "xmlstubsdump") is { } job
                && job.Text("status") == "done"
                && job.At("files").ValueKind == JsonValueKind.Object
                    ?
                    [
                        .. job.At("files")
                            .EnumerateObject()
                            .Where(file => StubHistory().IsMatch(file.Name))
                            .OrderBy(file => (file.Name.Length, file.Name))
                            .Select(file => new DumpFile(
                                new(At($"{folder}/{file.Name}"))
                                {
                                    Size = file.Value.Integer("size"),
                                    Hash = file.Value.Text("sha1") ?? file.Value.Text("md5"),
                                }
                            )),
                    ]
                    : []
        );

    /// <summary>
    /// A snapshot has no manifest, and a mirror copies its files in any order. It is taken for whole if they reach its
    /// own month, and if it has each file of the snapshot before, at nearly that size or more.
    /// </summary>
    private async Task<DumpFile[]> WholeHistoryAsync(string folder, string snapshot, IEnumerable<string> earlier)
    {
        DumpFile[] files = await HistoryAsync($"{folder}/{snapshot}/{wiki}");
        if (files.Length == 0 || files[^1].Times.To < TimesOf(snapshot).From)
        {
            return [];
        }

        DumpFile[] before = earlier.FirstOrDefault() is { } name ? await HistoryAsync($"{folder}/{name}/{wiki}") : [];
        bool IsKept(DumpFile old) =>
            Array.Exists(files, file => file.Times == old.Times && !(file.File.Size < LeastKept * old.File.Size));

        // A wiki that has grown is cut into other parts, and then its files cannot be compared.
        bool isCutAlike = before is [DumpFile first, ..] && Cut(first) == Cut(files[0]);
        return isCutAlike && !before.All(IsKept) ? [] : files;

        static int Cut(DumpFile file) => HistoryName().Match(file.File.Name).Groups["range"].Length;
    }

    private async Task<DumpFile[]> HistoryAsync(string folder) =>
        [
            .. from file in await ListAsync(folder)
            let name = HistoryName().Match(file.Key)
            where name.Success
            orderby name.Groups["range"].Value
            select new DumpFile(
                new(At($"{folder}/{file.Key}")) { Size = file.Value },
                TimesOf(name.Groups["range"].Value)
            ),
        ];

    /// <summary>The content comes in two forms. Where the sizes are not listed, 7z is taken for the smaller.</summary>
    private async Task<DumpFile[]> SmallerContentAsync(string folder)
    {
        DumpFile[][] forms = [await ContentAsync($"{folder}/7z"), await ContentAsync($"{folder}/bzip2")];
        bool areSized = forms.All(form => form.All(one => one.File.Size > 0));
        return forms.Where(form => form.Length > 0).MinBy(form => areSized ? form.Sum(one => one.File.Size) : 0) ?? [];
    }

    /// <summary>The list of hashes is written last.</summary>
    private async Task<DumpFile[]> ContentAsync(string folder)
    {
        Match[] sums = await GetAsync(
            $"{folder}/SHA256SUMS",
            reply => reply.IsMissing ? [] : Sum().Matches(reply.Text()).ToArray()
        );
        Dictionary<string, long?> sizes = sums.Length == 0 ? [] : await ListAsync(folder);
        return Array.ConvertAll(
            sums,
            sum => new DumpFile(
                new(At($"{folder}/{sum.Groups["name"].Value}"))
                {
                    Size = sizes.GetValueOrDefault(sum.Groups["name"].Value),
                    Hash = sum.Groups["hash"].Value,
                }
            )
        );
    }

    /// <summary>The names in a folder's listing, with their sizes where it gives them in bytes.</summary>
    private Task<Dictionary<string, long?>> ListAsync(string folder) =>
        GetAsync(
            $"{folder}/",
            reply =>
                Entry()
                    .Matches(reply.IsMissing ? "" : reply.Text())
                    .DistinctBy(entry => entry.Groups["name"].Value)
                    .ToDictionary(
                        entry => entry.Groups["name"].Value,
                        entry => long.TryParse(entry.Groups["size"].Value, out long size) ? size : (long?)null
                    )
        );

    private Uri At(string path) => new($"{site.TrimEnd('/')}/{path}");

    private Task<T> GetAsync<T>(string path, Func<Reply, T> read) =>
        context.Web.FetchAsync(Request.ToFiles(At(path)), read, context.Cancellation);

    [GeneratedRegex(@"^[\w-]+-stub-meta-history[0-9]*\.xml\.gz$")]
    private static partial Regex StubHistory();

    [GeneratedRegex(@"\.(?<range>all-time|[0-9]{4}(-[0-9]{2})?)\.tsv\.bz2$")]
    private static partial Regex HistoryName();

    [GeneratedRegex(@"(?m)^(?<hash>[0-9a-fA-F]{64}) [ *](\./)?(?<name>[\w.-]+\.(bz2|7z))\r?$")]
    private static partial Regex Sum();

    [GeneratedRegex("""href="([^"?]*/)??(?<name>[\w.-]+/?)"[^<]*</a>( +[\w-]+ [0-9:]+ +(?<size>[0-9]+)(?=\s|<|$))?""")]
    private static partial Regex Entry();
}
