namespace MbiSbm.Reports;

/// <summary>A part of the report: its text, then its tables, then its figures, then its panels.</summary>
internal sealed record Section(
    string Title,
    IReadOnlyList<string> Paragraphs,
    IReadOnlyList<ResultTable> Tables,
    IReadOnlyList<Figure> Figures
)
{
    /// <summary>Paragraphs that stand out, before the others.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What comes before all else that was found.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>Tables with a first column of communities, of which each panel shows its own rows.</summary>
    public IReadOnlyList<ResultTable> Divided { get; init; } = [];

    public IReadOnlyList<Panel> Panels { get; init; } = [];

    /// <summary>The pages that can be searched here.</summary>
    public PageIndex? Index { get; init; }

    public bool FiguresFirst { get; init; }

    /// <summary>Whether the map of communities stands after its tables.</summary>
    public bool HasExplorer { get; init; }

    /// <summary>Paragraphs that follow that map.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Texts to copy, each with the file beside the page that has it too.</summary>
    public IReadOnlyList<Listing> Listings { get; init; } = [];

    public bool IsEmpty =>
        Tables.Count + Figures.Count + Warnings.Count + Panels.Count + Listings.Count == 0 && Index is null;

    /// <summary>Leaves out what is null or has no rows.</summary>
    public static Section Of(string title, string?[] paragraphs, ResultTable?[] tables, params Figure?[] figures) =>
        new(
            title,
            [.. paragraphs.OfType<string>()],
            [.. tables.OfType<ResultTable>().Where(table => table.Rows.Count > 0)],
            [.. figures.OfType<Figure>()]
        );
}

/// <summary>A community, from 0, that the reader can open.</summary>
internal sealed record Panel(
    int Community,
    string Name,
    string Sizes,
    string Description,
    IReadOnlyList<Figure> Figures
);

internal sealed record Listing(string File, string Text);
