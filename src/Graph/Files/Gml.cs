using System.Net;
using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Reads GML: keys and values, where a value may be a list of the same in brackets.</summary>
internal static partial class Gml
{
    public static Network Read(string path, TableOptions options)
    {
        PlainGraph graph = new(path, options);
        Stack<string> open = new();
        Dictionary<string, string> fields = [];
        string? key = null;
        long line = 0;
        foreach (string text in TextFile.Lines(path, options))
        {
            line++;
            foreach (Match token in Token().Matches(text).TakeWhile(token => token.Value[0] != '#'))
            {
                switch (key, token.Value)
                {
                    case (not null, "[") when open.Count < Limits.Nesting:
                        fields = open.Count == 1 ? [] : fields;
                        open.Push(key);
                        break;
                    case (null, "]") when open.Count > 0:
                        Add(graph, open.Pop() is { } closed && open.Count == 1 ? closed : "", fields, line);
                        break;
                    case (_, "[" or "]" or "\""):
                        throw graph.Error(line, "a bracket or a quote is out of place, or lists are nested too deep");
                    case (null, string word):
                        key = word;
                        continue;
                    case ({ } name, string value) when open.Count == 2:
                        fields[name] = value[0] == '"' ? WebUtility.HtmlDecode(value[1..^1]) : value;
                        break;
                }

                key = null;
            }
        }

        return open.Count == 0
            ? graph.ToNetwork()
            : throw graph.Error(line, "a list is not closed. The file may be cut");
    }

    private static void Add(PlainGraph graph, string kind, Dictionary<string, string> fields, long line)
    {
        string Field(string name) => fields.GetValueOrDefault(name, "");
        if (kind == "node")
        {
            fields.TryAdd("name", Field("label"));
            graph.AddNode(Field("id"), fields, line);
        }
        else if (kind == "edge")
        {
            string weight = fields.GetValueOrDefault("weight") ?? fields.GetValueOrDefault("value", "1");
            graph.AddEdge(Field("source"), Field("target"), EdgeHeading.Number(weight), line);
        }
    }

    [GeneratedRegex("""
        "[^"]*"|[\[\]"]|[^\s\[\]"]+
        """)]
    private static partial Regex Token();
}
