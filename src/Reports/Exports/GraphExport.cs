using System.Globalization;
using System.Numerics;
using System.Text;
using System.Xml;
using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Reports;

/// <summary>Writes a network, with its communities and covariates, for other tools.</summary>
/// <param name="network">The network.</param>
/// <param name="fitted">Its fit, if it has one.</param>
public sealed class GraphExport(Network network, FittedNetwork? fitted)
{
    private const string Viz = "http://www.gexf.net/1.2draft/viz";

    private readonly NodeField[] _attributes = Attributes(network, fitted);

    public void MatrixMarket(string path)
    {
        using StreamWriter writer = new(path, append: false, new UTF8Encoding(false));
        void Line(int row, int column, double value) =>
            writer.Write(string.Create(CultureInfo.InvariantCulture, $"{row} {column} {value}\n"));

        writer.Write("%%MatrixMarket matrix coordinate real general\n% Rows are pages and columns are users.\n");
        Line(network.Pages.Count, network.Users.Count, network.EdgeCount);
        foreach (Edge edge in network.Edges)
        {
            Line(edge.Page + 1, edge.User + 1, edge.Weight);
        }
    }

    /// <summary>A row for each edge, with the communities of its ends.</summary>
    public void Parquet(string path) =>
        Input.ParquetFile.Write(
            path,
            network.Edges,
            [
                ("page", (Edge edge) => network.Pages[edge.Page].Id),
                ("user", (Edge edge) => network.Users[edge.User].Id),
                ("weight", (Edge edge) => edge.Weight),
                .. fitted is null
                    ? []
                    : ((string, Delegate)[])
                        [
                            ("page_community", (Edge edge) => fitted.Communities[0][edge.Page] + 1),
                            ("user_community", (Edge edge) => fitted.Communities[1][edge.User] + 1),
                        ],
            ]
        );

    /// <summary>A row for each node, with all that is known of it.</summary>
    public void ParquetNodes(string path)
    {
        static Delegate Typed(NodeField field) =>
            field.Type == typeof(string) ? ((Side, int) one) => (string?)field.Value(one.Item1, one.Item2)
            : field.Type == typeof(int) ? ((Side, int) one) => (int)field.Value(one.Item1, one.Item2)!
            : (Delegate)(((Side, int) one) => (double?)field.Value(one.Item1, one.Item2));
        NodeField[] fields =
        [
            new("side", typeof(string), (side, _) => side.Name()),
            new("id", typeof(string), (side, node) => network.Nodes(side)[node].Id),
            .. NodeField.All(network, fitted),
        ];
        Input.ParquetFile.Write(path, Nodes(), Array.ConvertAll(fields, field => (field.Name, Typed(field))));
    }

    public void GraphMl(string path)
    {
        using XmlWriter xml = Create(path, "graphml", "http://graphml.graphdrawing.org/xmlns");
        foreach ((int at, NodeField one) in _attributes.Index())
        {
            string type = TypeOf(one, "int");
            Leaf(xml, "key", ("id", $"d{at}"), ("for", "node"), ("attr.name", one.Name), ("attr.type", type));
        }

        Leaf(xml, "key", ("id", "weight"), ("for", "edge"), ("attr.name", "weight"), ("attr.type", "double"));
        Open(xml, "graph", ("edgedefault", "undirected"));
        foreach ((Side side, int node) in Nodes())
        {
            Open(xml, "node", ("id", Id(side, node)));
            foreach ((string key, string text) in Values(side, node))
            {
                Data(xml, key, text);
            }

            xml.WriteEndElement();
        }

        foreach (Edge edge in network.Edges)
        {
            Open(xml, "edge", ("source", Id(Side.Page, edge.Page)), ("target", Id(Side.User, edge.User)));
            Data(xml, "weight", Text(edge.Weight));
            xml.WriteEndElement();
        }
    }

