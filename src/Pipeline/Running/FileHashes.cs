using MbiSbm.Ingest;
using MbiSbm.Reports;

namespace MbiSbm.Pipeline;

/// <summary>
/// Hashes files. The hash of a very large one is remembered for as long as its size and time stay the same.
/// </summary>
internal sealed class FileHashes(string memoryPath)
{
    private const long Large = 256 << 20;

    private readonly Dictionary<string, Entry> _known = JsonFile.ReadIfThere<Dictionary<string, Entry>>(memoryPath)
        ?? [];

    public string Of(string path)
    {
        FileInfo file = new(path);
        if (!file.Exists || file.Length < Large)
        {
            return Hashes.OfFile(path);
        }

        Entry now = new(file.Length, file.LastWriteTimeUtc.Ticks, _known.GetValueOrDefault(path)?.Sha256 ?? "");
        return (
            _known[path] = now == _known.GetValueOrDefault(path) ? now : now with { Sha256 = Hashes.OfFile(path) }
        ).Sha256;
    }

    public void Save()
    {
        if (_known.Count > 0)
        {
            JsonFile.Write(memoryPath, _known);
        }
    }

    private sealed record Entry(long Size, long Changed, string Sha256);
}
