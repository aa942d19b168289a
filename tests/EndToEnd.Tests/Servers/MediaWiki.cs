using Microsoft.AspNetCore.Http;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>
/// A real MediaWiki in German and on Berlin's clock, loaded with a synthetic history. It starts on first use.
/// </summary>
public sealed class MediaWiki : IDisposable
{
    private static readonly string Home = Environment.GetEnvironmentVariable("MBISBM_TEST_MEDIAWIKI")
        ?? "/usr/share/mediawiki";
    private static readonly HttpClient Client = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false }
    );

    private readonly TempFolder _files = new();
    private readonly string _url = $"http://127.0.0.1:{LocalServer.FreePort()}";
    private Child? _server;

    /// <summary>Twelve pages. The first has over 500 revisions, and "Shortcut" redirects to it.</summary>
    internal static Edit[] Edits { get; } =
    [
        .. History
            .Generate(760)
            .Select(edit => edit.Id % 3 == 0 ? edit : edit with { PageId = 1, Title = History.Title(0) }),
    ];

    internal static string[] Titles => [.. Enumerable.Range(0, 12).Select(History.Title)];

    /// <summary>A server in front of the wiki. It passes on whatever a function leaves unanswered.</summary>
    internal LocalServer Front(Func<HttpContext, Task<bool>>? intercept = null)
    {
        _server ??= Start();
        return new(async context =>
        {
            if (intercept is null || !await intercept(context))
            {
                using var reply = await Client.GetAsync($"{_url}{context.Request.Path}{context.Request.QueryString}");
                context.Response.StatusCode = (int)reply.StatusCode;
                context.Response.Headers.Location = reply.Headers.Location?.PathAndQuery;
                await context.Response.Body.WriteAsync(await reply.Content.ReadAsByteArrayAsync());
            }
        });
    }

    internal string Export()
    {
        _server ??= Start();
        return Maintain("dumpBackup", "--full", "--quiet").Output;
    }

    internal void Import(IEnumerable<Edit> edits, Func<Edit, string>? text = null) =>
        Maintain(
            "importDump",
            "--no-updates",
            _files.Write("import.xml", History.Xml(edits, 10, text ?? (edit => $"Revision {edit.Id}")))
        );

    /// <summary>Runs a statement on the wiki's own database.</summary>
    internal void Change(string statement) => Maintain("sql", "--query", statement);

    /// <summary>Edits a page as the wiki's own editor would, so that the wiki hashes and tags the edit.</summary>
    internal void Save(string title, string text)
    {
        string script = $"{Home}/maintenance/edit.php";
        string[] words = [Parts.Program("php"), script, "--conf", _files["LocalSettings.php"], "-u", "Admin", title];
        Child.Run(["sh", "-c", "\"$@\" < \"$0\"", _files.Write("text.txt", text), .. words]).Succeeded();
    }

    internal void Delete(string title) => Maintain("deleteBatch", _files.Write("titles.txt", title));

    internal void Restore(string title) => Maintain("undelete", title);

    /// <summary>Gives every reader an administrator's sight of deleted and hidden revisions, or takes it.</summary>
    internal void ShowsDeleted(bool shows) => _files.Write("sight", shows ? "all" : "");

    public void Dispose()
    {
        _server?.Dispose();
        _files.Dispose();
    }

    private static string Text(Edit edit) =>
        edit.Title switch
        {
            "Shortcut" => $"#REDIRECT [[{Titles[0]}]]",
            "Kategorie:Top" => "[[Kategorie:Deep]]",
            "Kategorie:Sub" => "[[Kategorie:Top]] __HIDDENCAT__",
            "Kategorie:Deep" => "[[Kategorie:Sub]]",
            "List of cities" => $$"""
                [[{{Titles[5]}}]] is no city.
                {| class="wikitable"
                ! Region !! City
                |-
                | rowspan="2" | [[{{Titles[4]}}]] || [[Shortcut|The capital]]<sup>[[{{Titles[6]}}]]</sup>
                |-
                | [[{{Titles[1]}}]]
                |-
                | [[{{Titles[4]}}]] || [[{{Titles[2]}}]]
                |-
                | [[{{Titles[4]}}]] || [[Unwritten]]
                |}
                """,
            _ => $"Revision {edit.Id} [[Kategorie:{(edit.PageId <= 2 ? "Top" : edit.PageId <= 5 ? "Sub" : "Deep")}]]",
        };

    private Child Start()
    {
        Parts.Needed(Directory.Exists(Home) ? Home : null, $"MediaWiki is not in {Home}.");
        Child
            .Run(
                Parts.Program("php"),
                $"{Home}/maintenance/install.php",
                "--dbtype",
                "sqlite",
                "--dbpath",
                _files["data"],
                "--confpath",
                _files.Root,
                "--server",
                _url,
                "--scriptpath",
                "",
                "--lang",
                "de",
                "--skins",
                "Vector",
                "--pass",
                Guid.NewGuid().ToString(),
                "Test",
                "Admin"
            )
            .Succeeded();
        File.AppendAllText(
            _files["LocalSettings.php"],
            """
            $wgLocaltimezone = "Europe/Berlin";
            $wgDefaultUserOptions["timecorrection"] = "ZoneInfo|60|Europe/Berlin";
            $wgJobRunRate = 0;
            $wgPingback = false;
            $wgGroupPermissions["*"]["deletedhistory"] = @file_get_contents(__DIR__ . "/sight") === "all";
            """
        );
        string[] others = ["Shortcut", "Kategorie:Top", "Kategorie:Sub", "Kategorie:Deep", "List of cities"];
        Import(
            [
                .. Edits,
                .. others.Select((title, at) => new Edit(100 + at, title, 1000 + at, History.Start, "Account 0")),
            ],
            Text
        );
        Maintain("refreshLinks");
        Child server = new(
            [Parts.Program("php"), "-d", "opcache.enable_cli=1", "-S", _url["http://".Length..], "-t", Home],
            new() { ["MW_CONFIG_FILE"] = _files["LocalSettings.php"] }
        );
        Child.Until(() => server.ErrorSoFar.Contains("started"), "PHP's server");
        return server;
    }

    private Outcome Maintain(string script, params string[] arguments) =>
        Child
            .Run([
                Parts.Program("php"),
                $"{Home}/maintenance/{script}.php",
                "--conf",
                _files["LocalSettings.php"],
                .. arguments,
            ])
            .Succeeded();
}