    public void Gexf(string path)
    {
        using XmlWriter xml = Create(path, "gexf", "http://www.gexf.net/1.2draft");
        xml.WriteAttributeString("xmlns", "viz", null, Viz);
        xml.WriteAttributeString("version", "1.2");
        Complex[][]? points = fitted is null ? null : NetworkLayout.Of(fitted);
        Open(xml, "graph", ("defaultedgetype", "undirected"));
        Open(xml, "attributes", ("class", "node"));
        foreach ((int at, NodeField one) in _attributes.Index())
        {
            Leaf(xml, "attribute", ("id", $"d{at}"), ("title", one.Name), ("type", TypeOf(one, "integer")));
        }

        xml.WriteEndElement();
        Open(xml, "nodes");
        foreach ((Side side, int node) in Nodes())
        {
            Open(xml, "node", ("id", Id(side, node)), ("label", network.Nodes(side)[node].Id));
            Open(xml, "attvalues");
            foreach ((string key, string text) in Values(side, node))
            {
                Leaf(xml, "attvalue", ("for", key), ("value", text));
            }

            xml.WriteEndElement();
            if (points is not null)
            {
                Draw(xml, fitted!.Community(side, node), points[(int)side][node], network.Degree(side, node));
            }

            xml.WriteEndElement();
        }

        xml.WriteEndElement();
        Open(xml, "edges");
        foreach ((int number, Edge edge) in network.Edges.Index())
        {
            Leaf(
                xml,
                "edge",
                ("id", $"{number}"),
                ("source", Id(Side.Page, edge.Page)),
                ("target", Id(Side.User, edge.User)),
                ("weight", Text(edge.Weight))
            );
        }
    }

    /// <summary>A node's colour, place and size.</summary>
    private static void Draw(XmlWriter xml, int community, Complex point, int degree)
    {
        void Look(string name, params (string Name, double Value)[] values)
        {
            xml.WriteStartElement(name, Viz);
            foreach ((string key, double value) in values)
            {
                xml.WriteAttributeString(key, Text(Math.Round(value, 1)));
            }

            xml.WriteEndElement();
        }

        OxyPlot.OxyColor colour = Palette.Colour(community);
        Look("color", ("r", colour.R), ("g", colour.G), ("b", colour.B));
        Look("position", ("x", 10 * point.Real), ("y", 10 * point.Imaginary), ("z", 0));
        Look("size", ("value", 1 + (1.5 * Math.Log(1 + degree))));
    }

    /// <summary>Both formats reserve "label" for what is shown, so the true label is "true_label".</summary>
    private static NodeField[] Attributes(Network network, FittedNetwork? fitted) =>
        [
            new("name", typeof(string), (side, node) => network.Nodes(side)[node].Id),
            new("side", typeof(string), (side, _) => side.Name()),
            .. fitted is null ? [] : NodeField.Of(fitted),
            .. NodeField.Of(network).Select(one => one.Name == "label" ? one with { Name = "true_label" } : one),
            .. network.Pages.Counts is null && network.Users.Counts is null
                ? []
                : (NodeField[])[new("features", typeof(string), (side, node) => Features(network.Nodes(side), node))],
        ];

    private static string TypeOf(NodeField field, string whole) =>
        field.Type == typeof(int) ? whole : field.Type.Name.ToLowerInvariant();

    /// <summary>Neither format has sparse attributes, so a node's counts are one JSON object.</summary>
    private static string? Features(NodeSet nodes, int node) =>
        nodes.Counts?.Of(node).ToDictionary(count => count.Feature, count => count.Value) is { Count: > 0 } counts
            ? System.Text.Json.JsonSerializer.Serialize(counts)
            : null;

    /// <summary>A page and a user may have the same id, so nodes are named by their positions.</summary>
    private static string Id(Side side, int node) => $"{(side == Side.Page ? 'p' : 'u')}{node + 1}";

    private static string Text(object value) => XmlText.Clean(Convert.ToString(value, CultureInfo.InvariantCulture)!);

    private static XmlWriter Create(string path, string root, string space)
    {
        XmlWriterSettings settings = new()
        {
            Indent = true,
            NewLineChars = "\n",
            Encoding = new UTF8Encoding(false),
            CloseOutput = true,
        };
        XmlWriter xml = XmlWriter.Create(File.Create(path), settings);
        xml.WriteStartElement(root, space);
        return xml;
    }

    private static void Open(XmlWriter xml, string name, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        xml.WriteStartElement(name);
        foreach ((string key, string value) in attributes)
        {
            xml.WriteAttributeString(key, XmlText.Clean(value));
        }
    }

    private static void Leaf(XmlWriter xml, string name, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        Open(xml, name, attributes);
        xml.WriteEndElement();
    }

    private static void Data(XmlWriter xml, string key, string text)
    {
        Open(xml, "data", ("key", key));
        xml.WriteString(text);
        xml.WriteEndElement();
    }

    private IEnumerable<(Side, int)> Nodes() =>
        Network.Sides.SelectMany(side => Enumerable.Range(0, network.Nodes(side).Count).Select(node => (side, node)));

    private IEnumerable<(string Key, string Text)> Values(Side side, int node) =>
        from one in _attributes.Index()
        let value = one.Item.Value(side, node)
        where value is not null
        select ($"d{one.Index}", Text(value));
}
