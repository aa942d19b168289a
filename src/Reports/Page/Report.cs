using HandlebarsDotNet;

namespace MbiSbm.Reports;

/// <summary>Writes index.html, which needs nothing else, and beside it each table and figure as files.</summary>
public static class Report
{
    public const string PageFile = "index.html";

    public const string ModelCredit =
        "The model: Razaee, Amini and Li, \"Matched bipartite block model with covariates\", JMLR 20(34), 2019.";

    private static readonly Lazy<HandlebarsTemplate<object, object>> Template = new(() =>
        Handlebars.Create(new() { TextEncoder = new HtmlEncoder() }).Compile(Assets.Text("report.hbs"))
    );

    public static void Write(ReportContent content, string folder)
    {
        Directory.CreateDirectory(folder);
        List<Section> sections = Sections.Of(content);
        foreach (Section section in sections)
        {
            foreach (ResultTable table in section.Tables)
            {
                TableFiles.Write(table, Path.Combine(folder, "tables"));
            }

            foreach (Figure figure in section.Figures)
            {
                figure.Write(Path.Combine(folder, "figures"));
            }
        }

        File.WriteAllText(
            Path.Combine(folder, PageFile),
            Template.Value(
                new
                {
                    content.Title,
                    Style = Assets.Text("report.css"),
                    content.Notices,
                    content.Warnings,
                    Findings = Findings.Of(content),
                    Sections = sections
                        .Select(
                            (section, index) =>
                                new
                                {
                                    Id = $"part{index + 1}",
                                    section.Title,
                                    section.Paragraphs,
                                    Tables = section.Tables.Select(View).ToArray(),
                                    section.Figures,
                                }
                        )
                        .ToArray(),
                    Provenance = content.Provenance.Select(fact => new { fact.Name, fact.Value }).ToArray(),
                    content.Listing,
                    Credits = content.Credits.Append(ModelCredit).ToArray(),
                }
            )
        );
    }

    private static bool HoldsTitles(ResultTable table) => table.Rows.Any(row => row.Any(cell => cell.Links.Count > 0));

    private static object View(ResultTable table) =>
        new
        {
            table.Caption,
            Wide = table.Headers.Count > 6 || HoldsTitles(table),
            Stacks = HoldsTitles(table),
            Headers = table
                .Headers.Select((text, column) => new { Text = text, Numeric = table.IsNumeric(column) })
                .ToArray(),
            Rows = table
                .Rows.Select(row =>
                    row.Select(
                            (cell, column) =>
                                new
                                {
                                    cell.Text,
                                    cell.Links,
                                    cell.Colour,
                                    Header = table.Headers[column],
                                    Numeric = table.IsNumeric(column),
                                }
                        )
                        .ToArray()
                )
                .ToArray(),
        };
}
