namespace MbiSbm.Ingest;

/// <summary>What is known of a dataset as a whole.</summary>
public sealed record DatasetSummary
{
    private static readonly int Kinds = Enum.GetValues<EditorKind>().Length;

    /// <summary>The pages with an edit in the window.</summary>
    public int Pages { get; set; }

    /// <summary>The number above every page's.</summary>
    public int PageNumbers { get; set; }

    /// <summary>The number above every row of the store's editors.</summary>
    public int EditorRows { get; set; }

    /// <summary>By <see cref="EditorKind"/>.</summary>
    public int[] Editors { get; init; } = new int[Kinds];

    /// <summary>By <see cref="EditorKind"/>.</summary>
    public long[] Revisions { get; init; } = new long[Kinds];

    /// <summary>The edits of which the source does not say whether they are minor.</summary>
    public long Unmarked { get; set; }

    /// <summary>Those of which it says nothing that would tell a revert.</summary>
    public long WithoutText { get; set; }

    /// <summary>The times of the first and the last edit, as far as they are known.</summary>
    public Window Span { get; set; }

    /// <summary>How much was left out, by reason.</summary>
    public SortedDictionary<string, long> Skipped { get; init; } = new(StringComparer.Ordinal);

    /// <summary>A hash of the pages, the editors and the edges, whatever their order in the store.</summary>
    public string Digest { get; set; } = "";

    /// <summary>The chosen pages that their sources' files do not hold.</summary>
    internal List<(string Wiki, string Title)> Absent { get; } = [];

    /// <summary>The keys of the tables of coordinates that place a page.</summary>
    internal HashSet<string?> UsedPlaces { get; } = [];

    /// <summary>The rows of the excluded editors who had an edit to exclude.</summary>
    internal HashSet<int> Excluded { get; } = [];

    internal void Skip(string reason, long count)
    {
        if (count > 0)
        {
            Skipped[reason] = Skipped.GetValueOrDefault(reason) + count;
        }
    }
}
