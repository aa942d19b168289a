namespace MbiSbm.Input;

/// <summary>
/// Makes the files and folders that can name people, for their owner alone. On Windows they take the permissions of
/// the folder that they are in.
/// </summary>
public static class OwnFiles
{
    private const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <param name="path">The file, which is emptied if it is there.</param>
    /// <param name="like">A file that it will replace, whose permissions it keeps.</param>
    public static FileStream Create(string path, string? like = null)
    {
        if (OperatingSystem.IsWindows())
        {
            return File.Create(path);
        }

        FileStreamOptions own = new() { Mode = FileMode.Create, Access = FileAccess.Write, UnixCreateMode = Owner };
        FileStream file = new(path, own);
        if (File.Exists(like))
        {
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(like));
        }

        return file;
    }

    /// <summary>One that is there keeps its permissions. Those above it get the usual ones.</summary>
    public static DirectoryInfo CreateFolder(string path) =>
        OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(path)
            : Directory.CreateDirectory(path, Owner | UnixFileMode.UserExecute);
}
