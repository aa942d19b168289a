using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>A table with a row for each edit.</summary>
internal static class EditTable
{
    private static readonly Column RevisionId = new(
        "revision_id",
        "revid",
        "rev_id",
        "revision",
        "oldid",
        "rc_this_oldid",
        "revision_new"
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
        "date_utc"
    );
    private static readonly Column Date = new("date", "day", "date_utc");
    private static readonly Column Clock = new("time of day", "hour", "clock", "edit_time", "hh_mm");
    private static readonly Column Type = new("type of change", "rc_type", "type");
    private static readonly Column Database = new("database of the wiki", "wiki", "wiki_db", "database", "dbname");
    private static readonly Column Count = new(
        "count of edits",
        "edits",
        "total_edits",
        "edit_count",
        "n_edits",
        "num_edits"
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
        TableEditors editors = new(table, file);
        int date = table.Find(Date);
        int time = table.Find(Time);
        int id = table.Find(RevisionId);
        int clock = date == time ? table.Find(Clock) : -1;
        int type = table.Find(Type);
        int database = table.Find(Database);
        bool isNumbered = type >= 0 && Column.Fold(table.Headers[type]) == "rctype";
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
            if (IsNoEdit(table[type], isNumbered))
            {
                file.Skip("recent changes that are no edits");
                continue;
            }

            if (table[database].Contains("wik", StringComparison.Ordinal) && !table[database].Contains('.'))
            {
                file.CheckDatabase(table[database]);
            }

            WikiPage page = pages.Current();
            Editor editor = editors.Current();
            long? seconds = times.Read(table, TimeOf(table));
            long revision = table.Whole(id) is > 0 and long given
                ? given
                : standIns.Next(page, editor, seconds, table.Line, TableTimes.LacksSeconds(TimeOf(table)));
            yield return new(page, revision, seconds, editor, table.Line);
        }

        editors.Finish();
    }

    /// <summary>A table of recent changes also has log entries and changes of categories, by name or number.</summary>
    private static bool IsNoEdit(string type, bool isNumbered) =>
        type is "log" or "categorize" or "external" || (isNumbered && type is "3" or "5" or "6");

    private static IEnumerable<T> Again<T>(FileReading file, Func<Table, T> read)
    {
        using Table table = Table.Open(file.Path, Shape, file.Options.Tables(_ => { }));
        while (table.Read())
        {
            yield return read(table);
        }
    }
}
