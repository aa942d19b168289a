using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>
/// Walks the elements of XML without a DTD, in fixed memory. It checks that the tags nest, and decodes only the text
/// that is asked for, which makes it faster than <see cref="System.Xml.XmlReader"/> on a dump.
/// </summary>
internal sealed partial class XmlScanner(TextReader reader, string path)
{
    private const int LongestText = 4094;
    private const int LongestName = 256;

    private static readonly SearchValues<char> NameEnds = SearchValues.Create(" \t\r\n/<>");
    private static readonly SearchValues<char> Delimiters = SearchValues.Create("<>\"'");

    private readonly TextWindow _window = new(reader, forbidden: ('\0', XmlCharacters.Undecodable));
    private readonly char[] _text = new char[LongestText];

    /// <summary>The names of the open elements, end to end.</summary>
    private readonly char[] _names = new char[Limits.Nesting * LongestName];
    private readonly int[] _nameEnds = new int[Limits.Nesting + 1];
    private int _open;
    private int _tagLength;
    private int _textLength;
    private bool _isEmpty;

    /// <summary>The name of the element that was just entered, without a prefix.</summary>
    public ReadOnlySpan<char> LocalName => Name[(Name.IndexOf(':') + 1)..];

    private ReadOnlySpan<char> Name
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _names.AsSpan(_nameEnds[_open - 1], _nameEnds[_open] - _nameEnds[_open - 1]);
    }

    /// <summary>
    /// Enters the next child of the element at a depth, past whatever is left of the last child. The root's depth is 0.
    /// </summary>
    public bool NextChild(int depth)
    {
        while (_open > depth)
        {
            if (NextTag(keep: false) && _open == depth + 2)
            {
                return true;
            }
        }

        return false;
    }

    public void EnterRoot() => _ = PassOutside() && NextTag(keep: false) ? 0 : throw Malformed();

    /// <summary>Checks that nothing follows the root.</summary>
    public void End() => _ = PassOutside() || _window.IsDamaged ? throw Malformed() : 0;

    /// <summary>An attribute of the element that was just entered, as it is written.</summary>
    public string? Attribute(string name) =>
        Attributes()
            .Matches(_window.Behind(_tagLength).ToString())
            .FirstOrDefault(match => match.Groups["name"].Value == name)
            ?.Groups["value"]
            .Value;

    /// <summary>Reads the element that was just entered to its end. Its text holds until the next call.</summary>
    public ReadOnlySpan<char> Text()
    {
        _textLength = 0;
        return NextTag(keep: true)
            ? throw Error("an element stands where text should")
            : _text.AsSpan(0, _textLength).Trim();
    }

    public InvalidDataException Error(string problem, params string[] quoted) =>
        new InputFault(path, _window.Line, quoted).Error($"{path}, line {_window.Line}: {problem}.");

    [GeneratedRegex("""\s(?<name>[^\s=]+)\s*=\s*("(?<value>[^"]*)"|'(?<value>[^']*)')""")]
    private static partial Regex Attributes();

    private InvalidDataException Malformed() => Error("the XML is cut or malformed. Download or export it again");

    /// <summary>Passes the next tag, and tells whether it starts an element.</summary>
    private bool NextTag(bool keep)
    {
        if (_isEmpty)
        {
            _isEmpty = false;
            _open = _open - 1;
            return false;
        }

        while (true)
        {
            if (keep)
            {
                KeepText();
            }
            else
            {
                PassUntil("<", keep: false);
            }

            ReadOnlySpan<char> ahead = _window.Ahead();
            switch (ahead)
            {
                case [_, '!' or '?', ..]:
                    PassAside(ahead, keep);
                    break;
                case [_, '/', ..] when _open > 0:
                    Leave(ahead);
                    return false;
                default:
                    Enter(ahead[..Math.Min(ahead.Length, TextWindow.Reach)]);
                    return true;
            }
        }
    }

    private void Enter(ReadOnlySpan<char> tag)
    {
        if (_open == Limits.Nesting)
        {
            throw Error($"elements are nested deeper than the limit of {Limits.Nesting}");
        }

        int end = 1 + tag[1..].IndexOfAny(NameEnds);
        if (end is <= 1 or > LongestName + 1)
        {
            throw end == 1 || tag.Length <= LongestName + 1
                ? Malformed()
                : Error($"a tag's name is past the limit of {LongestName} characters");
        }

        tag[1..end].CopyTo(_names.AsSpan(_nameEnds[_open]));
        _nameEnds[_open + 1] = _nameEnds[_open] + end - 1;
        end = tag[end] == '>' ? end : EndOfAttributes(tag, end);
        _open = _open + 1;
        _isEmpty = tag[end - 1] == '/';
        _tagLength = end + 1;
        _window.Pass(_tagLength);
    }

    private int EndOfAttributes(ReadOnlySpan<char> tag, int at)
    {
        for (char quote = '\0'; tag[at..].IndexOfAny(Delimiters) is >= 0 and int next; at += next + 1)
        {
            switch (tag[at + next])
            {
                case '<':
                    throw Malformed();
                case '>' when quote == '\0':
                    return at + next;
                case not '>' and char mark:
                    quote =
                        quote == '\0' ? mark
                        : quote == mark ? '\0'
                        : quote;
                    break;
            }
        }

        throw tag.Length < TextWindow.Reach
            ? Malformed()
            : Error($"a tag is past the limit of {tag.Length} characters");
    }

    private void Leave(ReadOnlySpan<char> tag)
    {
        ReadOnlySpan<char> name = Name;
        ReadOnlySpan<char> rest = tag[2..].StartsWith(name) ? tag[(2 + name.Length)..] : [];
        rest = rest is ['>', ..] ? rest : rest.TrimStart();
        _window.Pass(rest is ['>', ..] ? tag.Length - rest.Length + 1 : throw Malformed());
        _open--;
    }

    private void KeepText()
    {
        int start = _textLength;
        PassUntil("<", keep: true);
        if (_text.AsSpan(start.._textLength).Contains('&'))
        {
            int length = XmlCharacters.Unescape(_text.AsSpan(start.._textLength));
            _textLength = length >= 0 ? start + length : throw Malformed();
        }
    }

    /// <summary>Passes a comment, a processing instruction or a CDATA section.</summary>
    private void PassAside(ReadOnlySpan<char> ahead, bool keep)
    {
        (string opening, string closing) =
            ahead[1] == '?' ? ("<?", "?>")
            : ahead.StartsWith("<!--") ? ("<!--", "-->")
            : ahead.StartsWith("<![CDATA[") && _open > 0 ? ("<![CDATA[", "]]>")
            : ahead.StartsWith("<!DOCTYPE") ? throw Error("the XML has a DTD, which no dump has. It is refused")
            : throw Malformed();
        _window.Pass(opening.Length);
        PassUntil(closing, keep && closing == "]]>");
        _window.Pass(closing.Length);
    }

    /// <summary>Passes what may stand before and after the root, and tells whether a tag comes next.</summary>
    private bool PassOutside()
    {
        for (ReadOnlySpan<char> ahead; !(ahead = _window.Ahead()).IsEmpty;)
        {
            if (ahead is [' ' or '\t' or '\r' or '\n', ..])
            {
                _window.Pass(1);
            }
            else if (ahead is ['<', '!' or '?', ..])
            {
                PassAside(ahead, keep: false);
            }
            else
            {
                return ahead[0] == '<' ? true : throw Malformed();
            }
        }

        return false;
    }

    private void PassUntil(string mark, bool keep)
    {
        for (int found = -1; found < 0;)
        {
            ReadOnlySpan<char> ahead = _window.Ahead();
            found = mark.Length == 1 ? ahead.IndexOf(mark[0]) : ahead.IndexOf(mark);
            int count = found >= 0 ? found : ahead.Length - mark.Length + 1;
            if (found < 0 && count <= 0)
            {
                throw Malformed();
            }

            if (keep)
            {
                _textLength += ahead[..count].TryCopyTo(_text.AsSpan(_textLength))
                    ? count
                    : throw Error($"a title, name or number is past the limit of {LongestText} characters");
            }

            _window.Pass(count);
        }
    }
}
