using System.Runtime.CompilerServices;
using System.Text;

namespace MbiSbm.Input;

/// <summary>
/// Texts end to end in UTF-8. Millions of short strings would take three times the room, and the collector would have
/// to visit each.
/// </summary>
public sealed class TextList
{
    private const int ChunkBytes = 1 << 20;

    private readonly List<byte[]> _chunks = [new byte[256]];

    /// <summary>Where each text ends. It starts where the one before ends, or else with its chunk.</summary>
    private readonly List<(int Chunk, int End)> _ends = [];

    public int Count => _ends.Count;

    public string this[int index] => Encoding.UTF8.GetString(Utf8(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Utf8(int index)
    {
        (int chunk, int end) = _ends[index];
        return _chunks[chunk].AsSpan((index > 0 && _ends[index - 1].Chunk == chunk ? _ends[index - 1].End : 0)..end);
    }

    public void Add(ReadOnlySpan<char> text) => Encoding.UTF8.GetBytes(text, Room(Encoding.UTF8.GetByteCount(text)));

    public void Add(ReadOnlySpan<byte> utf8) => utf8.CopyTo(Room(utf8.Length));

    private Span<byte> Room(int length)
    {
        int start = Count == 0 ? 0 : _ends[^1].End;
        if (start + length > _chunks[^1].Length)
        {
            _chunks.Add(new byte[Math.Max(length, Math.Min(ChunkBytes, 4 * _chunks[^1].Length))]);
            start = 0;
        }

        _ends.Add((_chunks.Count - 1, start + length));
        return _chunks[^1].AsSpan(start, length);
    }
}
