using System.Globalization;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>
/// Streams an XML dump or export of any schema. Elements are matched by local name, since each schema has its own XML
/// namespace, and unknown ones are skipped.
/// </summary>
internal sealed class XmlDump(XmlScanner xml, FileReading file)
{
    private readonly Dictionary<string, int> _namespaces = [];
    private readonly StandInIds _standIns = new();
    private long _revisions;

    public static IEnumerable<Revision> Read(FileReading file)
    {
        using ReadAheadStream content = new(file, hasNoLimit: true);
        using StreamReader text = new(content, XmlCharacters.EncodingOf(file.Path), false, 1 << 16);
        foreach (Revision revision in new XmlDump(new(text, file.Path), file).Revisions())
        {
            yield return revision;
        }
    }

    private IEnumerable<Revision> Revisions()
    {
        xml.EnterRoot();
        if (xml.LocalName is not "mediawiki")
        {
            throw xml.Error("this XML is not a MediaWiki dump or export");
        }

        // An export may give a page again for each of its revisions. The first pages show whether any has several.
        HashSet<WikiPage> pages = [];
        long sampled = 0;
        while (xml.NextChild(0))
        {
            if (xml.LocalName is "siteinfo")
            {
                ReadSite();
            }
            else if (xml.LocalName is "page")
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
        xml.End();
        file.CheckForHistories(pages.Count, sampled);
    }

    private void ReadSite()
    {
        while (xml.NextChild(1))
        {
            if (xml.LocalName is "dbname")
            {
                file.CheckDatabase(xml.Text().ToString());
            }
            else if (xml.LocalName is "namespaces")
            {
                while (xml.NextChild(2))
                {
                    int key = (int)Number(xml.Attribute("key"));
                    _namespaces[xml.Text().ToString()] = key;
                }
            }
        }
    }

    private IEnumerable<Revision> Page()
    {
        string? title = null;
        long? id = null;
        int? space = null;
        WikiPage? page = null;
        while (xml.NextChild(1))
        {
            switch (xml.LocalName)
            {
                case "title":
                    title = Titles.Spaced(xml.Text().ToString());
                    break;
                case "ns":
                    space = (int)Number(xml.Text());
                    break;
                case "id":
                    id = Number(xml.Text());
                    break;
                case "revision":
                    page ??= new(id, title ?? throw xml.Error("a page has no title"), space ?? NamespaceOf(title));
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
        long? id = null;
        long? time = null;
        Editor editor = Editor.Hidden;
        bool isMinor = false;
        int text = Reverts.Unknown;
        while (xml.NextChild(2))
        {
            switch (xml.LocalName)
            {
                case "id":
                    id = Number(xml.Text());
                    break;
                case "timestamp":
                    time = Timestamps.Parse(xml.Text()) ?? throw xml.Error("the timestamp is not a time");
                    break;
                case "minor":
                    isMinor = true;
                    break;
                case "sha1":
                    text = Reverts.OfHash(xml.Text());
                    break;
                case "contributor":
                    editor = ReadContributor();
                    break;
            }
        }

        id ??= _standIns.Next(page, editor, time, ++_revisions);
        return new(page, id.Value, time, editor) { IsMinor = isMinor, Text = text };
    }

    private Editor ReadContributor()
    {
        string? name = null;
        bool lacksAccount = false;
        while (xml.NextChild(3))
        {
            switch (xml.LocalName)
            {
                case "ip":
                    name = xml.Text().ToString();
                    lacksAccount = true;
                    break;
                case "username":
                    name = xml.Text().ToString();
                    break;
                case "id":
                    lacksAccount = xml.Text() is "0";
                    break;
            }
        }

        return Editor.Named(name, lacksAccount);
    }

    private long Number(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw xml.Error($"{Table.Quote(text.ToString())} is not a number", text.ToString());
}
