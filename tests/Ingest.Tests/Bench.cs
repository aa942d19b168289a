using System.Net;

namespace MbiSbm.Ingest.Tests;

/// <summary>A store in a scratch folder, and a web whose every request is answered in this process.</summary>
internal sealed class Bench : HttpMessageHandler
{
    public static readonly Wiki English = new(
        "en",
        new("https://en.wikipedia.org/w/api.php"),
        new("https://en.wikipedia.org/w/index.php"),
        true
    );

    private Web? _web;

    public TempFolder Files { get; } = new();

    public SkippingClock Clock { get; } = new();

    /// <summary>The warnings about waits and refusals.</summary>
    public List<string> Waits { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<(HttpRequestMessage Message, DateTimeOffset Time, string Body)> Requests { get; } = [];

    public Func<HttpRequestMessage, HttpResponseMessage> Answer { get; set; } = _ => new(HttpStatusCode.NotFound);

    public WebOptions Options { get; set; } = new() { Contact = "https://operator.test/contact" };

    public Web Web => _web ??= new(Options with { Warn = Waits.Add }, Clock, new(1), this);

    public static HttpResponseMessage Ok(string body) => new() { Content = new StringContent(body) };

    public static string? Argument(HttpRequestMessage request, string name) =>
        System.Web.HttpUtility.ParseQueryString(request.RequestUri!.Query)[name];

    public static Source From(params string[] files) => new(English) { Files = files, Namespaces = null };

    public Loaded Ingest(IngestPlan plan, bool reselect = false)
    {
        using Store store = new(Files["store.sqlite"]);
        IngestContext context = new(store, Web, Clock, Files["cache"], Files["scratch"])
        {
            Warn = Warnings.Add,
            Reselect = reselect,
        };
        return Loaded.Of(
            Task.Run(new Ingestion(plan, context, Hashes.OfFile).RunAsync).GetAwaiter().GetResult(),
            store
        );
    }

    public Loaded Ingest(Source source, Window window = default) => Ingest(new IngestPlan([source], window));

    public string Error(Source source, Window window = default) =>
        Assert.Throws<InvalidDataException>(() => Ingest(source, window)).Message;

    /// <summary>What a file holds, as it comes from its reader.</summary>
    public static string[] Read(string path, ReadingOptions? options = null) =>
        [
            .. HistoryFile
                .Read(new(path, English, options ?? new()))
                .OrderBy(revision => revision.Id)
                .Select(revision =>
                    $"{revision.Page.Id} {revision.Page.Title} {revision.Id} {revision.Time} {revision.Editor}"
                ),
        ];

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        Requests.Add(
            (
                request,
                Clock.GetUtcNow(),
                request.Content is null ? "" : await request.Content.ReadAsStringAsync(cancellationToken)
            )
        );
        return Answer(request);
    }

    protected override void Dispose(bool disposing)
    {
        Files.Dispose();
        base.Dispose(disposing);
    }
}
