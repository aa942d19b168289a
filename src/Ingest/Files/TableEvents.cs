using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>
/// Tells which rows of a table are edits of the source's wiki. Recent changes and mediawiki_history also hold other
/// events, and any table may hold several wikis, whose page ids have nothing to do with each other.
/// </summary>
internal sealed class TableEvents
{
    private static readonly Column Type = new("type of change", "rc_type", "page_change_kind", "event_type", "type");
    private static readonly Column Entity = new("event_entity");
    private static readonly Column Deleted = new("revision_is_deleted_by_page_deletion");
    private static readonly Column Domain = new("meta.domain");
    private static readonly Column Database = new("database of the wiki", "wiki", "wiki_db", "database", "dbname");

    /// <summary>
    /// These may hold something else, and count only where the source's own wiki is among their values.
    /// </summary>
    private static readonly Column Site = new(
        "site of the wiki",
        ["wiki_id", "server_name", "meta.domain", "domain", "site", "project", "lang", "language", "language_code"]
    );

    private readonly Table _table;
    private readonly FileReading _file;
    private readonly (int Type, int Entity, int Deleted, int Domain, int Database, int Site, int Title) _columns;
    private readonly bool _isNumbered;
    private readonly Lazy<bool> _skipsOthers;
    private (string Word, bool IsOwn) _last = ("", true);

    /// <param name="table">The table.</param>
    /// <param name="file">Its wiki.</param>
    /// <param name="again">Reads something from each of its rows afresh.</param>
    public TableEvents(Table table, FileReading file, Func<Func<Table, string>, IEnumerable<string>> again)
    {
        _table = table;
        _file = file;
        _columns = (
            table.Find(Type),
            table.Find(Entity),
            table.Find(Deleted),
            table.Find(Domain),
            table.Find(Database),
            table.Find(Site),
            table.Find(TablePages.Title)
        );
        _isNumbered = _columns.Type >= 0 && Column.Fold(table.Headers[_columns.Type]) == "rctype";
        _skipsOthers = new(() => SkipsOthers([.. again(WikiOf).Where(word => word != "").Distinct().Take(2000)]));
    }

    /// <summary>Why the current row is left out, or null if it is an edit.</summary>
    public string? Objection() =>
        IsNoEdit(_table[_columns.Type]) || _table[_columns.Domain] == "canary" ? "recent changes that are no edits"
        : _table[_columns.Entity] is not ("" or "revision") ? "events that are no edits"
        : _columns.Deleted >= 0 && Table.Truth(_table[_columns.Deleted]) == true ? TsvDump.OfDeletedPages
        : !IsOwn(WikiOf(_table)) && _skipsOthers.Value ? TsvDump.OfOtherWikis
        : null;

    private bool IsNoEdit(string type) =>
        type is "log" or "categorize" or "external" or "move" or "delete" or "undelete" or "visibility_change"
        || (_isNumbered && type is "3" or "5" or "6");

    private string WikiOf(Table row) =>
        Math.Max(_columns.Database, _columns.Site) < 0 ? Host(row[_columns.Title]) ?? ""
        : Wrappings.Text(row[_columns.Database >= 0 ? _columns.Database : _columns.Site]) is { } word
        && !Table.IsMissing(word)
            ? Host(word) ?? word
        : "";

    private static string? Host(string text) =>
        Source.IsUrl(text) && Uri.TryCreate(text, UriKind.Absolute, out Uri? url) ? url.Host : null;

    private bool IsOwn(string word)
    {
        _last = word == _last.Word ? _last : (word, word == "" || _file.Wiki.IsCalled(word));
        return _last.IsOwn;
    }

    private bool SkipsOthers(string[] wikis)
    {
        string some = string.Join(", ", wikis.Take(3).Select(Table.Quote));
        if (wikis.Any(_file.Wiki.IsCalled))
        {
            _file.Warn($"{_file.Path} holds several wikis, such as {some}. Each other one needs a source of its own.");
            return true;
        }

        if (wikis.Length > 1 && _columns.Database >= 0)
        {
            throw new InvalidDataException(
                $"{_file.Path}: it holds several wikis, such as {some}, and none is \"{_file.Wiki.Name}\". Give each "
                    + "a [[source]] whose `wiki` is that name."
            );
        }

        if (wikis is [string only] && (_columns.Database >= 0 || WikimediaWiki.Named(only) is not null))
        {
            _file.CheckDatabase(only);
        }
        else if (wikis.Count(wiki => WikimediaWiki.Named(wiki) is not null) > 1)
        {
            _file.Warn(
                $"{_file.Path} may hold several wikis, such as {some}, and was read as one. If it does, give each a "
                    + "[[source]] whose `wiki` is that name, or pages that share an id or a title become one."
            );
        }

        return false;
    }
}
