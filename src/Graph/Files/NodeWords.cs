using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>
/// The text fields of a table of nodes. NA may be no value or Namibia, and nan is a Wikipedia, so such a word is kept
/// with a warning. Only R tells them apart: it quotes all text, and leaves a missing value bare.
/// </summary>
internal sealed class NodeWords(Table table)
{
    private readonly HashSet<int> _warned = [];
    private bool? _isOfR;

    /// <summary>Null where the value is unknown.</summary>
    public string? Of(int column, bool isCode = false)
    {
        string word = table[column];
        if (word is "" || (word is "NA" && (_isOfR ??= IsOfR(table))))
        {
            return null;
        }

        if (!isCode && word is not "None" && Table.IsMissing(word) && _warned.Add(column))
        {
            table.Options.Warn(
                $"{table.Place}: {Table.Quote(word)} under {Table.Quote(table.Headers[column])} was taken for a "
                    + "value like any other. If it means unknown, leave those fields empty."
            );
        }

        return CsvFile.Unguard(word);
    }

    public static bool IsOfR(Table table) =>
        TextFile.Head(table.Path) is ['"', ..] head && !head.Contains("\"NA\"", StringComparison.Ordinal);
}
