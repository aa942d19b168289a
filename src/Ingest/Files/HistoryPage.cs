using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;

namespace MbiSbm.Ingest;

/// <summary>A page that MediaWiki rendered: what page it is about, and the revisions that its history lists.</summary>
internal sealed partial class HistoryPage
{
    private readonly IDocument _document;
    private readonly Dictionary<string, string> _settings = [];

    /// <exception cref="FormatException">The HTML is cut, or is not a wiki's.</exception>
    public HistoryPage(string html)
    {
        if (!html.Contains("</html>", StringComparison.OrdinalIgnoreCase))
        {
            throw new FormatException("the HTML is cut short");
        }

        _document = new HtmlParser().ParseDocument(html);
        foreach (Match setting in Setting().Matches(html))
        {
            _settings.TryAdd(setting.Groups[1].Value, setting.Groups[2].Value);
        }

        string title = Value<string>("wgPageName") ?? throw new FormatException("this is not a page of a MediaWiki");
        Page = new(
            Value<long?>("wgArticleId") is > 0 and long id ? id : null,
            Titles.Spaced(title),
            Value<int?>("wgNamespaceNumber")
        );
    }

    public WikiPage Page { get; }

    public bool IsHistory =>
        _document.QuerySelector("#pagehistory") is not null || Value<string>("wgAction") == "history";

    /// <summary>The link to the next, older part.</summary>
    public string? Older => _document.QuerySelector("a.mw-nextlink")?.GetAttribute("href");

    public static IEnumerable<Revision> Read(FileReading file)
    {
        try
        {
            HistoryPage page = new(file.Text());
            return page.IsHistory
                ? page.Revisions(file.Options.Zone())
                : throw new FormatException("this page is not a history (action=history)");
        }
        catch (Exception error) when (Json.IsMalformed(error))
        {
            string cause = error is FormatException ? error.Message : "the page's settings are damaged";
            throw new InvalidDataException($"{file.Path}: {cause}. Save the history page again.", error);
        }
    }

    /// <param name="zone">The zone of the page's clock. Without it the times stay unknown.</param>
    public List<Revision> Revisions(TimeZoneInfo? zone)
    {
        HistoryDates? dates = zone is null
            ? null
            : new(zone, _document.DocumentElement.GetAttribute("lang"), Value<string?[]>("wgMonthNames"));
        return
        [
            .. _document
                .QuerySelectorAll("#pagehistory > li, #pagehistory > ul > li")
                .Select(row => new Revision(
                    Page,
                    IdOf(row),
                    dates?.Read(row.QuerySelector(".mw-changeslist-date")?.TextContent ?? ""),
                    EditorOf(row.QuerySelector(".history-user") ?? throw new FormatException("a row has no user"))
                )
                {
                    IsMinor = row.QuerySelector(".minoredit") is not null,
                    Text = Reverts.OfTags(row.ClassName, null),
                }),
        ];
    }

    private static long IdOf(IElement row) =>
        long.TryParse(
            row.GetAttribute("data-mw-revid") ?? row.QuerySelector("input[name=oldid]")?.GetAttribute("value"),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out long id
        )
            ? id
            : throw new FormatException("a row has no revision id");

    private static Editor EditorOf(IElement user) =>
        user.QuerySelector(".history-deleted") is null && user.QuerySelector(".mw-userlink") is { } link
            ? Editor.Named((link.QuerySelector("bdi") ?? link).TextContent, link.ClassList.Contains("mw-anonuserlink"))
            : Editor.Hidden;

    [GeneratedRegex(
        """
            "(wg(?:PageName|ArticleId|NamespaceNumber|Action|MonthNames))":\s*("(?:[^"\\]|\\.)*"|-?[0-9]+|\[[^\]]*\])
            """
    )]
    private static partial Regex Setting();

    private T? Value<T>(string name) =>
        _settings.TryGetValue(name, out string? json) ? JsonSerializer.Deserialize<T>(json) : default;
}
