using System.IO.Compression;

namespace MbiSbm.Input;

/// <summary>
/// Gzip that fails on a cut file. <see cref="GZipStream"/> reports success when its input ends early or a later
/// member is damaged, so a member of our own is appended to the input: it comes out only if all before it was whole.
/// </summary>
internal sealed class WholeGzipStream(Stream compressed) : ForwardStream
{
    private readonly GZipStream _gzip = new(
        new BufferedStream(new Suffixed(compressed), 1 << 16),
        CompressionMode.Decompress
    );

    private readonly byte[] _buffer = new byte[1 << 17];
    private int _start;
    private int _end;

    private static ReadOnlySpan<byte> Marker => "\0end of all members\0"u8;

    public override int Read(Span<byte> buffer)
    {
        // The last bytes are held back until it is known whether they are the marker.
        while (_end - _start <= Marker.Length)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            _end -= _start;
            _start = 0;
            int read = _gzip.Read(_buffer.AsSpan(_end));
            if (read == 0)
            {
                return Marker.SequenceEqual(_buffer.AsSpan(0, _end)) ? 0 : throw new EndOfStreamException();
            }

            _end += read;
        }

        int count = Math.Min(buffer.Length, _end - _start - Marker.Length);
        _buffer.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        base.Dispose(disposing);
    }

    private sealed class Suffixed(Stream first) : ForwardStream
    {
        private readonly MemoryStream _last = MarkerMember();

        public override int Read(Span<byte> buffer) => first.Read(buffer) is > 0 and int n ? n : _last.Read(buffer);

        private static MemoryStream MarkerMember()
        {
            MemoryStream member = new();
            using (GZipStream gzip = new(member, CompressionLevel.Fastest, leaveOpen: true))
            {
                gzip.Write(Marker);
            }

            member.Position = 0;
            return member;
        }
    }
}
