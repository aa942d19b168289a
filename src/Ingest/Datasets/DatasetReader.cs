using System.Runtime.InteropServices;
using Dapper;

namespace MbiSbm.Ingest;

/// <summary>Reads what a scope selects from the store, in one pass over its pages.</summary>
internal sealed class DatasetReader
{
    private readonly Window _window;
    private readonly long? _liveUntil;
    private readonly Feed[] _feeds;
    private readonly EditorKind[] _kinds;
    private readonly Activity[] _activity;
    private readonly Dataset _dataset = new([], [], [], new(StringComparer.Ordinal));

    private DatasetReader(Store store, Scope scope)
    {
        (_window, _liveUntil) = (scope.Window, scope.LiveUntil);
        _feeds =
        [
            .. scope
                .Sources.SelectMany(source => source.Feeds)
                .Distinct()
                .Select(key =>
                    store.FindFeed(key)
                    ?? throw new InvalidDataException(
                        $"{store.Sql.DataSource} lacks a source that the run used: {key}."
                    )
                ),
        ];
        _kinds = new EditorKind[store.Sql.ExecuteScalar<int>("SELECT coalesce(max(id), 0) + 1 FROM editors")];
        _activity = new Activity[_kinds.Length];
        using Statement editors = new(store, "SELECT id, kind FROM editors");
        while (editors.Step())
        {
            _kinds[editors.Integer(0)] = (EditorKind)editors.Integer(1);
        }
    }

    public static Dataset Read(Store store, Scope scope, CancellationToken cancellation)
    {
        // One transaction, or each page's query would lock and unlock the file.
        using Microsoft.Data.Sqlite.SqliteTransaction reading = store.Sql.BeginTransaction(deferred: true);
        DatasetReader reader = new(store, scope);
        using PageRevisions revisions = new(store, reader._feeds, reader._kinds);
        ScopedPages pages = new(store, reader._dataset);
        foreach (ScopedPage page in pages.Of(scope, reader._feeds.ToDictionary(feed => feed.Key)))
        {
            cancellation.ThrowIfCancellationRequested();
            reader.Add(page.Page, revisions.Of(page));
        }

        reader._dataset.Skip("rows that repeat a revision", revisions.Repeats);
        reader.NumberEditors();
        Locations.Attach(store, scope.Locations, reader._dataset);
        return reader._dataset;
    }

    private void Add(DatasetPage page, ReadOnlySpan<StoredRevision> revisions)
    {
        (int number, int firstTie, long outside) = (_dataset.Pages.Count, _dataset.Ties.Count, 0);
        foreach (StoredRevision revision in revisions)
        {
            if (!InWindow(revision) || (revision.Time > _liveUntil && _feeds[revision.Feed].IsLive))
            {
                // What a live feed holds beyond the window depends on earlier runs, so it is not counted.
                outside += _feeds[revision.Feed].IsLive ? 0 : 1;
                continue;
            }

            ref Activity editor = ref _activity[revision.Editor];
            if (editor.Edits == 0 || editor.Tie < firstTie)
            {
                editor.Tie = _dataset.Ties.Count;
                _dataset.Ties.Add(new(number, revision.Editor, 0));
            }

            ref Tie tie = ref CollectionsMarshal.AsSpan(_dataset.Ties)[editor.Tie];
            tie = tie with { Edits = tie.Edits + 1 };
            (long, long, int) when = (revision.Time ?? long.MaxValue, revision.Id, number);
            editor.First = editor.Edits++ == 0 || when.CompareTo(editor.First) < 0 ? when : editor.First;
        }

        _dataset.Skip("revisions outside the window", outside);
        if (_dataset.Ties.Count > firstTie)
        {
            _dataset.Pages.Add(page);
        }
    }

    private bool InWindow(StoredRevision revision) =>
        revision.Time is { } time ? _window.Contains(time)
        : _window == default ? true
        : throw new InvalidDataException(
            $"{_feeds[revision.Feed].Origin}: the window needs times, and some of these are unknown. For history pages "
                + "set the source's time_zone, for a table add a timestamp column; or drop [window]."
        );

    private void NumberEditors()
    {
        int[] rows = [.. Enumerable.Range(0, _activity.Length).Where(row => _activity[row].Edits > 0)];
        Array.Sort(Array.ConvertAll(rows, row => _activity[row].First), rows);
        int[] numbers = new int[_activity.Length];
        _dataset.Editors.Capacity = rows.Length;
        foreach (int row in rows)
        {
            numbers[row] = _dataset.Editors.Count;
            _dataset.Editors.Add(new(row, _kinds[row], _activity[row].Edits, null));
        }

        foreach (ref Tie tie in CollectionsMarshal.AsSpan(_dataset.Ties))
        {
            tie = tie with { Editor = numbers[tie.Editor] };
        }
    }

    /// <summary>An editor's count of edits, first edit, and latest tie.</summary>
    private record struct Activity(long Edits, (long Time, long Revision, int Page) First, int Tie);
}
