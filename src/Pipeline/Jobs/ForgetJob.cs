using System.Text;
using MbiSbm.Ingest;
using MbiSbm.Input;

namespace MbiSbm.Pipeline;

/// <summary>Erases editors from a run's store and work files, and says where else their names still stand.</summary>
[Experimental(Plumbing.Id)]
public static class ForgetJob
{
    /// <summary>
    /// The work files that hold no name: the lock, hashes and marks of results, and rows of pinned users.
    /// </summary>
    private static readonly string[] Harmless =
        ["lock", "secret", "pins.json", "hashes.json", IngestContext.ErasureRecordIn("")];

    /// <summary>Returns what was done, in sentences that name nobody.</summary>
    public static List<string> Run(string folder, IReadOnlyList<string> editors, Host host)
    {
        string path = Path.Combine(folder, RunState.StoreName);
        if (!File.Exists(path) || !editors.All(EditorSet.IsValid))
        {
            throw new InvalidDataException(
                File.Exists(path)
                    ? "--editor must be an account, an address, or a range such as 192.0.2.0/24."
                    : $"{folder} has no {RunState.StoreName}. Give the folder that `mbisbm run` wrote to."
            );
        }

        using OutputFolder output = new(folder);
        Erased erased;
        using (Store store = new(path))
        {
            erased = Eraser.Erase(store, editors, host.NewSecret(), IngestContext.ErasureRecordIn(output.Work));
        }

        foreach (FileSystemInfo work in new DirectoryInfo(output.Work).GetFileSystemInfos())
        {
            if (work is DirectoryInfo leftover)
            {
                leftover.Delete(recursive: true);
            }
            else if (!Harmless.Contains(work.Name) && work.Extension != ".published")
            {
                work.Delete();
            }
        }

        if (Manifest.Read(output.Root)?.Analysis.EditorNames == true)
        {
            OutputFolder.Delete(output.PathOf(ReportStage.Folder));
            host.Events.Info("The report showed editors' names, so it was deleted. The next run makes it again.");
        }

        if (erased.Unknown > 0)
        {
            host.Events.Warn(
                $"The store had no such editor{(editors.Count > 1 ? $" for {erased.Unknown} of the names" : "")}. "
                    + "Check the spelling; later runs will keep this one out."
            );
        }
        else if (erased.Editors == 0)
        {
            host.Events.Info("That erasure had been made already, and still holds.");
        }

        if (FilesThatHold(output.Root, editors) is { Length: > 0 } files)
        {
            host.Events.Warn(
                $"The same text still stands in {files.Length.Of("file")}, perhaps within a title or another name: "
                    + $"{string.Join(", ", files.Take(10))}. Snapshots and logs are not rewritten."
            );
        }

        return
        [
            $"Erased {erased.Editors.Of("editor")}, {erased.Pages.Of("page")} that named them, and "
                + $"{erased.Revisions.Of("stored edit")}.",
            "Run the recipe again for results without them. Your input files, and snapshots, are as they were.",
        ];
    }

    private static string[] FilesThatHold(string root, IReadOnlyList<string> editors)
    {
        byte[][] texts =
        [
            .. editors
                .SelectMany(name => (string[])[name, name.Replace(' ', '_')])
                .Distinct()
                .Select(Encoding.UTF8.GetBytes),
        ];
        return
        [
            .. OutputFolder
                .Files(root, "")
                .Where(file =>
                    !file.StartsWith(OutputFolder.WorkName, StringComparison.Ordinal)
                    && Holds(Path.Combine(root, file), texts)
                ),
        ];
    }

    private static bool Holds(string path, byte[][] texts)
    {
        using FileStream file = File.OpenRead(path);
        int overlap = texts.Max(text => text.Length) + 2;
        byte[] buffer = new byte[(1 << 20) + overlap];
        while (true)
        {
            int read = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            bool isFirst = file.Position == read;
            bool found = texts.Any(text => HoldsWhole(buffer.AsSpan(0, read), text, isFirst, read < buffer.Length));
            if (found || read < buffer.Length)
            {
                return found;
            }

            file.Position -= overlap;
        }
    }

    /// <summary>
    /// Whether a text stands by itself, and not within a longer word or address. One at the edge of a part of the file
    /// is left to the neighbouring part.
    /// </summary>
    private static bool HoldsWhole(ReadOnlySpan<byte> part, byte[] text, bool isFirst, bool isLast)
    {
        for (int start = 0; part[start..].IndexOf(text) is >= 0 and int next; start += next + 1)
        {
            int end = start + next + text.Length;
            bool opens = start + next == 0 ? isFirst : !char.IsAsciiLetterOrDigit((char)part[start + next - 1]);
            if (opens && (end == part.Length ? isLast : !char.IsAsciiLetterOrDigit((char)part[end])))
            {
                return true;
            }
        }

        return false;
    }
}
