namespace MbiSbm.Reports;

/// <summary>A part of the report: its text, then its tables, then its figures.</summary>
internal sealed record Section(
    string Title,
    IReadOnlyList<string> Paragraphs,
    IReadOnlyList<ResultTable> Tables,
    IReadOnlyList<Figure> Figures
)
{
    /// <summary>Leaves out what is null or has no rows.</summary>
    public static Section Of(string title, string?[] paragraphs, ResultTable?[] tables, params Figure?[] figures) =>
        new(
            title,
            [.. paragraphs.OfType<string>()],
            [.. tables.OfType<ResultTable>().Where(table => table.Rows.Count > 0)],
            [.. figures.OfType<Figure>()]
        );
}
