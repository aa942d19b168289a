using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>The articles that a list article's tables link to, one for each row.</summary>
internal static class ListPageLinks
{
    public static async Task<List<string>> ListAsync(PageChoice.ListPage list, ActionApi api)
    {
        string title = Titles.Normalise(list.Title, api.Wiki);
        string html = await api.CallAsync(
            [("action", "parse"), ("page", title), ("prop", "text"), ("redirects", "1")],
            reply => reply.GetProperty("parse").GetProperty("text").GetString() ?? ""
        );
        List<string> titles = Of(html, list.Column);
        return titles.Count > 0
            ? titles
            : throw new InvalidDataException(
                $"{Table.Quote(title)} has no table with links to articles"
                    + (
                        list.Column is null
                            ? "."
                            : $" under a heading that starts with {Table.Quote(list.Column)}. Check `column`."
                    )
            );
    }

    /// <summary>Without a named column, each table's is the one with the most different articles.</summary>
    public static List<string> Of(string html, string? column)
    {
        IHtmlTableElement[] tables =
        [
            .. new HtmlParser()
                .ParseDocument(html)
                .QuerySelectorAll<IHtmlTableElement>("table")
                .Where(table => table.Closest(".navbox, .infobox, .sidebar, .metadata") is null),
        ];
        IHtmlTableElement[] lists = [.. tables.Where(table => table.ClassList.Contains("wikitable"))];
        return
        [
            .. (lists.Length > 0 ? lists : tables)
                .SelectMany(table =>
                    Columns(table)
                        .Where(cells =>
                            column is null
                            || cells
                                .Take(2)
                                .Any(cell =>
                                    cell.LocalName == "th"
                                    && cell.TextContent.Trim().StartsWith(column, StringComparison.OrdinalIgnoreCase)
                                )
                        )
                        .Select(cells =>
                            cells
                                .Where(cell => cell.ParentElement!.Children.Any(other => other.LocalName == "td"))
                                .Select(Article)
                                .OfType<string>()
                                .Distinct()
                                .ToList()
                        )
                        .MaxBy(titles => titles.Count)
                    ?? []
                )
                .Distinct(),
        ];
    }

    /// <summary>The cells by the column that they stand in, where cells above may span rows.</summary>
    private static List<List<IHtmlTableCellElement>> Columns(IHtmlTableElement table)
    {
        List<List<IHtmlTableCellElement>> columns = [];
        Dictionary<int, int> filledUntil = [];
        foreach ((int row, IHtmlTableRowElement cells) in table.Rows.Index())
        {
            int at = 0;
            foreach (IHtmlTableCellElement cell in cells.Cells)
            {
                while (filledUntil.GetValueOrDefault(at) > row)
                {
                    at++;
                }

                columns.AddRange(
                    Enumerable
                        .Range(0, Math.Max(0, at + 1 - columns.Count))
                        .Select(_ => new List<IHtmlTableCellElement>())
                );
                columns[at].Add(cell);
                for (int end = at + Math.Clamp(cell.ColumnSpan, 1, 1000); at < end; at++)
                {
                    filledUntil[at] = row + Math.Max(1, cell.RowSpan);
                }
            }
        }

        return columns;
    }

    /// <summary>The first link that is not a footnote, a flag, a missing page or another site.</summary>
    private static string? Article(IElement cell) =>
        cell.QuerySelectorAll("a[title][href]:not(.new, .external, .extiw, .image, .mw-file-description)")
            .FirstOrDefault(link => link.Closest("sup, .flagicon") is null && link.TextContent.Trim().Length > 0)
            ?.GetAttribute("title");
}
