using System.Xml;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Reads GraphML and GEXF, which both declare attributes and then give them for each node and edge.</summary>
internal sealed class XmlGraph(XmlReader xml, PlainGraph graph)
{
    private readonly Dictionary<(string Of, string Key), string> _names = [];
    private readonly Dictionary<string, Dictionary<string, string>> _defaults = new() { ["node"] = [], ["edge"] = [] };
    private readonly char[] _text = new char[Limits.FieldLength];
    private string _declaring = "node";
    private (string[] Of, string Name) _declared = ([], "");
    private Item? _item;

    private int Line => ((IXmlLineInfo)xml).LineNumber;

    public static Network Read(string path, TableOptions options)
    {
        PlainGraph graph = new(path, options);
        try
        {
            using BoundedXml content = new(new InputFile(path), path);
            using XmlReader xml = XmlReader.Create(content, new() { DtdProcessing = DtdProcessing.Prohibit });
            XmlGraph reader = new(xml, graph);
            while (xml.Read())
            {
                reader.Take();
            }

            reader.Finish();
        }
        catch (XmlException error)
        {
            throw graph.Error(error.LineNumber, "the XML is cut or malformed, or has a DTD, which is refused");
        }

        return graph.ToNetwork();
    }

    private string Attribute(string name) => xml.GetAttribute(name) ?? "";

    private void Take()
    {
        switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
        {
            case not null when xml.Depth > Limits.Nesting:
                throw graph.Error(Line, $"elements are nested deeper than the limit of {Limits.Nesting}");
            case "hyperedge":
                throw graph.Error(Line, "a hyperedge cannot be read");
            case "attributes":
                _declaring = Attribute("class");
                break;
            case "key":
                Declare(xml.GetAttribute("for") ?? "all", Attribute("attr.name"));
                break;
            case "attribute":
                Declare(_declaring, Attribute("title"));
                break;
            case "default":
                string fallback = Text();
                foreach (string kind in _declared.Of)
                {
                    _defaults[kind][_declared.Name] = fallback;
                }

                break;
            case "node":
                Begin(Attribute("id"), null, "label", "name");
                break;
            case "edge":
                Begin(Attribute("source"), Attribute("target"), "weight", "weight");
                break;
            case "data":
                Set(Attribute("key"), Text());
                break;
            case "attvalue":
                Set(xml.GetAttribute("for") ?? Attribute("id"), Attribute("value"));
                break;
        }
    }

    private void Declare(string of, string name)
    {
        _declared = ([.. _defaults.Keys.Where(kind => of == kind || of == "all")], name);
        foreach (string kind in _declared.Of)
        {
            _names[(kind, Attribute("id"))] = name;
        }
    }

    /// <summary>GEXF gives a node's name and an edge's weight in the element itself.</summary>
    private void Begin(string id, string? target, string own, string name)
    {
        Finish();
        _item = new(id, target, new(_defaults[target is null ? "node" : "edge"]), Line, xml.Depth);
        if (xml.GetAttribute(own) is { } value)
        {
            _item.Values[name] = value;
        }
    }

    private void Set(string key, string value)
    {
        if (
            xml.Depth > _item?.Depth
            && _names.GetValueOrDefault((_item.Target is null ? "node" : "edge", key)) is { Length: > 0 } name
        )
        {
            _item.Values[name] = value;
        }
    }

    private void Finish()
    {
        if (_item is { Target: { } target })
        {
            graph.AddEdge(
                _item.Id,
                target,
                EdgeHeading.Number(_item.Values.GetValueOrDefault("weight", "1")),
                _item.Line
            );
        }
        else if (_item is not null)
        {
            graph.AddNode(_item.Id, _item.Values, _item.Line);
        }
    }

    private string Text()
    {
        int length = 0;
        while (!xml.IsEmptyElement && xml.Read() && xml.HasValue)
        {
            for (int read; (read = xml.ReadValueChunk(_text, length, _text.Length - length)) > 0;)
            {
                length +=
                    length + read < _text.Length - 2
                        ? read
                        : throw graph.Error(Line, $"a value is past the limit of {Limits.FieldLength} characters");
            }
        }

        return new(_text, 0, length);
    }

    private sealed record Item(string Id, string? Target, Dictionary<string, string> Values, int Line, int Depth);

    /// <summary>The parser holds a tag whole, so one that goes on and on is refused as it comes.</summary>
    private sealed class BoundedXml(InputFile content, string path) : ForwardStream
    {
        private long _sinceTag;

        public override int Read(Span<byte> buffer)
        {
            int read = content.Read(buffer);
            _sinceTag = buffer[..read].Contains((byte)'<') ? 0 : _sinceTag + read;
            return _sinceTag <= Limits.RowLength
                ? read
                : throw new InvalidDataException($"{path}: an element is past the limit of {Limits.RowLength} bytes.");
        }

        protected override void Dispose(bool disposing)
        {
            content.Dispose();
            base.Dispose(disposing);
        }
    }
}
