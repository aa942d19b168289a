using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>A table with a row for each edit.</summary>
internal static class EditTable
{
    public static readonly Column Title = new("title", "page_title", "article", "page", "article_title", "page_name");

    private static readonly Column PageId = new("page_id", "articleid", "rev_page");
    private static readonly Column Namespace = new("namespace", "ns", "page_namespace");
    private static readonly Column RevisionId = new("revision_id", "revid", "rev_id", "revision", "oldid");
    private static readonly Column Time = new("timestamp", "rev_timestamp", "date_time", "time", "date", "ts");

    private static readonly Column User = new(
        "user",
        "actor_name",
        "editor",
        "user_name",
        "rev_user_text",
        "user_text",
        "contributor",
        "contributor_ip",
        "ip"
    );

    private static readonly Column Address = new("ip", "contributor_ip", "ip_address");
    private static readonly TableShape Shape = new(User);

    /// <summary>The columns that a recipe can map.</summary>
    public static IEnumerable<string> Names =>
        new[]
        {
            Title,
            PageId,
            Namespace,
            RevisionId,
            Time,
            User,
            PlaceColumns.Latitude,
            PlaceColumns.Longitude,
        }.Select(column => column.Name);

    internal static IEnumerable<Revision> Read(FileReading file)
    {
        using Table table = Table.Open(file.Path, Shape, file.Options.Tables(file.Warn));
        (int title, int pageId, int space) = (table.Find(Title), table.Find(PageId), table.Find(Namespace));
        (int user, int address) = (table.Find(User), table.Find(Address));
        (int time, int id) = (table.Find(Time), table.Find(RevisionId));
        if (title < 0 && pageId < 0)
        {
            throw new TableShape(Title).NoHeader(file.Path, string.Join(",", table.Headers), table.Options);
        }

        TableTimes times = new(file.Options, () => Values(file, time));
        StandInIds standIns = new(() => Times(file, time));
        WikiPage? page = null;
        (string, string, string) named = default;
        while (table.Read())
        {
            if (page is null || named != (table[title], table[pageId], table[space]))
            {
                named = (table[title], table[pageId], table[space]);
                page = Page(table, title, table.Whole(pageId), table.Whole(space), file);
            }

            string name = Table.IsMissing(table[user]) ? table[address] : table[user];
            Editor editor = Editor.Named(Table.IsMissing(name) ? null : name);
            long? seconds = times.Read(table, time);
            long revision = table.Whole(id) is > 0 and long given
                ? given
                : standIns.Next(page, editor, seconds, table.Line);
            yield return new(page, revision, seconds, editor, table.Line);
        }
    }

    private static WikiPage Page(Table table, int column, long? id, long? space, FileReading file)
    {
        id = id == 0 ? null : id;
        string title = Titles.Normalise(table[column], file.Wiki);
        return (title, id) switch
        {
            _ when space > int.MaxValue => throw table.Error($"{space} is not a namespace."),
            ("", null) => throw table.Error("the row names no page."),
            ("", _) => new(id, $"#{id}", (int?)space),
            _ when HoldsNamespace(title, (int?)space, table.Headers[column], file.Namespaces) => new(
                id,
                title,
                (int?)space
            ),
            _ => new(id, file.Namespaces.Prefixed((int?)space, title), (int?)space),
        };
    }

    /// <summary>
    /// Whether a title starts with its namespace. A name that we do not know is taken for it if no space follows its
    /// colon, but not in the database's page_title, which never has one.
    /// </summary>
    private static bool HoldsNamespace(string title, int? space, string header, NamespaceNames names) =>
        names.Prefix(title) is { } named
            ? named == space || (named >= 100 && space >= 100)
            : title.Split(':', 2) is [_, [not ' ', ..]] && Column.Fold(header) != "pagetitle";

    private static IEnumerable<long?> Times(FileReading file, int column)
    {
        using Table table = Table.Open(file.Path, Shape, file.Options.Tables(_ => { }));
        TableTimes times = new(file.Options, () => Values(file, column));
        while (table.Read())
        {
            yield return times.Read(table, column);
        }
    }

    private static IEnumerable<string> Values(FileReading file, int column)
    {
        using Table table = Table.Open(file.Path, Shape, file.Options.Tables(_ => { }));
        while (table.Read())
        {
            yield return table[column];
        }
    }
}
