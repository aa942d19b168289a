using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>A table with a row for each edit.</summary>
internal static class EditTable
{
    private static readonly Column RevisionId = new("revision_id", "revid", "rev_id", "revision", "oldid");
    private static readonly Column Time = new(
        "timestamp",
        "rev_timestamp",
        "date_time",
        "time",
        "date",
        "ts",
        "revision_timestamp",
        "rev_dt"
    );
    private static readonly Column Date = new("date", "day");
    private static readonly Column Count = new(
        "count of edits",
        "edits",
        "total_edits",
        "edit_count",
        "n_edits",
        "num_edits"
    );

    private static readonly Column User = new(
        "user",
        "actor_name",
        "editor",
        "user_name",
        "rev_user_text",
        "user_text",
        "contributor",
        "contributor_name",
        "contributor_username",
        "contributor_user_text",
        "contributor_text",
        "editor_name",
        "performer_user_text",
        "event_user_text",
        "contributor_ip",
        "user_ip",
        "ip",
        "ip_address"
    );

    /// <summary>Where a row without a name has its address. Some tools put it in place of the user's id.</summary>
    private static readonly string[] AddressHeaders = ["ip", "contributor_ip", "user_ip", "editor_ip", "ip_address"];
    private static readonly string[] IdHeaders = ["contributor_id", "user_id", "editor_id"];
    private static readonly TableShape Shape = new(User);

    /// <summary>The columns that a recipe can map.</summary>
    public static IEnumerable<string> Names =>
        new[]
        {
            TablePages.Title,
            TablePages.PageId,
            TablePages.Namespace,
            RevisionId,
            Time,
            User,
            PlaceColumns.Latitude,
            PlaceColumns.Longitude,
        }.Select(column => column.Name);

    internal static IEnumerable<Revision> Read(FileReading file)
    {
        using Table table = Table.Open(file.Path, Shape, file.Options.Tables(file.Warn) with { Tell = file.Tell });
        TablePages pages = new(table, file);
        (int[] addresses, int[] ids) = (Present(table, AddressHeaders), Present(table, IdHeaders));
        (int user, int date, int time, int id) = (
            table.Find(User),
            table.Find(Date),
            table.Find(Time),
            table.Find(RevisionId)
        );
        if (time < 0 && id < 0 && table.Find(Count) is >= 0 and int count)
        {
            file.Warn($"Each row counts as one edit, whatever its {Table.Quote(table.Headers[count])} says.");
        }

        string TimeOf(Table row) => TableTimes.Joined(row[date], Wrappings.Text(row[time]));
        TableTimes Times() => new(file, () => Again(file, TimeOf));
        (TableTimes times, TableTimes others) = (Times(), Times());
        StandInIds standIns = new(() => Again(file, row => others.Read(row, TimeOf(row))));
        while (table.Read())
        {
            WikiPage page = pages.Current();
            Editor editor = Editor.Named(NameOf(table, user, addresses, ids, file));
            long? seconds = times.Read(table, TimeOf(table));
            long revision = table.Whole(id) is > 0 and long given
                ? given
                : standIns.Next(page, editor, seconds, table.Line);
            yield return new(page, revision, seconds, editor, table.Line);
        }
    }

    private static int[] Present(Table table, string[] headers) =>
        [
            .. headers
                .Select(header => table.Find(new("address, where there is no name", header)))
                .Where(column => column >= 0),
        ];

    private static string? NameOf(Table table, int user, int[] addresses, int[] ids, FileReading file)
    {
        string name = Wrappings.Editor(table[user]);
        if (Table.IsMissing(name) || name is "Anonymous" or "anonymous" or "anon" or "Anon" or "IP" or "0" or "-")
        {
            return addresses
                    .Select(column => Wrappings.Editor(table[column]))
                    .FirstOrDefault(text => !Table.IsMissing(text))
                ?? ids.Select(column => Addresses.Canonical(Wrappings.Editor(table[column])))
                    .FirstOrDefault(text => text is not null)
                ?? (Table.IsMissing(name) ? null : name);
        }

        if (Wrappings.IsLeftOver(name))
        {
            file.Warn(
                $"{file.Path}: some editors have brackets or | in their names, which no account has. They were taken "
                    + "for "
                    + "accounts. If they wrap a name or an address, take the wrapping off."
            );
        }

        return name;
    }

    private static IEnumerable<T> Again<T>(FileReading file, Func<Table, T> read)
    {
        using Table table = Table.Open(file.Path, Shape, file.Options.Tables(_ => { }));
        while (table.Read())
        {
            yield return read(table);
        }
    }
}
