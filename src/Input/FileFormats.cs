using System.Text.RegularExpressions;

namespace MbiSbm.Input;

public enum FileFormat
{
    Delimited,
    Json,
    Parquet,
    Spreadsheet,

    /// <summary>A tar file, or a zip or 7z file of several.</summary>
    Archive,
    Html,
    Xml,
    ApiReply,
    Matlab,
    MatrixMarket,
    Pajek,
    AdjacencyList,
    Lgl,
    GraphMl,
    Gexf,
    Gml,

    /// <summary>Server-sent events, as Wikimedia's EventStreams gives them.</summary>
    EventStream,
    Cluto,
}

/// <summary>The one place that tells a file's format, from its content under any compression.</summary>
public static partial class FileFormats
{
    public static FileFormat Of(string path)
    {
        if (Archive.FormatOf(path) is { } container)
        {
            return container;
        }

        string head = TextFile.Head(path);
        bool isMat = path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
        bool Starts(string text) => head.StartsWith(text, StringComparison.Ordinal);
        return Starts("PAR1") && head.Any(c => c < '\t') ? FileFormat.Parquet
            : Starts("MATLAB ") || (isMat && head.Any(c => c < '\t')) ? FileFormat.Matlab
            : IsCluto(head, isMat) ? FileFormat.Cluto
            : EventStream().IsMatch(head) ? FileFormat.EventStream
            : Root().Match(head) is { Success: true } root && OfRoot(root.Groups["name"].Value) is { } markup ? markup
            : Starts("<?xml") || Starts("<!") ? FileFormat.Xml
            : Reply().IsMatch(head) ? FileFormat.ApiReply
            : JsonStart().IsMatch(head) ? FileFormat.Json
            : MatrixMarket().IsMatch(head) ? FileFormat.MatrixMarket
            : Pajek().IsMatch(head) ? FileFormat.Pajek
            : AdjacencyList().IsMatch(head) ? FileFormat.AdjacencyList
            : Starts("# ") && (path.EndsWith(".lgl", StringComparison.OrdinalIgnoreCase) || Lgl().IsMatch(head))
                ? FileFormat.Lgl
            : Gml().IsMatch(head) ? FileFormat.Gml
            : FileFormat.Delimited;
    }

    public static string Name(this FileFormat format) =>
        format switch
        {
            FileFormat.Delimited => "delimited text",
            FileFormat.Spreadsheet => "a spreadsheet",
            FileFormat.Archive => "an archive",
            FileFormat.ApiReply => "a reply of the API",
            FileFormat.MatrixMarket => "Matrix Market",
            FileFormat.AdjacencyList => "an adjacency list",
            FileFormat.GraphMl => "GraphML",
            FileFormat.EventStream => "a saved stream of events",
            FileFormat.Parquet or FileFormat.Pajek => $"{format}",
            _ => $"{format}".ToUpperInvariant(),
        };

    /// <summary>Three sizes, and then pairs. With as many pairs on each line it may be an edge list.</summary>
    private static bool IsCluto(string head, bool isMat) =>
        Sizes().IsMatch(head)
        && head.Split('\n')[1..^1].Select(line => Word().Count(line)).Distinct().ToArray() is { } widths
        && widths.All(width => width % 2 == 0)
        && (isMat || widths.Count(width => width > 0) > 1);

    private static FileFormat? OfRoot(string name) =>
        name.ToLowerInvariant() switch
        {
            "html" => FileFormat.Html,
            "graphml" => FileFormat.GraphMl,
            "gexf" => FileFormat.Gexf,
            "mediawiki" or "api" => FileFormat.Xml,
            _ => null,
        };

    [GeneratedRegex(
        @"\A(<\?xml[^>]*>\s*|(?><!--.*?-->)\s*)*<(!doctype\s+)?(\w+:)?(?<name>\w+)",
        RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant
    )]
    private static partial Regex Root();

    [GeneratedRegex(
        """\A(\[\s*)?\{\s*"(batchcomplete|continue|query|query-continue|warnings|error|limits|servedby)"\s*:"""
    )]
    private static partial Regex Reply();

    [GeneratedRegex(@"\A((\[\s*)?\{\s*""|\[\s*\[\s*(""|-?[0-9.]+\s*,))")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"\A%%?MatrixMarket", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MatrixMarket();

    [GeneratedRegex(@"\A((?>%.*)\s*)*\*(network|vertices)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Pajek();

    /// <summary>networkx heads one with the command line and the time.</summary>
    [GeneratedRegex(@"\A#.*\n# GMT ")]
    private static partial Regex AdjacencyList();

    /// <summary>With weights it looks like an edge list with comments, and only the file's name tells.</summary>
    [GeneratedRegex(@"\A(# \S+\r?\n([^#\s,;|]+\r?\n)+){2}")]
    private static partial Regex Lgl();

    [GeneratedRegex(@"\A[0-9]+[ \t]+[0-9]+[ \t]+[0-9]+[ \t\r]*\n[-+.0-9eE\s]*\z")]
    private static partial Regex Sizes();

    [GeneratedRegex(@"\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\A((?>(:|event:|id:).*)\s*)*data: ?\{")]
    private static partial Regex EventStream();

    [GeneratedRegex(@"\A((?>(Creator |Version |#).*)\s*)*graph\s*\[")]
    private static partial Regex Gml();
}
