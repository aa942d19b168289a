using System.Text.RegularExpressions;
using MbiSbm.Graph;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>Reads a recipe, and checks all that can be checked before a run.</summary>
internal static partial class RecipeReader
{
    public static Recipe Read(string path, Host host)
    {
        List<string> warnings = [];
        string text = TomlFile.Text(path, warnings.Add);
        TomlValue parsed = TomlFile.Parse(text, path);
        RecipeTable root = new(path, "", parsed);
        if (root.OneOf("source", "network") is null || root["source"] is List<TomlValue> { Count: 0 })
        {
            throw new InvalidDataException(
                $"{path}: a recipe needs a [[source]]. `mbisbm init` writes one to start from."
            );
        }

        NetworkInput? network = root.Has("network") ? Network(root) : null;
        IngestPlan? ingest = network is null ? Ingest(root, host.Clock.GetUtcNow()) : null;
        AnalysisSettings analysis = AnalysisReader.Read(
            root,
            Path.GetFileNameWithoutExtension(path),
            ingest,
            network,
            warnings.Add
        );
        host.Events.Warn(warnings);
        return new(path, new(text, parsed, ingest), analysis)
        {
            Ingest = ingest is null ? null : ingest with { KeepsAccounts = analysis.Graph.Editors == Editors.All },
            Network = network,
            AsksForAddresses = root.Inner("graph").Choice<Editors>("editors") == Editors.Ip,
            Web = Web(root, host),
            Keep = root.Inner("schedule").Whole("keep", 1) ?? 12,
            Prunes = root.Inner("schedule").Flag("prune") ?? false,
            Warnings = warnings,
        };
    }

    /// <summary>A recipe's name, as far as it can be told even when the recipe is wrong.</summary>
    public static string NameOf(string path) =>
        File.Exists(path) && NameLine().Match(TomlFile.Text(path, _ => { })) is { Success: true } line
            ? line.Groups["name"].Value.Trim()
            : Path.GetFileNameWithoutExtension(path);

    private static IngestPlan Ingest(RecipeTable root, DateTimeOffset now)
    {
        Window window = WindowReader.Read(root.Inner("window"), now);
        Source[] sources = [.. root.Tables("source").Select(table => SourceReader.Read(table, window, now))];
        RecipeTable endpoints = root.Inner("endpoints");
        string? Address(string key) => endpoints.Url(key)?.OriginalString;
        Endpoints usual = new();
        RecipeTable graph = root.Inner("graph");
        AnalysisReader.CheckEditors(graph, "exclude_editors", graph.Texts("exclude_editors") ?? []);
        return new(sources, window)
        {
            Exclusions = new(graph.Texts("exclude_editors") ?? [], graph.Texts("exclude_pages") ?? []),
            Geolocation = Geolocation(root.Inner("geolocation"), isLive: sources.Any(source => source.IsLive)),
            Endpoints = new()
            {
                Analytics = Address("analytics") ?? usual.Analytics,
                Dumps = Address("dumps") ?? usual.Dumps,
                Sparql = Address("sparql") ?? usual.Sparql,
                DbIp = Address("db_ip") ?? usual.DbIp,
                IpApi = Address("ip_api") ?? usual.IpApi,
            },
        };
    }

    private static GeolocationPlan? Geolocation(RecipeTable table, bool isLive)
    {
        ReadingOptions reading = SourceReader.Reading(table, ReadingOptions.RangeColumns);
        return table.OneOf("mmdb", "ranges", "provider") switch
        {
            "mmdb" => new(Provider.Mmdb, RecipePaths.Files(table, "mmdb"), reading),
            "ranges" => new(Provider.Ranges, RecipePaths.Files(table, "ranges"), reading),
            _ => (table.Text("provider")?.ToLowerInvariant() ?? (isLive ? "db-ip" : "none")) switch
            {
                "db-ip" => new(Provider.DbIp, [], reading),
                "ip-api" => new(Provider.IpApi, [], reading),
                "none" => null,
                _ => throw table.Error(
                    "provider",
                    "must be \"db-ip\", \"ip-api\" or \"none\". For files, use `mmdb` or `ranges`."
                ),
            },
        };
    }

    private static NetworkInput Network(RecipeTable root)
    {
        foreach (string key in (string[])["window", "geolocation", "labels", "graph", "endpoints", "slices"])
        {
            root.OneOf("network", key);
        }

        RecipeTable table = root.Inner("network");
        string? hash = table.Text("sha256")?.ToLowerInvariant();
        if (
            hash is null ? table.Has("url") || !table.Has("path") : hash.Length != 64 || !hash.All(char.IsAsciiHexDigit)
        )
        {
            throw table.Error(
                "sha256",
                "must be the file's hash in 64 hex digits. [network] needs a `path`, or a `url` with it."
            );
        }

        return new(
            table.Text("path") is { } path ? RecipePaths.Full(table, "path", path) : null,
            table.Has("path") ? table.Url("url") : table.Url("url") ?? throw table.Error("url", "or `path` is needed."),
            hash,
            table.Choice<CoordinateOrder>("coordinates") ?? default,
            table.Text("encoding"),
            table.Texts("label_names") ?? [],
            [
                .. table
                    .Tables("page_labels")
                    .Select(run => new LabelRun(
                        run.Text("label") ?? throw run.Error("label", "is needed."),
                        run.Whole("count", 1, 100_000_000) ?? throw run.Error("count", "is needed.")
                    )),
            ]
        );
    }

    private static WebOptions Web(RecipeTable root, Host host)
    {
        RecipeTable http = root.Inner("http");
        WebOptions usual = new();
        return new()
        {
            Version = Product.Version,
            Contact = root.Text("contact") ?? host.Set("MBISBM_CONTACT"),
            Token = () => host.Set("MBISBM_TOKEN"),
            TokenHost = http.Text("token_host"),
            Timeout = http.Number("timeout", 0.1, 3600) is { } seconds ? TimeSpan.FromSeconds(seconds) : usual.Timeout,
            Attempts = http.Whole("attempts", 2, 100) ?? usual.Attempts,
            RequestsPerMinute = http.Number("requests_per_minute", 0.1, 1e6),
        };
    }

    [GeneratedRegex("""^[ \t]*name[ \t]*=[ \t]*(["'])(?<name>.+?)\1""", RegexOptions.Multiline)]
    private static partial Regex NameLine();
}
