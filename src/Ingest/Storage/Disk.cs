namespace MbiSbm.Ingest;

/// <summary>Finds a lack of room before the work that would need it.</summary>
public static class Disk
{
    public static long FreeBytes(string folder) => new DriveInfo(folder).AvailableFreeSpace;

    /// <summary>Throws unless a folder's disk has room for so many bytes more.</summary>
    public static void Check(Func<string, long> freeBytes, string folder, long bytes, string purpose)
    {
        if (freeBytes(Directory.CreateDirectory(folder).FullName) is long free && free < bytes)
        {
            throw new IOException($"{purpose} needs about {Size(bytes)} of disk, and {folder} has {Size(free)} free.");
        }
    }

    public static string Size(long bytes) => bytes < 1e8 ? $"{bytes / 1e6:0.0##} MB" : $"{bytes / 1e9:0.0##} GB";
}
