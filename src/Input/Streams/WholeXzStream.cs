using SharpCompress.Compressors.Xz;

namespace MbiSbm.Input;

/// <summary>Every stream of an xz file. The library stops after the first.</summary>
internal sealed class WholeXzStream(FileStream file, string path) : ForwardStream
{
    private XZStream? _stream;

    public override int Read(Span<byte> buffer)
    {
        while (_stream is not null || Begin())
        {
            if (_stream!.Read(buffer) is > 0 and int read)
            {
                return read;
            }

            _stream = null;
        }

        return 0;
    }

    private bool Begin()
    {
        int first;
        do
        {
            // Zeros may pad the streams.
            first = file.ReadByte();
        } while (first == 0);

        if (first < 0)
        {
            return false;
        }

        long start = --file.Position;
        Span<byte> head = stackalloc byte[48];
        head = head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        file.Position = start;

        // The first block's header names the filter LZMA2, and then its window.
        int filter = head[Math.Min(14, head.Length)..].IndexOf([(byte)0x21, (byte)1]);
        if (
            filter >= 0
            && head[(filter + 16)..] is [byte size, ..]
            && 2L << Math.Min(50, (size / 2) + 11) > Limits.XzWindowBytes
        )
        {
            throw new InvalidDataException($"{path}: its window is past the limit of {Limits.XzWindowBytes >> 20} MB.");
        }

        _stream = new(file);
        return true;
    }
}
