using System.Buffers;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>A file's content, decompressed on another thread.</summary>
internal sealed class ReadAheadStream(FileReading file, bool hasNoLimit = false) : ForwardStream
{
    private const int BlockSize = 1 << 18;

    private readonly IEnumerator<ArraySegment<byte>> _blocks = ReadAhead.Of(Blocks(file, hasNoLimit)).GetEnumerator();
    private ArraySegment<byte> _block;

    public override int Read(Span<byte> buffer)
    {
        if (_block.Count == 0)
        {
            if (_block.Array is { } used)
            {
                ArrayPool<byte>.Shared.Return(used);
            }

            _block = _blocks.MoveNext() ? _blocks.Current : default;
        }

        int count = Math.Min(buffer.Length, _block.Count);
        if (count > 0)
        {
            _block.AsSpan(0, count).CopyTo(buffer);
            _block = _block[count..];
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _blocks.Dispose();
        base.Dispose(disposing);
    }

    private static IEnumerable<ArraySegment<byte>> Blocks(FileReading file, bool hasNoLimit)
    {
        using InputFile input = new(file.Path) { HasNoLimit = hasNoLimit };
        for (int read = BlockSize; read == BlockSize;)
        {
            byte[] block = ArrayPool<byte>.Shared.Rent(BlockSize);
            read = input.ReadAtLeast(block.AsSpan(0, BlockSize), BlockSize, throwOnEndOfStream: false);
            file.Progress(input.Progress);
            yield return new(block, 0, read);
        }
    }
}
