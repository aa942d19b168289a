using System.Security;
using System.Text.Json;

namespace MbiSbm.Tests;

internal sealed record Edit(int PageId, string Title, int Id, DateTime Time, string User)
{
    public bool IsAddress => char.IsAsciiDigit(User[0]);

    public string Stamp => $"{Time:s}Z";
}

/// <summary>
/// A synthetic edit history, and the formats in which wikis give one out. Its addresses are reserved ones.
/// </summary>
internal static class History
{
    public static readonly DateTime Start = new(2016, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>Groups of pages, each edited mostly from 198.18.group.x. No two edits share a minute.</summary>
    public static Edit[] Generate(int edits, int groups = 2, int pagesEach = 6, int usersEach = 14, int seed = 1)
    {
        Random random = new(seed);
        return
        [
            .. Enumerable
                .Range(0, edits)
                .Select(number =>
                {
                    var (group, user) = (random.Next(groups), random.Next(usersEach));
                    var page =
                        (pagesEach * (random.Next(12) == 0 ? random.Next(groups) : group)) + random.Next(pagesEach);
                    var name = user switch
                    {
                        0 => $"Account {group}",
                        1 => $"2001:DB8:{group}:0:0:0:0:A",
                        _ => $"198.18.{group}.{user}",
                    };
                    return new Edit(page + 1, Title(page), number + 1, Start.AddMinutes(617 * number), name);
                }),
        ];
    }

    public static string Title(int page) => page % 3 == 0 ? $"Café {page}, à l'été" : $"Page {page}";

    public static string[][] Table(IEnumerable<Edit> edits) =>
        [
            ["page_id", "title", "revision_id", "timestamp", "user"],
            .. edits.Select(edit => (string[])[$"{edit.PageId}", edit.Title, $"{edit.Id}", edit.Stamp, edit.User]),
        ];

    /// <summary>An XML export. The namespace of a page is given from schema 0.6 on.</summary>
    public static string Xml(IEnumerable<Edit> edits, int schema = 11, Func<Edit, string>? text = null) =>
        $"""
        <mediawiki xmlns="http://www.mediawiki.org/xml/export-0.{schema}/" version="0.{schema}" xml:lang="en">
        <siteinfo><case>first-letter</case>
        <namespaces><namespace key="0" /><namespace key="1">Talk</namespace></namespaces></siteinfo>
        {string.Concat(edits.GroupBy(edit => (edit.PageId, edit.Title)).Select(page => $"""
            <page><title>{SecurityElement.Escape(page.Key.Title)}</title>
            {(schema < 6 || text is not null ? "" : $"<ns>{(page.Key.Title.Contains("Talk:") ? 1 : 0)}</ns>")}
            <id>{page.Key.PageId}</id>
            {string.Concat(page.Select(edit => XmlRevision(edit, text?.Invoke(edit) ?? "")))}</page>

            """))}</mediawiki>
        """;

    public static string Reply(IEnumerable<Edit> edits, int version = 2, string? next = null)
    {
        var pages = edits
            .GroupBy(edit => (edit.PageId, edit.Title))
            .ToDictionary(
                page => $"{page.Key.PageId}",
                page => new
                {
                    pageid = page.Key.PageId,
                    ns = 0,
                    title = page.Key.Title,
                    revisions = page.Select(edit => new Dictionary<string, object>
                    {
                        ["revid"] = edit.Id,
                        ["user"] = edit.User,
                        ["timestamp"] = edit.Stamp,
                        [edit.IsAddress ? "anon" : "minor"] = version == 1 ? "" : true,
                    }),
                }
            );
        return JsonSerializer.Serialize(
            new Dictionary<string, object>
            {
                [next is null ? "batchcomplete" : "continue"] = next is null
                    ? true
                    : new { rvcontinue = next, @continue = "||" },
                ["query"] = new { pages = version == 1 ? (object)pages : pages.Values },
            }
        );
    }

    /// <summary>
    /// A mediawiki_history dump of 70, 74, 76 or 78 fields, with an event that is no edit at its start.
    /// </summary>
    public static string Tsv(IEnumerable<Edit> edits, int width = 78)
    {
        // Entity, type, time, name then, name now, anonymous, page id, title then, title now, namespace, revision,
        // deleted.
        int[] at = width switch
        {
            70 => [1, 2, 3, 6, 7, 17, 23, 24, 25, 28, 52, 62],
            74 => [1, 2, 3, 6, 7, 17, 25, 26, 27, 30, 56, 66],
            76 => [1, 2, 3, 7, 8, 18, 26, 27, 28, 31, 58, 68],
            _ => [2, 3, 4, 8, 9, 19, 28, 29, 30, 33, 60, 70],
        };
        string Row(params string[] values) =>
            "enwiki"
            + string.Concat(
                Enumerable
                    .Range(1, width - 1)
                    .Select(field => "\t" + values.ElementAtOrDefault(Array.IndexOf(at, field)))
            )
            + "\n";
        return Row("user", "create", "2015-01-01 00:00:00.0")
            + string.Concat(
                edits.Select(edit =>
                    Row(
                        "revision",
                        "create",
                        $"{edit.Time:yyyy-MM-dd HH:mm:ss}.0",
                        edit.IsAddress ? edit.User : "Old name",
                        edit.IsAddress ? "" : edit.User,
                        edit.IsAddress ? "true" : "false",
                        $"{edit.PageId}",
                        "Old_title",
                        edit.Title.Replace(' ', '_'),
                        "0",
                        $"{edit.Id}",
                        edit.Id < 0 ? "true" : "false"
                    )
                )
            );
    }

    /// <summary>The history page of one page, in English and UTC.</summary>
    public static string Html(Edit[] edits) =>
        $$"""
        <!DOCTYPE html><html lang="en"><head><script>RLCONF={"wgPageName":{{JsonSerializer.Serialize(edits[0].Title)}},
        "wgArticleId":{{edits[0].PageId}},"wgNamespaceNumber":0,"wgAction":"history"};</script></head>
        <body><section id="pagehistory"><ul>
        {{string.Concat(edits.Reverse().Select(edit => $"""
            <li data-mw-revid="{edit.Id}">
            <a class="mw-changeslist-date">{edit.Time:HH:mm, d MMMM yyyy}</a><span class="history-user">
            <a class="mw-userlink{(edit.IsAddress ? " mw-anonuserlink" : "")}"><bdi>{edit.User}</bdi></a></span>
            <span class="history-deleted">x</span></li>
            """))}}</ul></section></body></html>
        """;

    private static string XmlRevision(Edit edit, string text) =>
        $"""
            <revision><id>{edit.Id}</id><timestamp>{edit.Stamp}</timestamp>
            <contributor>{(
                edit.IsAddress ? $"<ip>{edit.User}</ip>" : $"<username>{edit.User}</username><id>7</id>"
            )}</contributor>
            {(
                text.Length == 0
                    ? "<novelty><id>9</id></novelty>"
                    : "<model>wikitext</model><format>text/x-wiki</format>"
            )}<text>{SecurityElement.Escape(text)}</text></revision>
            """;
}
