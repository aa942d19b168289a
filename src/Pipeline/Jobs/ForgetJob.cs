using System.Text;
using MbiSbm.Ingest;

namespace MbiSbm.Pipeline;

/// <summary>Erases editors from a run's store and work files, and says where else their names still stand.</summary>
[Experimental(Plumbing.Id)]
public static class ForgetJob
{
    /// <summary>The work file of keyed hashes by which erasures outlast their store.</summary>
    internal const string RecordFile = "erased.json";

    /// <summary>
    /// The work files that hold no name: the lock, hashes and marks of results, and rows of pinned users.
    /// </summary>
    private static readonly string[] Harmless = ["lock", "secret", "pins.json", "hashes.json", RecordFile];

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

        Erased erased;
        using (Store store = new(path))
        {
            erased = Eraser.Erase(store, editors, host.NewSecret(), Path.Combine(output.Work, RecordFile));
        }

        if (erased.Editors == 0)
        {
            host.Events.Warn("The store had no such editor. Check the spelling; later runs will keep this one out.");
        }

        if (FilesThatHold(output.Root, editors) is { Length: > 0 } files)
        {
            host.Events.Warn(
                $"The same text still stands in {files.Length} files, perhaps within a title or another name: "
                    + $"{string.Join(", ", files.Take(10))}. Snapshots and logs are not rewritten."
            );
        }

        return
        [
            $"Erased {erased.Editors:N0} editors, {erased.Pages:N0} pages that named them, and {erased.Revisions:N0} "
                + "stored edits.",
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
        int overlap = texts.Max(text => text.Length);
        byte[] buffer = new byte[(1 << 20) + overlap];
        while (true)
        {
            int read = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            bool found = texts.Any(text => buffer.AsSpan(0, read).IndexOf(text) >= 0);
            if (found || read < buffer.Length)
            {
                return found;
            }

            file.Position -= overlap;
        }
    }
}
