namespace MbiSbm.Ingest;

/// <summary>One edit, as every source gives it.</summary>
/// <param name="Page">The page that was edited.</param>
/// <param name="Id">The revision id; a negative number is made up for a row that has none.</param>
/// <param name="Time">Seconds since 1970 in UTC, or null if unknown.</param>
/// <param name="Editor">Who made it.</param>
/// <param name="Line">Its line in a table, where rows can repeat and disagree; otherwise 0.</param>
internal readonly record struct Revision(WikiPage Page, long Id, long? Time, Editor Editor, long Line = 0)
{
    /// <summary>Whether its editor marked it as minor; null where the source does not say.</summary>
    public bool? IsMinor { get; init; }

    /// <summary>What the source says of its text, as <see cref="Reverts"/> codes it.</summary>
    public int Text { get; init; }
}

/// <summary>A page as a source names it. The id and the namespace are null where the source lacks them.</summary>
internal sealed record WikiPage(long? Id, string Title, int? Namespace);
