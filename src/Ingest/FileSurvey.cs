using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>Reads a file as a run would, stores nothing, and tells what it holds.</summary>
public static class FileSurvey
{
    private const int RowsShown = 5;

    /// <summary>
    /// Returns whether the file has what a mere network has not: times, ids of revisions or addresses.
    /// </summary>
    public static bool Edits(
        string path,
        Wiki wiki,
        ReadingOptions options,
        Action<string, string> tell,
        Action<string> warn
    )
    {
        FileReading file = new(path, wiki, options) { Tell = tell, IsOneOfSeveral = true };
        Dictionary<(long?, string?), bool> pages = [];
        HashSet<Editor> editors = [];
        long count = 0;
        bool isHistory = false;
        foreach (Revision revision in HistoryFile.Read(file))
        {
            int? space = revision.Page.Namespace ?? file.Namespaces.Guess(revision.Page.Title);
            pages[(revision.Page.Id, revision.Page.Id is null ? revision.Page.Title : null)] = space is > 0;
            editors.Add(revision.Editor);
            isHistory |= revision is { Time: not null } or { Id: > 0 } or { Editor.Kind: EditorKind.Ip };
            if (++count <= RowsShown)
            {
                tell(
                    $"edit {count}",
                    $"{Table.Quote(revision.Page.Title)}, namespace "
                        + $"{space ?? 0}, by {Table.Quote(revision.Editor.Name)} ({Kind(revision.Editor)}), "
                        + (revision.Time is { } time ? Window.Format(time) : "no time")
                );
            }
        }

        string kinds = string.Join(", ", editors.CountBy(Kind).Select(kind => $"{kind.Value} {kind.Key}"));
        string sizes = $"{pages.Count.Of("page", "D")}, {count.Of("edit", "D")}, {editors.Count.Of("editor", "D")}";
        tell("counts", $"{sizes} ({kinds})");
        if (pages.Values.Count(isOther => isOther) is > 0 and int others)
        {
            tell("pages in other namespaces", $"{others}, which a run skips unless `namespaces` asks for them");
        }

        foreach ((string reason, long skipped) in file.Notes.Skipped)
        {
            tell($"skipped {reason}", $"{skipped}");
        }

        foreach (string warning in file.Notes.Warnings)
        {
            warn(warning);
        }

        return isHistory;
    }

    public static void Ranges(string path, ReadingOptions options, Action<string, string> tell, Action<string> warn)
    {
        using RangeLocator ranges = new([path], options.Tables(warn) with { Tell = tell });
        foreach ((long line, Location? location) in ranges.Ranges.Take(RowsShown))
        {
            string place = location?.Place is (double north, double east) ? $"{north}, {east}" : "no place";
            tell($"line {line}", $"{location?.Country ?? "no country"}, {place}");
        }

        tell(
            "counts",
            $"{ranges.Ranges.Count()} ranges, {ranges.Ranges.Count(range => range.Location?.Place is not null)} with "
                + "a place"
        );
    }

    private static string Kind(Editor editor) => editor.Kind.ToString().ToLowerInvariant();

    /// <summary>
    /// The times that a plan's edits lie between, without a request or a store. Where the window is open, its local
    /// files are read if that is quick. Null if neither tells.
    /// </summary>
    public static (long First, long Last)? Span(IngestPlan plan)
    {
        const long Quick = 100_000_000;
        if (plan.Window is { From: long first, To: long last })
        {
            return (first, last);
        }

        (Source Source, string Path)[] files =
            [.. plan.Sources.SelectMany(one => one.Files.Where(File.Exists).Select(path => (one, path)))];
        IEnumerable<long> times =
            from file in files.Sum(file => new FileInfo(file.Path).Length) <= Quick ? files : []
            where file.Source.Choice is null
            let reading = new FileReading(file.Path, file.Source.Wiki, file.Source.Reading) { IsOneOfSeveral = true }
            from edit in HistoryFile.Read(reading)
            where edit.Time is { } time && plan.Window.Contains(time)
            where file.Source.Namespaces?.Contains(edit.Page.Namespace ?? 0) != false
            select edit.Time!.Value;
        (long First, long Last) span = (long.MaxValue, long.MinValue);
        foreach (long time in times)
        {
            span = (Math.Min(span.First, time), Math.Max(span.Last, time));
        }

        return span.First <= span.Last ? span : null;
    }
}
