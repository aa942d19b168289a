using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace MbiSbm.Ingest;

/// <summary>
/// Makes up negative ids for revisions that have none. An edit is its editor and its second, so that tables can
/// overlap. Where times are only days or minutes, it is also its rank among that editor's edits of the page at that
/// time. Without a time, every row is another edit.
/// </summary>
/// <param name="column">All the table's times afresh; null for a format that always has seconds.</param>
internal sealed class StandInIds(Func<IEnumerable<long?>>? column = null)
{
    private readonly Dictionary<ulong, int> _seen = [];
    private bool? _isCoarse;

    public long Next(WikiPage page, Editor editor, long? time, long line, bool lacksSeconds = false)
    {
        ulong id = XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(editor.Name), time ?? -line);
        if (
            time % 60 == 0
            && column is not null
            && (lacksSeconds || (_isCoarse ??= column().All(other => other % 60 is null or 0)))
        )
        {
            ulong edit = XxHash64.HashToUInt64(Encoding.UTF8.GetBytes($"{page.Id}|{page.Title}"), (long)id);
            id += (ulong)CollectionsMarshal.GetValueRefOrAddDefault(_seen, edit, out _)++;
        }

        return (long)id | long.MinValue;
    }
}
