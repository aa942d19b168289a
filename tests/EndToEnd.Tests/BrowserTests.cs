using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace MbiSbm.EndToEnd.Tests;

public sealed class BrowserTests
{
    private static readonly string[] Titles =
    [
        "西藏",
        "東京タワー",
        "서울특별시",
        "ירושלים",
        "</script><img src=x>",
        "A & B %_#",
        "=1+1",
    ];

    [Fact]
    public void The_report_opens_with_no_error_or_request_and_shows_titles_as_text()
    {
        var chromium = Parts.Program("chromium");
        using Tool tool = new();
        tool.Files.Write(
            "net/edges.csv",
            TableForms.Clean([
                ["page", "user"],
                .. Titles.SelectMany(
                    (title, page) =>
                        Enumerable.Range(0, 5).Select(user => (string[])[title, $"u{user + (page < 4 ? 0 : 4)}"])
                ),
            ])
        );
        tool.Run("fit @net --k 2 --out @fit").Succeeded();
        tool.RunRecipe(tool.Demo()).Succeeded();

        // The page's own policy would turn any other request into an error on the console.
        using LocalServer server = new(context =>
            context.Response.SendFileAsync(tool.Files[$"{context.Request.Path.Value![1..]}/report/index.html"])
        );
        string Open(string folder)
        {
            var said = Child
                .Run([
                    chromium,
                    "--headless",
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                    "--enable-logging=stderr",
                    $"--user-data-dir={tool.Files["profile"]}",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                    "--dump-dom",
                    $"{server.Url}/{folder}",
                ])
                .Succeeded();
            Assert.DoesNotContain("CONSOLE", said.Error);
            Assert.Contains("default-src 'none'", said.Output);
            return said.Output;
        }

        var shown = Regex
            .Matches(Open("fit"), "<bdi>([^<]*)</bdi>")
            .Select(cell => WebUtility.HtmlDecode(cell.Groups[1].Value));

        Assert.Empty(Titles.Except(shown));
        Assert.True(Regex.Count(Open("out"), "<svg") >= 10);
        Assert.Equal(["/fit", "/out"], server.Requests);
    }
}
