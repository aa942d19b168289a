using System.Buffers.Text;
using System.Text;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>Streams a mediawiki_history dump. It has no header, so the number of fields tells its layout.</summary>
internal sealed class TsvDump(FileReading file)
{
    public const string OfDeletedPages = "revisions of deleted pages";
    public const string OfOtherWikis = "rows of other wikis";

    private static readonly Dictionary<int, Layout> Layouts = new()
    {
        [70] = new(Entity: 1, UserThen: 6, Anonymous: 17, PageId: 23, Namespace: 28, RevisionId: 52),
        [74] = new(Entity: 1, UserThen: 6, Anonymous: 17, PageId: 25, Namespace: 30, RevisionId: 56),
        [76] = new(Entity: 1, UserThen: 7, Anonymous: 18, PageId: 26, Namespace: 31, RevisionId: 58),
        [78] = new(Entity: 2, UserThen: 8, Anonymous: 19, PageId: 28, Namespace: 33, RevisionId: 60),
    };

    private readonly byte[] _buffer = new byte[Limits.FieldLength];

    /// <summary>Where each field of the current line starts, and where one more would.</summary>
    private readonly int[] _starts = new int[80];
    private long _line;
    private int _width;
    private byte[] _wiki = [];

    public static bool Describes(string head) =>
        head.Split('\n')[0].Split('\t') is { Length: > 40 } fields
        && fields[1..3].Any(field => field is "revision" or "user" or "page")
        && fields[3..5].Any(field => Timestamps.Parse(field) is not null || field.Length == 0);

    public static IEnumerable<Revision> Read(FileReading file) => new TsvDump(file).Revisions();

    private IEnumerable<Revision> Revisions()
    {
        using ReadAheadStream content = new(file);
        int end = content.ReadAtLeast(_buffer, _buffer.Length, throwOnEndOfStream: false);
        for (int start = _buffer is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0; start < end;)
        {
            int length = _buffer.AsSpan(start..end).IndexOf((byte)'\n');
            if (length < 0 && end == _buffer.Length)
            {
                _buffer
                    .AsSpan(start > 0 ? start : throw Error("the next line is past the limit of 1 MB"))
                    .CopyTo(_buffer);
                end -= start;
                start = 0;
                end += content.ReadAtLeast(_buffer.AsSpan(end), _buffer.Length - end, throwOnEndOfStream: false);
                continue;
            }

            length = length < 0 ? end - start : length;
            _line++;
            if (length > 1 && Edit(Split(start, length)) is { } revision)
            {
                yield return revision;
            }

            start += length + 1;
            if (start == _buffer.Length)
            {
                start = 0;
                end = content.ReadAtLeast(_buffer, _buffer.Length, throwOnEndOfStream: false);
            }
        }
    }

    private Layout Split(int start, int length)
    {
        int width = _buffer.AsSpan(start, length).Count((byte)'\t') + 1;
        if (!Layouts.TryGetValue(width, out Layout? layout) || (_width > 0 && width != _width))
        {
            throw Error(
                _width > 0
                    ? $"the row has {width} of {_width} fields. The file may be cut"
                    : $"the row has {width} fields; the known layouts of mediawiki_history have 70, 74, 76 or 78"
            );
        }

        _starts[0] = start;
        for ((int at, int field) = (start, 1); field < width; at++)
        {
            _starts[field] = at + 1;
            field += _buffer[at] == '\t' ? 1 : 0;
        }

        if (_width == 0)
        {
            _width = width;
            file.CheckDatabase(Text(0));
            _wiki = Field(0).ToArray();
        }

        return layout;
    }

    private Revision? Edit(Layout at)
    {
        if (!Field(at.Entity).SequenceEqual("revision"u8) || !Field(at.Entity + 1).SequenceEqual("create"u8))
        {
            return null;
        }

        if (!Field(0).SequenceEqual(_wiki))
        {
            file.Skip(
                file.Wiki.IsCalled(Encoding.UTF8.GetString(_wiki))
                    ? OfOtherWikis
                    : throw Error("another wiki begins here. Give each wiki a file and a [[source]] of its own")
            );
            return null;
        }

        // The API and the XML dumps lack these, and every source must give the same network.
        if (Field(at.PageDeleted).SequenceEqual("true"u8) || Number(at.PageId) is not (> 0 and long id))
        {
            file.Skip(OfDeletedPages);
            return null;
        }

        int? space = (int?)(Number(at.Namespace) ?? Number(at.Namespace - 2));
        string title = Titles.Spaced(Text(Field(at.PageId + 2).IsEmpty ? at.PageId + 1 : at.PageId + 2));
        bool anonymous = Field(at.Anonymous).SequenceEqual("true"u8);
        Editor editor = Editor.Named(
            Text(anonymous || Field(at.UserThen + 1).IsEmpty ? at.UserThen : at.UserThen + 1),
            anonymous
        );
        bool bot = editor.Kind == EditorKind.Registered && Field(at.BotBy).IndexOf("group"u8) >= 0;
        return new(
            new(id, title.Length == 0 ? $"#{id}" : file.Namespaces.Prefixed(space, title), space),
            Number(at.RevisionId) ?? throw Error("the revision has no id"),
            Timestamps.Parse(Field(at.Entity + 2)) ?? throw Wrong(at.Entity + 2, "a time"),
            bot ? editor with { Kind = EditorKind.Bot } : editor
        )
        {
            IsMinor = Field(at.RevisionId + 2) is [byte first, ..] ? first == 't' : null,

            // These are revision_is_identity_reverted and revision_is_identity_revert.
            Text = Math.Max(Flag(_width - 6), Flag(_width - 3)),
        };
    }

    private ReadOnlySpan<byte> Field(int field) => _buffer.AsSpan(_starts[field]..(_starts[field + 1] - 1));

    private int Flag(int field) => Reverts.OfFlag(Field(field) is [byte first, ..] ? first == 't' : null);

    private string Text(int field) => Encoding.UTF8.GetString(Field(field));

    private long? Number(int field) =>
        Field(field).IsEmpty ? null
        : Utf8Parser.TryParse(Field(field), out long value, out int used) && used == Field(field).Length ? value
        : throw Wrong(field, "a number");

    private InvalidDataException Wrong(int field, string wanted) =>
        Error($"{Table.Quote(Text(field))} in field {field + 1} is not {wanted}", Text(field));

    private InvalidDataException Error(string problem, params string[] quoted) =>
        new InputFault(file.Path, _line, quoted).Error($"{file.Path}, line {_line}: {problem}.");

    /// <summary>
    /// Positions from 0. In every layout the type and time follow the entity, today's name follows the name at the
    /// time, and the page's titles then and now follow its id.
    /// </summary>
    private sealed record Layout(int Entity, int UserThen, int Anonymous, int PageId, int Namespace, int RevisionId)
    {
        public int BotBy => Anonymous - 4;

        public int PageDeleted => RevisionId + 10;
    }
}
