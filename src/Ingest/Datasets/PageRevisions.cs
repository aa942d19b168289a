using System.Runtime.InteropServices;

namespace MbiSbm.Ingest;

/// <summary>A revision as the store has it. The feed is its position among those of the scope.</summary>
internal readonly record struct StoredRevision(long Id, int Feed, long Line, long? Time, int Editor);

/// <summary>Reads a page's revisions from a scope's feeds, each revision once however many rows hold it.</summary>
internal sealed class PageRevisions(Store store, Feed[] feeds, EditorKind[] kinds) : IDisposable
{
    private readonly Statement _query = new(store, "SELECT id, feed, line, time, editor FROM revisions WHERE page = ?");
    private readonly Dictionary<long, int> _positions = feeds
        .Index()
        .ToDictionary(feed => feed.Item.Id, feed => feed.Index);
    private readonly List<StoredRevision> _rows = [];

    public long Repeats { get; private set; }

    /// <summary>The result holds until the next call.</summary>
    public ReadOnlySpan<StoredRevision> Of(ScopedPage page)
    {
        _rows.Clear();
        foreach (long row in page.Rows)
        {
            _query.Bind(1, row);
            while (_query.Step())
            {
                if (_positions.TryGetValue(_query.Integer(1), out int feed))
                {
                    _rows.Add(
                        new(_query.Integer(0), feed, _query.Integer(2), _query.IntegerOrNull(3), (int)_query.Integer(4))
                    );
                }
            }
        }

        Span<StoredRevision> rows = CollectionsMarshal.AsSpan(_rows);
        if (page.Rows.Count > 1 || feeds.Length > 1)
        {
            rows.Sort((a, b) => (a.Id, a.Feed, a.Line).CompareTo((b.Id, b.Feed, b.Line)));
        }

        int kept = 0;
        foreach (StoredRevision row in rows)
        {
            bool repeat = kept > 0 && rows[kept - 1].Id == row.Id;
            kept += repeat ? 0 : 1;
            rows[kept - 1] = repeat ? Reconcile(rows[kept - 1], row, page.Page.Source.Duplicates) : row;
        }

        Repeats += rows.Length - kept;
        return rows[..kept];
    }

    public void Dispose() => _query.Dispose();

    private StoredRevision Reconcile(StoredRevision first, StoredRevision last, Duplicates rule)
    {
        // Between two readings of a wiki a name can be hidden or changed, and history pages give only minutes.
        (EditorKind one, EditorKind other) = (kinds[first.Editor], kinds[last.Editor]);
        bool hidden = one == EditorKind.Hidden || other == EditorKind.Hidden;
        bool renamed = first.Feed != last.Feed && one != EditorKind.Ip && other != EditorKind.Ip;
        if ((first.Editor == last.Editor || hidden || renamed) && first.Time - last.Time is null or (> -60 and < 60))
        {
            return first with
            {
                Time = first.Time ?? last.Time,
                Editor = other == EditorKind.Hidden ? last.Editor : first.Editor,
            };
        }

        return rule switch
        {
            Duplicates.First => first,
            Duplicates.Last => last,
            _ => throw new InvalidDataException(
                $"{Place(first)} and {Place(last)} disagree on the editor or time of revision {first.Id}. "
                    + "Mend one, or set duplicates = \"first\" or \"last\"."
            ),
        };
    }

    private string Place(StoredRevision row) => feeds[row.Feed].Origin + (row.Line > 0 ? $", line {row.Line}" : "");
}
