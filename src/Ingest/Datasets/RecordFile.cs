using System.Runtime.InteropServices;

namespace MbiSbm.Ingest;

/// <summary>A work file of values as they lie in memory.</summary>
internal sealed class RecordFile<T>(string path)
    where T : unmanaged
{
    private const int BlockLength = 1 << 14;

    public static void Append(Stream file, ReadOnlySpan<T> values) => file.Write(MemoryMarshal.AsBytes(values));

    public FileStream Create() => new(path, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 18);

    /// <summary>Each block holds until the next.</summary>
    /// <param name="writesBack">Whether what the caller changes in a block is written to the file.</param>
    public IEnumerable<ArraySegment<T>> Blocks(bool writesBack = false)
    {
        using FileStream file = new(
            path,
            FileMode.Open,
            writesBack ? FileAccess.ReadWrite : FileAccess.Read,
            FileShare.Read,
            0
        );
        T[] block = new T[BlockLength];
        for (int count; (count = Read(file, block)) > 0;)
        {
            yield return new(block, 0, count);
            if (writesBack)
            {
                file.Position -= MemoryMarshal.AsBytes(block.AsSpan(0, count)).Length;
                Append(file, block.AsSpan(0, count));
            }
        }
    }

    private static int Read(FileStream file, Span<T> block)
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(block);
        return file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / (bytes.Length / block.Length);
    }
}
