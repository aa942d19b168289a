using System.Globalization;
using System.Text;
using HandlebarsDotNet;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>An index.html that needs nothing else, and beside it each table and figure as files.</summary>
/// <param name="Kind">What sort of page it is.</param>
/// <param name="Title">What it is about.</param>
/// <param name="Lead">What stands under the title.</param>
/// <param name="Sections">The rest.</param>
internal sealed record HtmlPage(string Kind, string Title, Section Lead, IReadOnlyList<Section> Sections)
{
    /// <summary>The characters that fit beside another table on a tablet, in a font as wide as DejaVu Sans.</summary>
    private const int HalfPage = 52;

    private static readonly string[] Scripts =
        ["d3.min.js", "elements.js", "tables.js", "explorer.js", "finder.js", "map.js"];

    private static readonly Lazy<HandlebarsTemplate<object, object>> Template = new(() =>
    {
        IHandlebars engine = Handlebars.Create(new() { TextEncoder = new HtmlEncoder() });
        engine.RegisterTemplate("exhibits", Asset("exhibits.hbs"));
        return engine.Compile(Asset("report.hbs"));
    });

    /// <summary>The results that lie near the page, by their paths from it.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    public IReadOnlyList<(string Name, string Value)> Provenance { get; init; } = [];

    public string? Listing { get; init; }

    public IReadOnlyList<string> Credits { get; init; } = [];

    public void Write(string folder, Typeface typeface)
    {
        Directory.CreateDirectory(folder);
        foreach (Section section in Sections.Prepend(Lead))
        {
            foreach (ResultTable table in section.Tables.Concat(section.Divided))
            {
                TableFiles.Write(table, Path.Combine(folder, "tables"));
            }

            foreach (Listing listing in section.Listings)
            {
                File.WriteAllText(Path.Combine(folder, listing.File), listing.Text + "\n");
            }

            foreach (Figure figure in section.Figures.Concat(section.Panels.SelectMany(panel => panel.Figures)))
            {
                figure.Write(Path.Combine(folder, "figures"), typeface);
            }
        }

        // The page's policy lets only the script with this hash run.
        string script = string.Join('\n', Scripts.Select(Asset));
        object page = new
        {
            Kind,
            Title,
            Style = Asset("report.css"),
            Script = script,
            ScriptHash = Convert.ToBase64String(Digests.Sha256(Encoding.UTF8.GetBytes(script))),
            Lead = View(Lead, -1),
            Sections = Sections.Select(View).ToArray(),
            Files = Files.Select(path => new { Path = path, Name = path.TrimStart('.', '/') }).ToArray(),
            Provenance = Provenance.Select(fact => new { fact.Name, fact.Value }).ToArray(),
            Listing,
            Credits = Credits.Append(Report.ModelCredit).ToArray(),
        };
        File.WriteAllText(Path.Combine(folder, Report.PageFile), Template.Value(page));
    }

    private static string Asset(string name) => Input.BuiltIn.Text(typeof(HtmlPage), name);

    private static object View(Section section, int index) =>
        new
        {
            Id = $"part{index + 1}",
            section.Title,
            section.Warnings,
            section.Paragraphs,
            section.Index,
            section.HasExplorer,
            section.FiguresFirst,
            section.Verdict,
            section.Notes,
            section.Listings,
            Tables = section.Tables.Select(View).ToArray(),
            section.Figures,
            Panels = section.Panels.Select(panel => View(panel, section.Divided)).ToArray(),
        };

    private static object View(Panel panel, IEnumerable<ResultTable> divided) =>
        new
        {
            Number = panel.Community + 1,
            Colour = Palette.Hex(panel.Community),
            panel.Name,
            panel.Sizes,
            panel.Description,
            Tables = divided
                .Select(table =>
                    table with
                    {
                        Headers = [.. table.Headers.Skip(1)],
                        Rows =
                        [
                            .. table.Rows.Where(row => row[0].Text == $"{panel.Community + 1}").Select(row => row[1..]),
                        ],
                    }
                )
                .Where(table => table.Rows.Count > 0)
                .Select(table => View(table.WithoutEmptyColumns()))
                .ToArray(),
            panel.Figures,
        };

    /// <summary>In characters, with every cell wrapped at its spaces. Titles wrap anywhere.</summary>
    private static int LeastWidth(ResultTable table) =>
        table
            .Headers.Select(
                (header, column) =>
                    table
                        .Rows.Select(row => row[column].Links.Count == 0 ? row[column].Text : "")
                        .Append(header)
                        .Max(text => text.Split(' ').Max(word => word.Length))
            )
            .Sum(width => width + 2);

    private static object View(ResultTable table)
    {
        if (table.Rows.Count > table.MostShown)
        {
            string cut =
                FormattableString.Invariant($" These are the first {table.MostShown} of {table.Rows.Count:N0} rows.");
            table = table with { Caption = table.Caption + cut, Rows = [.. table.Rows.Take(table.MostShown)] };
        }

        bool holdsTitles = table.Rows.Any(row => row.Any(cell => cell.Links.Count > 0));
        bool[] numeric = [.. table.Headers.Select((_, column) => table.IsNumeric(column))];
        object Of(Cell cell, int column) =>
            new
            {
                cell.Text,
                cell.Links,
                cell.Colour,
                Value = cell.Number?.ToString(CultureInfo.InvariantCulture) is { } value && value != cell.Text
                    ? value
                    : null,
                Header = table.Headers[column],
                Numeric = numeric[column],
            };
        return new
        {
            table.Name,
            table.Caption,
            Wide = table.Headers.Count > 6
                || table.Headers.Contains("Name")
                || LeastWidth(table) > HalfPage
                || table.Rows.Any(row =>
                    row.Any(cell => cell.Links.Count > 1 || (cell.Links.Count == 0 && cell.Text.Length > 45))
                ),
            Long = table.Rows.Any(row =>
                row.Any(cell => cell.Links.Count == 0 && cell.Text.Split(' ').Any(word => word.Length > 24))
            ),
            Stacks = holdsTitles || table.Headers.Count > 4 || LeastWidth(table) > HalfPage,
            Headers = table.Headers.Select((text, column) => new { Text = text, Numeric = numeric[column] }).ToArray(),
            Rows = table.Rows.Select(row => row.Select(Of).ToArray()).ToArray(),
        };
    }
}
