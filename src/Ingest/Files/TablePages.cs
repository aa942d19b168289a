using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>The page that each row of an edit table names.</summary>
internal sealed partial class TablePages
{
    public static readonly Column Title = new(
        "title",
        "page_title",
        "article",
        "page",
        "article_title",
        "page_name",
        "rc_title",
        "page.page_title",
        "page_title_historical"
    );
    public static readonly Column PageId = new("page_id", "articleid", "rev_page", "rc_cur_id", "page.page_id");
    public static readonly Column Namespace = new("namespace", "ns", "page_namespace");

    private readonly Table _table;
    private readonly FileReading _file;
    private readonly (int Title, int Id, int Space) _columns;
    private readonly string? _ofFile;
    private (string, string, string) _named;
    private WikiPage? _page;

    public TablePages(Table table, FileReading file)
    {
        _table = table;
        _file = file;
        _columns = (table.Find(Title), table.Find(PageId), table.Find(Namespace));
        if (_columns.Space < 0 && table.Headers.FirstOrDefault(NamespaceHeader().IsMatch) is { } header)
        {
            _columns.Space = table.Find(new(Namespace.Name, header));
        }

        if (_columns is not { Title: < 0, Id: < 0 })
        {
            return;
        }

        _ofFile = file.IsOneOfSeveral
            ? Endings().Replace(file.Name, "")
            : throw new TableShape(Title).NoHeader(file.Path, string.Join(",", table.Headers), table.Options);
        file.Notes.TitledBy = file.IsMember ? null : file.Name;
        file.Warn(
            $"Files headed {Table.Quote(string.Join(",", table.Headers))} name no page, so each was taken for the page "
                + "that its own name gives. If a column holds the titles, set columns = { title = \"its header\" }."
        );
    }

    public WikiPage Current()
    {
        (string, string, string) named = (_table[_columns.Title], _table[_columns.Id], _table[_columns.Space]);
        if (_page is null || named != _named)
        {
            _named = named;
            _page = Read();
        }

        return _page;
    }

    [GeneratedRegex(@"(?i)^(?!.*(is_?content|is_))(.*name_?space.*|.*[_. ]ns|ns[_. ]?(id|name|number))$")]
    private static partial Regex NamespaceHeader();

    [GeneratedRegex(@"(?i)(\.(csv|tsv|txt|jsonl?|ndjson|parquet|xlsx?))?(\.(gz|bz2|xz|zst|zip|7z))?$")]
    private static partial Regex Endings();

    private WikiPage Read()
    {
        long? id = _table.Whole(_columns.Id) is > 0 and long given ? given : null;
        int? space = Space();
        string title = Titles.Normalise(_ofFile ?? Wrappings.Text(_table[_columns.Title]), _file.Wiki);
        return (title, id) switch
        {
            ("", null) => throw _table.Error("the row names no page."),
            ("", _) => new(id, $"#{id}", space),
            _ => new(id, HoldsNamespace(title, space) ? title : _file.Namespaces.Prefixed(space, title), space),
        };
    }

    /// <summary>A namespace's number, or its name.</summary>
    private int? Space()
    {
        string text = _table[_columns.Space];
        return Table.IsMissing(text) ? null
            : !text.Any(char.IsLetter)
                ? _table.Whole(_columns.Space) is <= int.MaxValue and long number ? (int)number
                    : throw _table.Error($"{text} is not a namespace.")
            : Column.Fold(text) is "main" or "article" or "mainarticle" or "mainspace" ? 0
            : _file.Namespaces.Prefix($"{Titles.Spaced(text)}:")
                ?? throw _table.Error($"{Table.Quote(text)} is not a namespace.");
    }

    /// <summary>
    /// Whether a title starts with its namespace. A name that we do not know is taken for it if no space follows its
    /// colon, but not in the database's page_title, which never has one.
    /// </summary>
    private bool HoldsNamespace(string title, int? space) =>
        _file.Namespaces.Prefix(title) is { } named
            ? named == space || (named >= 100 && space >= 100)
            : title.Split(':', 2) is [_, [not ' ', ..]]
                && (_ofFile is not null || Column.Fold(_table.Headers[_columns.Title]) != "pagetitle");
}
