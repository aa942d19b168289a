using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MbiSbm.Ingest;

/// <summary>A revision as the store has it. The feed is its position among those of the scope.</summary>
internal readonly record struct StoredRevision(long Id, int Feed, long Line, long? Time, int Editor, EditorKind Kind)
{
    public bool? IsMinor { get; init; }

    public int Text { get; init; }

    public EditMarks Marks =>
        (IsMinor == true ? EditMarks.Minor : 0) | (Text == Reverts.RevertOrUndone ? EditMarks.Revert : 0);
}

/// <summary>Reads a page's revisions from a scope's feeds, each revision once however many rows hold it.</summary>
internal sealed class PageRevisions : IDisposable
{
    private const string Columns = "id, feed, line, time, editor, kind, until, minor, text";

    private readonly Scope _scope;
    private readonly Feed[] _feeds;
    private readonly Statement _query;
    private readonly Lazy<StoredKinds> _kinds;

    /// <summary>For the feed that a row names, the positions of the scope's feeds that may hold it.</summary>
    private readonly int[][] _holders;
    private readonly List<StoredRevision> _rows = [];

    public PageRevisions(Store store, Scope scope)
    {
        _scope = scope;
        _feeds = [.. scope.Sources.SelectMany(source => source.Feeds).Distinct().Select(store.NeededFeed)];
        _query = new(store, $"SELECT {Columns} FROM revisions WHERE page = ?");
        _kinds = new(() => new(store));
        ILookup<long, int> holders = _feeds
            .SelectMany((feed, position) => store.Ancestors(feed).Select(id => (id, position)))
            .ToLookup(pair => pair.id, pair => pair.position);
        _holders = [.. Enumerable.Range(0, (int)_feeds.Max(feed => feed.Id) + 1).Select(id => holders[id].ToArray())];
    }

    public long Repeats { get; private set; }

    /// <summary>
    /// The revisions that files have outside the window. Those of a live feed depend on earlier runs.
    /// </summary>
    public long Outside { get; private set; }

    /// <summary>Those in the window. The result holds until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<StoredRevision> Of(List<int> pageRows, Duplicates rule)
    {
        Span<StoredRevision> rows = Distinct(Read(pageRows), rule);

        // What a live feed holds outside the window depends on earlier runs.
        Reverts.Mark(rows, row => !_feeds[row.Feed].IsLive || IsSelected(row));
        int kept = 0;
        foreach (StoredRevision row in rows)
        {
            if (IsSelected(row))
            {
                rows[kept++] = row;
            }
            else
            {
                Outside += _feeds[row.Feed].IsLive ? 0 : 1;
            }
        }

        return rows[..kept];
    }

    public void Dispose() => _query.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<StoredRevision> Read(List<int> pageRows)
    {
        _rows.Clear();
        foreach (long page in pageRows)
        {
            for (_query.Bind(1, page); _query.Step();)
            {
                long named = _query.Integer(1);
                long until = _query.Integer(6);
                foreach (int feed in named < _holders.Length ? _holders[named] : [])
                {
                    if (until == 0 || _feeds[feed].Id < until)
                    {
                        int editor = (int)_query.Integer(4);
                        EditorKind kind =
                            (EditorKind?)_query.IntegerOrNull(5)
                            ?? _kinds.Value.Of(editor, byName: _scope.StoreFormat > 1 && _feeds[feed].IsLive);

                        // A row that a feed took over may stand on another line of it.
                        long line = _feeds[feed].Id == named ? _query.Integer(2) : -_query.Integer(2);
                        StoredRevision row = new(_query.Integer(0), feed, line, _query.IntegerOrNull(3), editor, kind);
                        bool? isMinor = _query.Integer(7) is > 0 and long mark ? mark == 2 : null;
                        _rows.Add(row with { IsMinor = isMinor, Text = (int)_query.Integer(8) });
                    }
                }
            }
        }

        Span<StoredRevision> rows = CollectionsMarshal.AsSpan(_rows);
        if (pageRows.Count > 1 || _feeds.Length > 1)
        {
            rows.Sort((a, b) => (a.Id, a.Feed, Math.Abs(a.Line)).CompareTo((b.Id, b.Feed, Math.Abs(b.Line))));
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<StoredRevision> Distinct(Span<StoredRevision> rows, Duplicates rule)
    {
        int kept = 0;
        foreach (StoredRevision row in rows)
        {
            // With neither an id nor a time, nothing says that rows of two files are one edit.
            bool repeat =
                kept > 0
                && rows[kept - 1].Id == row.Id
                && (row is not { Id: < 0, Time: null } || _scope.StoreFormat == 1);
            kept += repeat ? 0 : 1;
            rows[kept - 1] = repeat ? Reconcile(rows[kept - 1], row, rule) : row;
        }

        Repeats += rows.Length - kept;
        return rows[..kept];
    }

    private bool IsSelected(StoredRevision row) =>
        InWindow(row) && !(row.Time > _scope.LiveUntil && _feeds[row.Feed].IsLive);

    private bool InWindow(StoredRevision revision) =>
        revision.Time is { } time ? _scope.Window.Contains(time)
        : _scope.Window == default ? true
        : throw new InvalidDataException(
            $"{Place(revision)}: the window needs times, and this edit has none. For history pages set the source's "
                + "time_zone, in a table fill in the timestamp; or drop [window]."
        );

    private StoredRevision Reconcile(StoredRevision first, StoredRevision last, Duplicates rule)
    {
        // Between two readings of a wiki a name can be hidden or changed, and history pages give only minutes.
        EditorKind one = first.Kind;
        EditorKind other = last.Kind;
        bool hidden = one == EditorKind.Hidden || other == EditorKind.Hidden;
        bool renamed = first.Feed != last.Feed && one != EditorKind.Ip && other != EditorKind.Ip;
        if ((first.Editor == last.Editor || hidden || renamed) && first.Time - last.Time is null or (> -60 and < 60))
        {
            return first with
            {
                Time = first.Time ?? last.Time,
                IsMinor = first.IsMinor ?? last.IsMinor,
                Text = Math.Max(first.Text, last.Text),
                Editor = other == EditorKind.Hidden ? last.Editor : first.Editor,
                Kind =
                    other == EditorKind.Hidden ? other
                    : first.Editor == last.Editor ? one.Or(other)
                    : one,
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

    private string Place(StoredRevision row) => _feeds[row.Feed].Origin + (row.Line > 0 ? $", line {row.Line}" : "");
}
