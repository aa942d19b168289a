using MbiSbm.Input;

namespace MbiSbm.Pipeline;

/// <summary>
/// A folder of results, locked against other runs. Results are made aside and then moved in, so each is there whole or
/// not at all. The system drops the lock with its process, so a dead run leaves none.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    public const string WorkName = ".mbisbm";

    private readonly FileStream _lock;

    /// <param name="path">The folder, which is created if need be.</param>
    /// <param name="replaced">The folders in it that will be replaced whole.</param>
    public OutputFolder(string path, params string[] replaced)
    {
        Root = Check(path, replaced);
        OwnFiles.CreateFolder(Work);
        string file = Path.Combine(Work, "lock");
        try
        {
            _lock = new(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (File.Exists(file))
        {
            throw new IOException($"Another run is using {Root}. Wait for it, or choose another --out.", error);
        }
    }

    public string Root { get; }

    /// <summary>Who publishes, for a command that withdraws its own results and no other's.</summary>
    public string Publisher { get; init; } = "";

    /// <summary>The folder of unfinished work.</summary>
    public string Work => PathOf(WorkName);

    /// <summary>
    /// Throws if results could not go to a folder, and otherwise gives its full path. It writes nothing.
    /// </summary>
    public static string Check(string path, params string[] replaced)
    {
        string root = File.Exists(path)
            ? throw new InvalidDataException($"{path} is a file. Give --out a folder.")
            : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        for (DirectoryInfo part = new(root); part.Parent is { } above; part = above)
        {
            if (File.Exists(above.FullName) || (StageRunner.Folders.Contains(part.Name) && IsRun(above.FullName)))
            {
                throw new InvalidDataException(
                    File.Exists(above.FullName)
                        ? $"{above.FullName} is a file. Choose another --out."
                        : $"{part.FullName} belongs to a run, which replaces it whole. Choose another --out."
                );
            }
        }

        return replaced.FirstOrDefault(name => IsForeign(root, name)) is { } foreign
            ? throw new InvalidDataException(
                $"{Path.Combine(root, foreign)} is not from an earlier run, and would be replaced. Choose another "
                    + "--out."
            )
            : root;
    }

    /// <summary>The folder of a command that writes a report of its own.</summary>
    public static OutputFolder ForReport(string path, string publisher) =>
        IsRun(path)
            ? throw new InvalidDataException(
                $"{path} is a run's folder, and its report would be replaced. Choose another --out."
            )
            : new(path, ReportStage.Folder) { Publisher = publisher };

    public static bool IsRun(string root) =>
        File.Exists(Path.Combine(root, Manifest.FileName))
        && (
            Directory.Exists(Path.Combine(root, WorkName))
            || File.Exists(Path.Combine(root, GraphStage.Folder, "edges.csv"))
        );

    public static void Delete(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>
    /// The files at or under a name in a folder, relative to that folder and in order. Hidden ones are left out.
    /// </summary>
    public static IEnumerable<string> Files(string root, string name)
    {
        string path = Path.Combine(root, name);
        string[] files =
            Directory.Exists(path) ? Directory.GetFiles(path, "*", SearchOption.AllDirectories)
            : File.Exists(path) ? [path]
            : [];
        return files
            .Where(file => Path.GetFileName(file)[0] != '.')
            .Select(file => Path.GetRelativePath(root, file).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);
    }

    public static void Copy(string fromRoot, string toRoot, IEnumerable<string> files)
    {
        foreach (string file in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(toRoot, file))!);
            File.Copy(Path.Combine(fromRoot, file), Path.Combine(toRoot, file));
        }
    }

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Lets results be made in an empty folder, and moves them in if that succeeds.</summary>
    public async Task PublishAsync(Func<string, Task> make)
    {
        string fresh = Path.Combine(Work, "new");
        string old = Path.Combine(Work, "old");
        try
        {
            foreach (string leftover in (string[])[fresh, old])
            {
                Delete(leftover);
            }

            await make(Directory.CreateDirectory(fresh).FullName);
            Directory.CreateDirectory(old);
            foreach (DirectoryInfo folder in new DirectoryInfo(fresh).GetDirectories())
            {
                File.WriteAllText(MarkOf(folder.Name), Publisher);
                if (Directory.Exists(PathOf(folder.Name)))
                {
                    Directory.Move(PathOf(folder.Name), Path.Combine(old, folder.Name));
                }

                folder.MoveTo(PathOf(folder.Name));
            }

            foreach (FileInfo file in new DirectoryInfo(fresh).GetFiles())
            {
                file.MoveTo(PathOf(file.Name), overwrite: true);
            }
        }
        finally
        {
            foreach (string leftover in (string[])[fresh, old])
            {
                Delete(leftover);
            }
        }
    }

    public Task Publish(Action<string> make) =>
        PublishAsync(folder =>
        {
            make(folder);
            return Task.CompletedTask;
        });

    /// <summary>Deletes a folder that is out of date, if this publisher made it.</summary>
    public void Withdraw(string name)
    {
        if (File.Exists(MarkOf(name)) && File.ReadAllText(MarkOf(name)) == Publisher)
        {
            Delete(PathOf(name));
            File.Delete(MarkOf(name));
        }
    }

    public void Dispose() => _lock.Dispose();

    private static string MarkIn(string root, string name) => Path.Combine(root, WorkName, $"{name}.published");

    /// <summary>A copy of a run may lack the marks, so its manifest counts too.</summary>
    private static bool IsForeign(string root, string name) =>
        Directory.Exists(Path.Combine(root, name))
        && Directory.EnumerateFileSystemEntries(Path.Combine(root, name)).Any()
        && !File.Exists(MarkIn(root, name))
        && Manifest.Read(root)?.Lists(name) != true;

    private string MarkOf(string name) => MarkIn(Root, name);
}
