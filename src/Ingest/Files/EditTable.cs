using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>A table with a row for each edit.</summary>
internal static partial class EditTable
{
    private static readonly Column RevisionId = new(
        "revision_id",
        "revid",
        "rev_id",
        "revision",
        "oldid",
        "rc_this_oldid",
        "revision_new",
        "revision.rev_id"
    );
    private static readonly Column Time = new(
        "timestamp",
        "rev_timestamp",
        "date_time",
        "time",
        "timestamp_utc",
        "date_time_utc",
        "time_utc",
        "date",
        "ts",
        "revision_timestamp",
        "rev_dt",
        "rc_timestamp",
        "date_utc",
        "event_timestamp",
        "edit_timestamp",
        "edit_date",
        "edit_time",
        "edited_at",
        "created_at",
        "meta.dt"
    );
    private static readonly Column Date = new("date", "day", "date_utc", "edit_date");
    private static readonly Column Clock = new("time of day", "hour", "clock", "edit_time", "hh_mm");
    private static readonly Column Minor = new(
        "minor",
        ["is_minor", "minor_edit", "rev_minor_edit", "revision_minor_edit", "rc_minor", "revision.is_minor_edit"]
    );
    private static readonly Column Count = new(
        "count of edits",
        ["edits", "total_edits", "edit_count", "n_edits", "num_edits", "count", "n", "weight"]
    );

    private static readonly TableShape Shape = new(TableEditors.User);

    /// <summary>The columns that a recipe can map.</summary>
    public static IEnumerable<string> Names =>
        new[]
        {
            TablePages.Title,
            TablePages.PageId,
            TablePages.Namespace,
            RevisionId,
            Time,
            TableEditors.User,
            PlaceColumns.Latitude,
            PlaceColumns.Longitude,
        }.Select(column => column.Name);

    internal static IEnumerable<Revision> Read(FileReading file)
    {
        using Table table = Table.Open(file.Path, Shape, file.Options.Tables(file.Warn) with { Tell = file.Tell });
        TablePages pages = new(table, file);
        TableEditors editors = new(table, file, read => Again(file, read));
        int date = table.Find(Date);
        int time = table.Find(Time) is >= 0 and int known ? known : OnlyTimestamp(table);
        int id = table.Find(RevisionId);
        int clock = date == time ? table.Find(Clock) : -1;
        int minor = table.Find(Minor);
        TableReverts reverts = new(table, column => Again(file, row => row[column]));
        TableEvents events = new(table, file, read => Again(file, read));
        if (time < 0 && id < 0 && table.Find(Count) is >= 0 and int count)
        {
            file.Warn($"Each row counts as one edit, whatever its {Table.Quote(table.Headers[count])} says.");
        }

        string TimeOf(Table row) =>
            TableTimes.Joined(row[date], row[clock].Contains(':') ? row[clock] : Wrappings.Text(row[time]));
        TableTimes Times() => new(file, () => Again(file, TimeOf));
        TableTimes times = Times();
        TableTimes others = Times();
        StandInIds standIns = new(() => Again(file, row => others.Read(row, TimeOf(row))));
        while (table.Read())
        {
            if (events.Objection() is { } reason)
            {
                file.Skip(reason);
                continue;
            }

            WikiPage page = pages.Current();
            Editor editor = editors.Current();
            long? seconds = times.Read(table, TimeOf(table));
            long revision = table.Whole(id) is > 0 and long given
                ? given
                : standIns.Next(page, editor, seconds, table.Line, TableTimes.LacksSeconds(TimeOf(table)));
            yield return new(page, revision, seconds, editor, table.Line)
            {
                IsMinor = minor < 0 ? null : Table.Truth(table[minor]) ?? table[minor] is "m" or "minor",
                Text = reverts.Current(revision, seconds),
            };
        }

        editors.Finish();
    }

    /// <summary>
    /// The position of the one column that is called a timestamp, unless it is that of something else.
    /// </summary>
    private static int OnlyTimestamp(Table table) =>
        table.Headers.Where(header => OtherTimestamp().IsMatch(header)).ToArray() is [string only]
            ? table.Find(new(Time.Name, only))
            : -1;

    [GeneratedRegex("(?i)^(?!.*(user|page|regist|creat|first|prev|parent)).*time_?stamp")]
    private static partial Regex OtherTimestamp();

    private static IEnumerable<T> Again<T>(FileReading file, Func<Table, T> read)
    {
        using Table table = Table.Open(file.Path, Shape, file.Options.Tables(_ => { }));
        while (table.Read())
        {
            yield return read(table);
        }
    }
}
