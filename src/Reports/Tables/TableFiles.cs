using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>Writes a table as CSV, Markdown and LaTeX. In each, text stays text.</summary>
internal static class TableFiles
{
    public static void Write(ResultTable table, string folder)
    {
        string stem = Path.Combine(Directory.CreateDirectory(folder).FullName, table.Name);
        File.WriteAllText($"{stem}.md", Markdown(table));
        File.WriteAllText($"{stem}.tex", Latex(table));
        using CsvFile csv = new($"{stem}.csv", table.Headers);
        foreach (Cell[] row in table.Rows)
        {
            csv.Row(Array.ConvertAll(row, cell => (object?)cell.Number ?? cell.Text));
        }
    }

    public static string MarkdownText(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '~' or '$' or '#' => $"\\{c}",
                    _ => char.IsControl(c) ? " " : $"{c}",
                }
            )
        );

    public static string Markdown(ResultTable table)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
        return Line(table.Headers.Select(MarkdownText))
            + Line(table.Headers.Select((_, column) => table.IsNumeric(column) ? "---:" : "---"))
            + string.Concat(table.Rows.Select(row => Line(row.Select(cell => MarkdownText(cell.Text)))));
    }

    private static string Latex(ResultTable table)
    {
        static string Line(IEnumerable<string> cells) => $"{string.Join(" & ", cells.Select(LatexText))} \\\\\n";
        string columns = string.Concat(table.Headers.Select((_, column) => table.IsNumeric(column) ? 'r' : 'l'));
        return $"\\begin{{tabular}}{{{columns}}}\n\\hline\n{Line(table.Headers)}\\hline\n"
            + string.Concat(table.Rows.Select(row => Line(row.Select(cell => cell.Text))))
            + "\\hline\n\\end{tabular}\n";
    }

    public static string LatexText(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
                    '\\' => @"\textbackslash{}",
                    '~' => @"\textasciitilde{}",
                    '^' => @"\textasciicircum{}",
                    '<' => @"\textless{}",
                    '>' => @"\textgreater{}",
                    '|' => @"\textbar{}",

                    // After the \\ that ends a row, these would be read as its arguments.
                    '[' or '*' => $"{{{c}}}",
                    _ => char.IsControl(c) ? " " : $"{c}",
                }
            )
        );
}
