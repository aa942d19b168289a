using System.Globalization;

namespace MbiSbm.Reports;

/// <summary>A table of results, in no format yet.</summary>
/// <param name="Name">The stem of its files' names.</param>
/// <param name="Caption">What it shows.</param>
/// <param name="Headers">The columns.</param>
/// <param name="Rows">A cell for each column.</param>
public sealed record ResultTable(string Name, string Caption, IReadOnlyList<string> Headers, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>The rows that the page shows. The files have them all.</summary>
    public int MostShown { get; init; } = 300;

    public bool IsNumeric(int column) => Rows.Any(row => row[column].Number is not null);

    /// <summary>The same without the columns in which no cell says anything.</summary>
    public ResultTable WithoutEmptyColumns()
    {
        int[] kept =
            [.. Enumerable.Range(0, Headers.Count).Where(column => Rows.Any(row => row[column].Text.Length > 0))];
        return this with
        {
            Headers = Array.ConvertAll(kept, column => Headers[column]),
            Rows = [.. Rows.Select(row => Array.ConvertAll(kept, column => row[column]))],
        };
    }
}

/// <summary>A cell: text for people, and the number behind it for CSV.</summary>
public sealed record Cell(string Text, double? Number = null)
{
    /// <summary>In HTML, links that stand in for the text.</summary>
    public IReadOnlyList<Link> Links { get; init; } = [];

    /// <summary>In HTML, the colour of a dot before the text.</summary>
    public string? Colour { get; init; }

    public static implicit operator Cell(string? text) => new(text ?? "");

    public static implicit operator Cell(long count) => new(count.ToString("N0", CultureInfo.InvariantCulture), count);

    public static Cell Of(double? number, string format = "0.000") =>
        new(
            number?.ToString(format, CultureInfo.InvariantCulture) ?? "",
            number is { } value ? Math.Round(value, 6) : null
        );

    public static Cell OfCommunity(int community) => new($"{community + 1}") { Colour = Palette.Hex(community) };

    public static Cell OfPages(IEnumerable<Graph.Node> pages) =>
        new(string.Join("; ", pages.Select(page => page.Id))) { Links = [.. pages.Select(Link.To)] };
}

/// <summary>A page's name, and its address if that is a web address: a file can hold any text there.</summary>
public sealed record Link(string Text, string? Url)
{
    public static Link To(Graph.Node page) =>
        new(
            page.Id,
            Uri.TryCreate(page.Url, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https" ? page.Url : null
        );
}
