using System.Globalization;
using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Reads Pajek's files, and the adjacency lists of networkx and LGL.</summary>
internal static partial class LineGraphs
{
    public static Network AdjacencyList(string path, TableOptions options)
    {
        PlainGraph graph = new(path, options);
        int lines = 0;
        HashSet<int> heads = [];
        foreach ((long line, string[] words) in Lines(path, '#', options))
        {
            lines++;
            heads.Add(graph.AddNode(words[0], [], line));
            foreach (string other in words.Skip(1))
            {
                graph.AddEdge(
                    words[0],
                    other.StartsWith('{')
                        ? throw graph.Error(line, "a list of several lines for each node cannot be read")
                        : other,
                    1,
                    line
                );
            }
        }

        // networkx gives each node one line, and does not quote names.
        return heads.Count == lines && graph.NodeCount == lines
            ? graph.ToNetwork()
            : throw new InvalidDataException(
                $"{path}: its {lines} lines name {graph.NodeCount} nodes, where each node should head one line. "
                    + "Names hold spaces, or the file is cut. Write it as GraphML."
            );
    }

    /// <summary>A line "# node" heads that node's neighbours, each perhaps with a weight.</summary>
    public static Network Lgl(string path, TableOptions options)
    {
        PlainGraph graph = new(path, options);
        string node = "";
        foreach ((long line, string[] words) in Lines(path, '\0', options))
        {
            if (words is ["#", string name])
            {
                graph.AddNode(node = name, [], line);
            }
            else
            {
                graph.AddEdge(
                    node,
                    words[0],
                    words is [_] ? 1 : EdgeHeading.Number(string.Join(' ', words[1..])),
                    line
                );
            }
        }

        return graph.ToNetwork();
    }

    /// <summary>In a two-mode file, the second number after *Vertices is that of the pages, which come first.</summary>
    public static Network Pajek(string path, TableOptions options)
    {
        PlainGraph graph = new(path, options);
        string section = "";
        long nodes = 0;
        long? pages = null;
        long row = 0;
        long entries = 0;
        foreach ((long line, string[] words) in Lines(path, '%', options))
        {
            long Number(int word, long most) =>
                long.TryParse(words.ElementAtOrDefault(word), CultureInfo.InvariantCulture, out long value)
                && value >= 1
                && value <= most
                    ? value
                    : throw graph.Error(line, $"expected a number from 1 to {most}");
            string Node(int word) => Key(Number(word, nodes));

            if (words[0] is ['*', ..])
            {
                section = words[0].ToLowerInvariant();
                (nodes, pages) =
                    section != "*vertices"
                        ? (nodes, pages)
                        : (
                            Number(1, Limits.ClaimedNodes),
                            words.Length > 2 ? Number(2, Number(1, Limits.ClaimedNodes)) : null
                        );
                continue;
            }

            entries += words.Length;
            switch (section)
            {
                case "*vertices":
                    graph.AddNode(Node(0), [new("name", words.ElementAtOrDefault(1) ?? "")], line);
                    break;
                case "*edges" or "*arcs":
                    // A weight may be left out before the words that draw an edge.
                    graph.AddEdge(
                        Node(0),
                        Node(1),
                        words is [_, _, [not (>= 'A' and <= 'z'), ..] weight, ..] ? EdgeHeading.Number(weight) : 1,
                        line
                    );
                    break;
                case "*edgeslist" or "*arcslist":
                    for (int word = 1; word < words.Length; word++)
                    {
                        graph.AddEdge(Node(0), Node(word), 1, line);
                    }

                    break;
                case "*matrix" when ++row <= pages && words.Length == nodes - pages:
                    foreach ((int column, string cell) in words.Index())
                    {
                        graph.AddEdge(Key(row), Key(pages.Value + column + 1), EdgeHeading.Number(cell), line);
                    }

                    break;
                default:
                    throw graph.Error(line, "expected vertices, edges, arcs, or the rows of a two-mode matrix");
            }
        }

        MatrixNodes.CheckClaim(path, pages ?? nodes, nodes - (pages ?? 0), entries);
        for (long node = 1; node <= nodes; node++)
        {
            graph.AddNode(Key(node), pages is null ? [] : [new("side", node <= pages ? "page" : "user")], 1);
        }

        return graph.ToNetwork();
    }

    private static string Key(long number) => number.ToString(CultureInfo.InvariantCulture);

    private static IEnumerable<(long, string[])> Lines(string path, char comment, TableOptions options) =>
        TextFile
            .Lines(path, options)
            .Select((line, index) => (Number: index + 1L, Text: line.Trim()))
            .Where(line => line.Text.Length > 0 && line.Text[0] != comment)
            .Select(line =>
                (
                    line.Number,
                    Word()
                        .Matches(line.Text)
                        .Select(word => word.Groups["word"].Value.Replace("&#34;", "\"", StringComparison.Ordinal))
                        .ToArray()
                )
            );

    [GeneratedRegex(
        """
            "(?<word>[^"]*)"(?=\s|$)|(?<word>\S+)
            """
    )]
    private static partial Regex Word();
}
