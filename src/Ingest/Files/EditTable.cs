using System.IO.Hashing;
using System.Text;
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

    public static IEnumerable<Revision> Read(FileReading file)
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
        WikiPage? page = null;
        (string, string, string) named = default;
        while (table.Read())
        {
            if (page is null || named != (table[title], table[pageId], table[space]))
            {
                named = (table[title], table[pageId], table[space]);
                page = Page(table, title, table.Integer(pageId), table.Integer(space), file.Wiki);
            }

            string name = Table.IsMissing(table[user]) ? table[address] : table[user];
            Editor editor = Editor.Named(Table.IsMissing(name) ? null : name);
            long? seconds = times.Read(table, time);
            long revision = table.Integer(id) is > 0 and long given ? given : StandInId(editor, seconds, table.Line);
            yield return new(page, revision, seconds, editor, table.Line);
        }
    }

    private static WikiPage Page(Table table, int column, long? id, long? space, Wiki wiki)
    {
        id = id == 0 ? null : id;
        string title = Titles.Normalise(table[column], wiki);
        return (title, id) switch
        {
            _ when space > int.MaxValue => throw table.Error($"{space} is not a namespace."),
            ("", null) => throw table.Error("the row names no page."),
            ("", _) => new(id, $"#{id}", (int?)space),
            _ when HoldsNamespace(title, table.Headers[column]) => new(id, title, (int?)space),
            _ => new(id, Titles.Prefixed((int?)space, title), (int?)space),
        };
    }

    /// <summary>The database's page_title never starts with the namespace, and no space follows its colon.</summary>
    private static bool HoldsNamespace(string title, string header) =>
        Titles.HasPrefix(title)
        || (title.Split(':', 2) is [_, [not ' ', ..]] && Column.Fold(header) != "pagetitle");

    /// <summary>Without an id, an edit is its editor and time; without a time too, every row is another edit.</summary>
    private static long StandInId(Editor editor, long? time, long line) =>
        (long)XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(editor.Name), time ?? -line) | long.MinValue;

    private static IEnumerable<string> Values(FileReading file, int column)
    {
        using Table table = Table.Open(file.Path, Shape, file.Options.Tables(_ => { }));
        while (table.Read())
        {
            yield return table[column];
        }
    }
}
