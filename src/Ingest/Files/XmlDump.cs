using System.Globalization;
using System.Xml;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>
/// Streams an XML dump or export of any schema. Elements are matched by local name, since each schema has its own XML
/// namespace, and unknown ones are skipped.
/// </summary>
internal sealed class XmlDump(XmlReader xml, FileReading file)
{
    private readonly Dictionary<string, int> _namespaces = [];
    private readonly char[] _text = new char[4096];
    private readonly StandInIds _standIns = new();
    private long _revisions;

    public static IEnumerable<Revision> Read(FileReading file)
    {
        XmlReaderSettings settings = new()
        {
            DtdProcessing = DtdProcessing.Prohibit,
            IgnoreWhitespace = true,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            CheckCharacters = false,
        };
        using ReadAheadStream content = new(file);
        using XmlReader xml = Guarded(file, () => XmlReader.Create(content, settings));
        using IEnumerator<Revision> revisions = new XmlDump(xml, file).Revisions().GetEnumerator();
        Func<bool> next = revisions.MoveNext;
        while (Guarded(file, next))
        {
            yield return revisions.Current;
        }
    }

    private static T Guarded<T>(FileReading file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (XmlException error)
        {
            throw new InvalidDataException(
                error.Message.Contains("DTD", StringComparison.Ordinal)
                    ? $"{file.Path}: the XML has a DTD, which no dump has. It is refused."
                    : $"{file.Path}, line {error.LineNumber}: the XML is cut or malformed. "
                        + "Download or export it again.",
                error
            );
        }
    }

    private IEnumerable<Revision> Revisions()
    {
        if (xml.MoveToContent() != XmlNodeType.Element || xml.LocalName != "mediawiki")
        {
            throw Error("this XML is not a MediaWiki dump or export");
        }

        // An export may give a page again for each of its revisions. The first pages show whether any has several.
        HashSet<WikiPage> pages = [];
        long sampled = 0;
        while (NextChild(0))
        {
            if (xml.LocalName == "siteinfo")
            {
                ReadSite();
            }
            else if (xml.LocalName == "page")
            {
                foreach (Revision revision in Page())
                {
                    if (sampled == pages.Count && sampled < 100_000)
                    {
                        pages.Add(revision.Page);
                        sampled++;
                    }

                    yield return revision;
                }
            }
        }

        // Reading on checks the archive's end, and that no second document follows.
        xml.Read();
        file.CheckForHistories(pages.Count, sampled);
    }

    private void ReadSite()
    {
        while (NextChild(1))
        {
            if (xml.LocalName == "dbname")
            {
                file.CheckDatabase(Text().ToString());
            }
            else if (xml.LocalName == "namespaces")
            {
                while (NextChild(2))
                {
                    int key = (int)Number(xml.GetAttribute("key"));
                    _namespaces[Text().ToString()] = key;
                }
            }
        }
    }

    private IEnumerable<Revision> Page()
    {
        (string? title, long? id, int? space, WikiPage? page) = (null, null, null, null);
        while (NextChild(1))
        {
            switch (xml.LocalName)
            {
                case "title":
                    title = Titles.Spaced(Text().ToString());
                    break;
                case "ns":
                    space = (int)Number(Text());
                    break;
                case "id":
                    id = Number(Text());
                    break;
                case "revision":
                    page ??= new(id, title ?? throw Error("a page has no title"), space ?? NamespaceOf(title));
                    yield return ReadRevision(page);
                    break;
            }
        }
    }

    /// <summary>Before schema 0.6, only the title's prefix gives the namespace.</summary>
    private int NamespaceOf(string title) =>
        title.IndexOf(':') is > 0 and int colon ? _namespaces.GetValueOrDefault(title[..colon]) : 0;

    private Revision ReadRevision(WikiPage page)
    {
        (long? id, long? time, Editor editor) = (null, null, Editor.Hidden);
        while (NextChild(2))
        {
            switch (xml.LocalName)
            {
                case "id":
                    id = Number(Text());
                    break;
                case "timestamp":
                    time = Timestamps.Parse(Text()) ?? throw Error("the timestamp is not a time");
                    break;
                case "contributor":
                    editor = ReadContributor();
                    break;
            }
        }

        return new(page, id ?? _standIns.Next(page, editor, time, ++_revisions), time, editor);
    }

    private Editor ReadContributor()
    {
        (string? name, bool lacksAccount) = (null, false);
        while (NextChild(3))
        {
            switch (xml.LocalName)
            {
                case "ip":
                    (name, lacksAccount) = (Text().ToString(), true);
                    break;
                case "username":
                    name = Text().ToString();
                    break;
                case "id":
                    lacksAccount = Text() is "0";
                    break;
            }
        }

        return Editor.Named(name, lacksAccount);
    }

    /// <summary>Moves to the next child of the element at a depth, past whatever is left of the last child.</summary>
    private bool NextChild(int depth)
    {
        if (xml.Depth == depth && xml.IsEmptyElement)
        {
            return false;
        }

        while (xml.Read() && xml.Depth is int now && now > depth)
        {
            if (now == depth + 1 && xml.NodeType == XmlNodeType.Element)
            {
                return true;
            }

            if (now > Limits.Nesting)
            {
                throw Error($"elements are nested deeper than the limit of {Limits.Nesting}");
            }
        }

        return false;
    }

    /// <summary>The text of the current element, which holds until the next call.</summary>
    private ReadOnlySpan<char> Text()
    {
        int length = 0;
        for (bool open = !xml.IsEmptyElement; open && xml.Read() && xml.NodeType != XmlNodeType.EndElement;)
        {
            if (!xml.HasValue)
            {
                throw Error("an element stands where text should");
            }

            for (int read; (read = xml.ReadValueChunk(_text, length, _text.Length - length)) > 0;)
            {
                length += read;
                if (length > _text.Length - 2)
                {
                    throw Error($"a title, name or number is past the limit of {_text.Length - 2} characters");
                }
            }
        }

        return _text.AsSpan(0, length).Trim();
    }

    private long Number(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw Error($"{Table.Quote(text.ToString())} is not a number", text.ToString());

    private InvalidDataException Error(string problem, params string[] quoted)
    {
        int line = ((IXmlLineInfo)xml).LineNumber;
        return new InputFault(file.Path, line, quoted).Error($"{file.Path}, line {line}: {problem}.");
    }
}
