using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>What a table says of reverts: its own verdicts if it has them, or else hashes, or else tags.</summary>
/// <param name="table">The table.</param>
/// <param name="column">Reads one column of all its rows.</param>
internal sealed class TableReverts(Table table, Func<int, IEnumerable<string>> column)
{
    private readonly int _revert = table.Find(new("revert", "is_revert", "revision_is_identity_revert"));
    private readonly int _undone = table.Find(new("reverted", "is_reverted", "revision_is_identity_reverted"));
    private readonly int _hash = table.Find(new("sha1", "rev_sha1", "revision_text_sha1", "revision.rev_sha1"));
    private readonly int _tags = table.Find(new("tags", "revision_tags"));

    /// <summary>wikiq lists the undone edits in the row of their revert.</summary>
    private readonly HashSet<string>? _listed = table.Find(new("reverteds")) is >= 0 and int ids
        ? [.. column(ids).SelectMany(list => list.Split([',', ' ', '"', '[', ']']))]
        : null;

    public int Current(long revision, long? time)
    {
        int Flag(int at) => at < 0 ? Reverts.Unknown : Reverts.OfFlag(Table.Truth(table[at]));
        int verdict = Math.Max(Flag(_revert), Flag(_undone));

        // One of the two columns alone clears no edit.
        bool isWhole = _listed is not null || Math.Min(_revert, _undone) >= 0;
        return _listed?.Contains($"{revision}") == true ? Reverts.RevertOrUndone
            : verdict != Reverts.Unknown && isWhole ? verdict
            : _hash >= 0 ? Reverts.OfHash(table[_hash])
            : verdict == Reverts.RevertOrUndone ? verdict
            : Reverts.OfTags(_tags < 0 ? null : table[_tags], time);
    }
}
