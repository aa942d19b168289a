using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>Tells by its content what kind of history a file holds, and reads it.</summary>
internal static partial class HistoryFile
{
    public static IEnumerable<Revision> Read(FileReading file)
    {
        string head = TextFile.Head(file.Path);
        return Html().IsMatch(head) ? HistoryPage.Read(file)
            : Xml().IsMatch(head) ? XmlDump.Read(file)
            : Reply().IsMatch(head) ? RevisionsReply.Read(file)
            : TsvDump.Describes(head) ? TsvDump.Read(file)
            : EditTable.Read(file);
    }

    [GeneratedRegex(
        @"\A(<\?xml[^>]*>\s*|(?><!--.*?-->)\s*)*<(!doctype\s+)?html",
        RegexOptions.IgnoreCase | RegexOptions.Singleline | RegexOptions.CultureInvariant
    )]
    private static partial Regex Html();

    [GeneratedRegex(@"\A<(\?xml|!|(\w+:)?mediawiki|api)")]
    private static partial Regex Xml();

    [GeneratedRegex(
        """\A(\[\s*)?\{\s*"(batchcomplete|continue|query|query-continue|warnings|error|limits|servedby)"\s*:"""
    )]
    private static partial Regex Reply();
}
