using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>The editor that each row of an edit table names.</summary>
internal sealed partial class TableEditors
{
    public static readonly Column User = new(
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
        "editor_username",
        "editor_text",
        "user_username",
        "rc_user_text",
        "performer_user_text",
        "event_user_text",
        "contributor_ip",
        "user_ip",
        "ip",
        "ip_address"
    );

    private static readonly Column Name = new(
        "name, where the user is a number",
        "user_text",
        "user_name",
        "actor_name"
    );
    private static readonly string[] AddressHeaders = ["ip", "contributor_ip", "user_ip", "editor_ip", "ip_address"];

    private readonly Table _table;
    private readonly FileReading _file;
    private readonly int _user;
    private readonly int _name;
    private readonly int[] _addresses;

    /// <summary>Columns that count only if they hold an address. Some tools put it in place of the user's id.</summary>
    private readonly int[] _others;
    private long _rows;
    private long _nameless;

    public TableEditors(Table table, FileReading file)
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
    }

    public Editor Current()
    {
        Editor editor = Editor.Named(NameOfRow());
        _rows = _rows + 1;
        _nameless = _nameless + (editor.Kind == EditorKind.Hidden ? 1 : 0);
        return editor;
    }

    /// <summary>Wikis hide few editors, so if many rows have none, they are in a column that was not found.</summary>
    public void Finish()
    {
        if (_nameless >= 5 && 4 * _nameless > _rows)
        {
            _file.Warn(
                $"{_file.Path}: {_nameless} of {_rows} rows name no editor, and count as hidden. If another column "
                    + "holds their addresses, head it \"ip\"."
            );
        }
    }

    [GeneratedRegex(@"(?i)(?<![a-z])ip|ip(v[46])?$|addr|anon|^(contributor|user|editor)\W?_?(id|text|name)$")]
    private static partial Regex MayHoldAddress();

    private string Field(int column) => Wrappings.Editor(_table[column], _file.Namespaces);

    private string? NameOfRow()
    {
        string name = Field(_user);
        name = _name >= 0 && !name.AsSpan().ContainsAnyExceptInRange('0', '9') ? Field(_name) : name;
        if (Table.IsMissing(name) || name is "Anonymous" or "anonymous" or "anon" or "Anon" or "IP" or "0" or "-")
        {
            return _others.Select(column => Addresses.Canonical(Field(column))).FirstOrDefault(text => text is not null)
                ?? _addresses.Select(Field).FirstOrDefault(text => !Table.IsMissing(text))
                ?? (Table.IsMissing(name) ? null : name);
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
