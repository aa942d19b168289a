using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.EndToEnd.Tests;

/// <summary>Recipes for the test wiki, and what they should give.</summary>
internal static class Scrape
{
    /// <summary>Every page, the first by its redirect, and one that is missing.</summary>
    public static string AllTitles =>
        "titles = [\"shortcut\", \"Unwritten\", "
        + $"{string.Join(", ", MediaWiki.Titles[1..].Select(title => $"\"{title}\""))}]";

    public static string Recipe(LocalServer wiki, string source, string window = "to = 2020-01-01") =>
        $"""
            [window]
            {window}
            [geolocation]
            provider = "none"
            [graph]
            core = 1
            [model]
            k = 2
            [[source]]
            wiki = "test"
            api = "{wiki.Url}/api.php"
            {source}

            """;

    /// <summary>The network of some edits, worked out without the product: users are numbered by first edit.</summary>
    public static string[] Expected(IEnumerable<Edit> edits)
    {
        Edit[] anonymous = [.. edits.Where(edit => edit.IsAddress)];
        List<string> users = [.. anonymous.Select(edit => edit.User).Distinct()];
        return
        [
            .. anonymous
                .CountBy(edit => $"test:{edit.Title},{users.IndexOf(edit.User) + 1}")
                .Select(edge => $"{edge.Key},{edge.Value}")
                .Order(),
        ];
    }

    public static string[] Edges(Tool tool, string folder = "out") =>
        [
            .. File.ReadLines(tool.Files[$"{folder}/network/edges.csv"])
                .Skip(1)
                .Select(line => line.Replace("\"", ""))
                .Order(),
        ];

    /// <summary>The store's revisions and coverage, row for row.</summary>
    public static string[] Stored(Tool tool, string folder)
    {
        using SqliteConnection store = new($"Data Source={tool.Files[$"{folder}/store.sqlite"]};Pooling=false");
        return
        [
            .. store.Query<string>(
                """
                SELECT concat_ws(' ', p.key, r.id, r.time, e.name, e.kind) FROM revisions r
                JOIN pages p ON p.id = r.page JOIN editors e ON e.id = r.editor
                UNION ALL SELECT concat_ws(' ', page_id, first, last, continuation) FROM coverage ORDER BY 1
                """
            ),
        ];
    }
}
