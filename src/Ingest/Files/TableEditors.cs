using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>The editor that each row of an edit table names.</summary>
internal sealed partial class TableEditors
{
    private const int MostPlaceholders = 3;

    public static readonly Column User = new(
        "user",
        "event_user_text",
        "event_user_text_historical",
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
        "editor_username",
        "editor_text",
        "user_username",
        "rc_user_text",
        "performer_user_text",
        "contributor_ip",
        "user_ip",
        "ip",
        "ip_address",
        "author",
        "edited_by"
    );

    private static readonly Column Name = new(
        "name, where the user is a number",
        "user_text",
        "user_name",
        "actor_name"
    );
    private static readonly Column Bot = new(
        "bot",
        ["is_bot", "user_is_bot", "bot_flag", "rc_bot", "performer.is_bot", "performer.user_is_bot", "editor_is_bot"]
    );
    private static readonly Column Groups = new(
        "groups of the user",
        ["event_user_is_bot_by", "event_user_is_bot_by_historical", "user_groups", "event_user_groups", "ug_group"]
    );
    private static readonly Column UserId = new(
        "id of the user",
        ["event_user_id", "user_id", "rev_user", "actor_user", "contributor_id", "editor_id"]
    );
    private static readonly Column Anonymous = new(
        "anon",
        ["event_user_is_anonymous", "is_anon", "anonymous", "is_anonymous", "user_is_anonymous"]
    );
    private static readonly string[] AddressHeaders = ["ip", "contributor_ip", "user_ip", "editor_ip", "ip_address"];

    private readonly Table _table;
    private readonly FileReading _file;
    private readonly int _user;
    private readonly int _name;
    private readonly int[] _addresses;

    /// <summary>Columns that count only if they hold an address. Some tools put it in place of the user's id.</summary>
    private readonly int[] _others;
    private readonly (int Bot, int Groups, int UserId, int Anonymous) _marks;

    /// <summary>
    /// Whether the rows without an account or address have so few names that those stand for everybody.
    /// </summary>
    private readonly Lazy<bool> _hasPlaceholders;
    private long _rows;
    private long _nameless;
    private long _placeheld;

    public TableEditors(Table table, FileReading file, Func<Func<Table, string>, IEnumerable<string>> again)
    {
        _table = table;
        _file = file;
        _addresses =
        [
            .. AddressHeaders
                .Select(header => table.Find(new("address, where there is no name", header)))
                .Where(column => column >= 0),
        ];
        _others =
            [.. Enumerable.Range(0, table.Headers.Count).Where(at => MayHoldAddress().IsMatch(table.Headers[at]))];
        _name = table.Options.Headers.ContainsKey(User.Name) ? -1 : table.Find(Name);
        _user = table.Find(User);
        _marks = (table.Find(Bot), table.Find(Groups), table.Find(UserId), table.Find(Anonymous));
        _hasPlaceholders = new(() =>
            again(row => LacksAccount(row) && IsAccount(row[_user]) ? row[_user] : "")
                .Where(name => name != "")
                .Distinct()
                .Take(MostPlaceholders + 1)
                .Count() <= MostPlaceholders
        );
    }

    public Editor Current()
    {
        Editor editor = Editor.Named(NameOfRow());
        if (editor.IsAccount && LacksAccount(_table) && _hasPlaceholders.Value)
        {
            _placeheld++;
            editor = Editor.Hidden;
        }

        bool isInGroup = _marks.Groups >= 0 && BotGroup().IsMatch(_table[_marks.Groups]);
        editor = _file.Flagged(editor, isInGroup ? true : _marks.Bot < 0 ? null : Table.Truth(_table[_marks.Bot]));
        _rows++;
        _nameless += editor.Kind == EditorKind.Hidden && Table.IsMissing(_table[_user]) ? 1 : 0;
        return editor;
    }

    /// <summary>Wikis hide few editors, so if many rows have none, they are in a column that was not found.</summary>
    public void Finish()
    {
        if (100 * _placeheld > _rows)
        {
            _file.Warn(
                $"{_file.Path}: {_placeheld} rows have a name but neither an account nor an address, and count as "
                    + "hidden."
            );
        }

        if (_nameless >= 5 && 4 * _nameless > _rows)
        {
            _file.Warn(
                $"{_file.Path}: {_nameless} of {_rows} rows name no editor, and count as hidden. If another column "
                    + "holds their addresses, head it \"ip\"."
            );
        }
    }

    [GeneratedRegex(@"(?i)(?<![a-z])ip|ip(v[46])?$|addr|anon|^(contributor|user|editor)\W?_?(id|text|name)$|text_hist")]
    private static partial Regex MayHoldAddress();

    [GeneratedRegex(@"(?<![\w-])(bot|group)(?![\w-])")]
    private static partial Regex BotGroup();

    private bool IsAccount(string field) => Editor.Named(Wrappings.Editor(field, _file.Namespaces)).IsAccount;

    private bool LacksAccount(Table row) =>
        (_marks.UserId != _user && row[_marks.UserId] is "0" or "0.0")
        || (_marks.Anonymous >= 0 && Table.Truth(row[_marks.Anonymous]) == true);

    private string Field(int column) =>
        Table.InFull(_table[column]) ?? Wrappings.Editor(_table[column], _file.Namespaces);

    private string? NameOfRow()
    {
        string name = Field(_user);
        name = _name >= 0 && !name.AsSpan().ContainsAnyExceptInRange('0', '9') ? Field(_name) : name;
        if (
            Table.IsMissing(name)
            || name is "Anonymous" or "anonymous" or "anon" or "Anon" or "IP" or "0" or "-"
            || Editor.IsPlaceholder(name)
        )
        {
            return _others.Select(column => Addresses.Canonical(Field(column))).FirstOrDefault(text => text is not null)
                ?? _addresses.Select(Field).FirstOrDefault(text => !Table.IsMissing(text))
                ?? (name is "0" ? name : null);
        }

        if (Wrappings.IsLeftOver(name))
        {
            _file.Warn(
                $"{_file.Path}: some editors' names hold brackets, | or an address, and were taken for accounts. If "
                    + "they wrap a name or an address, take the wrapping off."
            );
        }

        return name;
    }
}
