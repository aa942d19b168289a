namespace MbiSbm.Ingest;

/// <summary>Lets the runs of one machine take turns with a file. The system ends a turn with its process.</summary>
internal static class FileLock
{
    /// <summary>The number that Linux, macOS and Windows give to a file that another holds.</summary>
    private static readonly int[] Held = [11, 35, unchecked((int)0x80070020)];

    public static async Task<FileStream> TakeAsync(string path, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        while (true)
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException error) when (Held.Contains(error.HResult))
            {
                await Task.Delay(TimeSpan.FromMilliseconds(10), cancellation);
            }
        }
    }
}
