using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Dapper;

namespace MbiSbm.Ingest;

/// <summary>
/// Reads what a scope selects from the store, in one pass over its pages. It holds a few integers for each page and
/// editor; titles and edits go to files.
/// </summary>
public sealed class DatasetReader
{
    private readonly string _folder;
    private readonly DatasetSummary _summary = new();
    private readonly HashSet<int> _excluded;
    private readonly List<DatasetEdit> _edits = [];
    private readonly List<int> _editors = [];
    private readonly XxHash128 _digest = new();
    private Activity[] _activity;

    /// <summary>A sum of hashes of the revisions' times.</summary>
    private ulong _times;
    private (long First, long Last) _span = (long.MaxValue, long.MinValue);

    private DatasetReader(Store store, Marks marks, string folder)
    {
        _folder = folder;
        _excluded = [.. marks.ExcludedEditors];
        _summary.EditorRows = store.Sql.ExecuteScalar<int>("SELECT coalesce(max(id), 0) + 1 FROM editors");
        _activity = new Activity[_summary.EditorRows];
    }

    /// <summary>Reads a dataset into a folder, in place of any that it holds.</summary>
    public static Dataset Read(Store store, Scope scope, string folder, CancellationToken cancellation)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        // One transaction, or each page's query would lock and unlock the file. Its end drops the temporary tables.
        using Microsoft.Data.Sqlite.SqliteTransaction reading = store.Sql.BeginTransaction(deferred: true);
        Marks marks = Marks.Of(store, scope);
        DatasetReader reader = new(store, marks, Directory.CreateDirectory(folder).FullName);
        int[] ranks = reader.WriteEdits(store, scope, cancellation);
        int[] numbers = reader.WriteEditors([.. marks.Bots]);
        reader.Renumber(ranks, numbers);
        Dataset dataset = new(folder, scope, reader._summary);
        reader.DigestPages(dataset.Pages(page => ranks[page] > 0));
        return dataset;
    }

    /// <summary>Returns each page's rank from 1 among those with an edge, or 0.</summary>
    private int[] WriteEdits(Store store, Scope scope, CancellationToken cancellation)
    {
        ScopedPages pages = new(store, scope, _summary);
        pages.Select(cancellation);
        pages.Write(new(_folder, scope));
        int[] ranks = new int[_summary.PageNumbers];
        int[] firstDays = new int[ranks.Length];
        using PageRevisions revisions = new(store, scope);
        using FileStream file = Dataset.EditFile(_folder).Create();
        foreach ((int number, SourceScope source, List<int> rows) in pages.All())
        {
            cancellation.ThrowIfCancellationRequested();
            firstDays[number] = DayOf(CountEdits(number, revisions.Of(rows, source.Duplicates)));
            CollectionsMarshal.AsSpan(_editors).Sort(CollectionsMarshal.AsSpan(_edits));
            RecordFile<DatasetEdit>.Append(file, CollectionsMarshal.AsSpan(_edits));
            ranks[number] = _edits.Count;
        }

        using (FileStream days = Dataset.FirstDayFile(_folder).Create())
        {
            RecordFile<int>.Append(days, firstDays);
        }

        foreach (ref int rank in ranks.AsSpan())
        {
            rank = rank > 0 ? ++_summary.Pages : 0;
        }

        _summary.Span = _span.First <= _span.Last ? new(_span.First, _span.Last) : default;
        _summary.Skip("revisions outside the window", revisions.Outside);
        _summary.Skip("rows that repeat a revision", revisions.Repeats);
        return ranks;
    }

    private static int DayOf(long time) => time == long.MaxValue ? -1 : (int)(time / 86_400);

    /// <summary>Returns the time of the page's first edit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long CountEdits(int page, ReadOnlySpan<StoredRevision> revisions)
    {
        long first = long.MaxValue;
        _edits.Clear();
        _editors.Clear();
        foreach (StoredRevision revision in revisions)
        {
            if (_excluded.Count > 0 && _excluded.Contains(revision.Editor))
            {
                _summary.Excluded.Add(revision.Editor);
                _summary.Skip("revisions of editors whom the recipe excludes", 1);
                continue;
            }

            ref Activity editor = ref _activity[revision.Editor];
            _edits.Add(new(page, revision.Editor, (int)(revision.Time / 60 ?? -1), revision.Marks));
            _editors.Add(revision.Editor);
            _summary.Unmarked += revision.IsMinor is null ? 1 : 0;
            _summary.WithoutText += revision.Text == Reverts.Unknown ? 1 : 0;
            first = Math.Min(first, revision.Time ?? long.MaxValue);
            Activity edit = new(revision.Time ?? long.MaxValue, revision.Id, page, revision.Kind, editor.Edits + 1);
            EditorKind kind = editor.Edits == 0 ? edit.Kind : editor.Kind.Or(edit.Kind);
            editor = (editor.Edits == 0 || edit.CompareTo(editor) < 0 ? edit : editor) with
            {
                Kind = kind,
                Edits = edit.Edits,
            };
            _times +=
                ulong.RotateLeft((ulong)(revision.Time ?? 0) * 0x9E3779B97F4A7C15, 29)
                * (((ulong)revision.Id << 1) | 1);
            _span = revision.Time is { } time ? (Math.Min(_span.First, time), Math.Max(_span.Last, time)) : _span;
        }

        return first;
    }

    /// <summary>Writes the editors in order of first edit, and returns each row's number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] WriteEditors(HashSet<int> bots)
    {
        int[] rows = new int[_activity.Length];
        int[] numbers = new int[_activity.Length];
        int count = 0;
        for (int row = 0; row < _activity.Length; row++)
        {
            _activity[count] = _activity[row];
            rows[count] = row;
            count += _activity[row].Edits > 0 ? 1 : 0;
        }

        Array.Sort(_activity, rows, 0, count);
        using FileStream file = Dataset.EditorFile(_folder).Create();
        for (int number = 0; number < count; number++)
        {
            int row = rows[number];
            EditorKind kind = _activity[number].Kind;
            int edits = _activity[number].Edits;
            kind = kind == EditorKind.Registered && bots.Contains(row) ? EditorKind.Bot : kind;
            RecordFile<DatasetEditor>.Append(file, [new(row, kind, edits, DayOf(_activity[number].Time))]);
            _digest.Append([(byte)kind]);
            _summary.Editors[(int)kind]++;
            _summary.Revisions[(int)kind] += edits;
            numbers[row] = number;
        }

        _activity = [];
        return numbers;
    }

    /// <summary>
    /// Gives the edits their editors' numbers. Their hashes are added up, so that their order is of no account.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Renumber(int[] ranks, int[] numbers)
    {
        ulong sum = 0;
        foreach (ArraySegment<DatasetEdit> block in Dataset.EditFile(_folder).Blocks(writesBack: true))
        {
            foreach (ref DatasetEdit edit in block.AsSpan())
            {
                edit = edit with { Editor = numbers[edit.Editor] };
                ReadOnlySpan<DatasetEdit> ranked = [edit with { Page = ranks[edit.Page] }];
                sum += XxHash3.HashToUInt64(MemoryMarshal.AsBytes(ranked));
            }
        }

        _digest.Append(BitConverter.GetBytes(sum + _times));
    }

    private void DigestPages(IEnumerable<DatasetPage> pages)
    {
        foreach ((SourceScope source, long? id, string title, Place? place, bool isPersonal) in pages)
        {
            _digest.Append(
                Encoding.UTF8.GetBytes($"{source.Wiki}|{id}|{title}|{source.Label}|{source.PageAddress}|{isPersonal}")
            );
            if (place is not null)
            {
                _digest.Append(MemoryMarshal.AsBytes<double>([place.Latitude, place.Longitude]));
                _summary.UsedPlaces.Add(source.Places);
            }
        }

        _summary.Digest = Convert.ToHexStringLower(_digest.GetCurrentHash());
    }

    /// <summary>An editor's first edit, kind and count of edits.</summary>
    private record struct Activity(long Time, long Revision, int Page, EditorKind Kind, int Edits)
        : IComparable<Activity>
    {
        public readonly int CompareTo(Activity other) =>
            Time != other.Time ? Time.CompareTo(other.Time)
            : Revision != other.Revision ? Revision.CompareTo(other.Revision)
            : Page.CompareTo(other.Page);
    }
}
