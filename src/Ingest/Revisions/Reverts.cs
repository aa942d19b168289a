namespace MbiSbm.Ingest;

/// <summary>
/// Tells which edits restore an earlier text or are undone by one. What a source says of that is one number for each
/// revision: one of the three constants, or above them a short hash of the text.
/// </summary>
internal static class Reverts
{
    public const int Unknown = 0;
    public const int Stands = 1;
    public const int RevertOrUndone = 2;

    /// <summary>The most edits that one revert can undo, as in mwreverts and wikiq.</summary>
    private const int Radius = 15;

    /// <summary>1 October 2020. Before about then, MediaWiki tagged no manual revert and no edit as reverted.</summary>
    private const long TaggedSince = 1_601_510_400;

    public static int OfFlag(bool? flag) => flag switch { null => Unknown, true => RevertOrUndone, false => Stands };

    /// <summary>The API writes a SHA-1 in 40 hexadecimal digits, and the dumps in base 36.</summary>
    public static int OfHash(ReadOnlySpan<char> sha1)
    {
        long rest = 0;
        foreach (char digit in sha1)
        {
            int value = char.IsAsciiDigit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10;
            rest = ((rest * (sha1.Length == 40 ? 16 : 36)) + (value & 0x3F)) % 2_147_483_629;
        }

        // Anything shorter stands for a missing value, such as NA.
        return sha1.Length < 20 ? Unknown : RevertOrUndone + 1 + (int)rest;
    }

    /// <param name="tags">Any text that holds the names of the edit's tags; null if the source has none.</param>
    /// <param name="time">That of the edit.</param>
    public static int OfTags(string? tags, long? time) =>
        tags is null ? Unknown
        : Array.Exists(["mw-undo", "mw-rollback", "mw-manual-revert", "mw-reverted"], tags.Contains) ? RevertOrUndone
        : time >= TaggedSince ? Stands
        : Unknown;

    /// <summary>Marks the reverts and the undone edits that hashes show among a page's revisions.</summary>
    /// <param name="rows">The revisions, in any order.</param>
    /// <param name="counts">Whether a revision takes part.</param>
    public static void Mark(Span<StoredRevision> rows, Func<StoredRevision, bool> counts)
    {
        bool hasHashes = false;
        foreach (ref StoredRevision row in rows)
        {
            hasHashes |= row.Text > RevertOrUndone;
        }

        (long? Time, long Id, int Text, int Row)[] history = hasHashes ? History(rows.ToArray(), counts) : [];
        for (int at = 1; at < history.Length; at++)
        {
            int restored = at - 1;
            while (restored >= Math.Max(0, at - Radius) && history[restored].Text != history[at].Text)
            {
                restored--;
            }

            // An edit that changes no text, such as a move, undoes nothing.
            bool isRevert = restored >= 0 && restored < at - 1 && history[restored].Text == history[at].Text;
            for (int undone = restored + 1; isRevert && history[at].Text > RevertOrUndone && undone <= at; undone++)
            {
                rows[history[undone].Row] = rows[history[undone].Row] with { Text = RevertOrUndone };
            }
        }
    }

    /// <summary>A made-up id says nothing of the order, so there the file's lines do, newest first or last.</summary>
    private static (long?, long, int, int)[] History(StoredRevision[] rows, Func<StoredRevision, bool> counts)
    {
        int way = rows.MinBy(row => row.Line).Time > rows.MaxBy(row => row.Line).Time ? -1 : 1;
        return
        [
            .. rows.Select((row, at) => (row.Time, row.Id < 0 ? way * row.Line : row.Id, row.Text, at))
                .Where(one => counts(rows[one.at]))
                .Order(),
        ];
    }
}
