using SharpCompress.Archives;

namespace MbiSbm.Input;

/// <summary>
/// The content of a plain, gzip, bzip2, xz, zstd, zip or 7z file, told apart by its first bytes. A cut or corrupt
/// archive is an <see cref="InvalidDataException"/> that names the file, and never an early end.
/// </summary>
public sealed class InputFile : ForwardStream
{
    private readonly string _path;
    private readonly FileStream _file;
    private readonly long _size;
    private Stream _content;
    private IArchive? _archive;
    private long _unpacked;

    public InputFile(string path)
        : this(path, mayHoldSeveral: false) { }

    internal InputFile(string path, bool mayHoldSeveral)
    {
        _path = path;
        _file = File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16)
            : throw new InvalidDataException($"{path}: no such file.");
        try
        {
            _content = OpenContent(mayHoldSeveral);
            _size = _file.Length;
        }
        catch (Exception error)
        {
            _file.Dispose();
            throw Explained(error);
        }
    }

    /// <summary>The share of the file that has been read, for progress bars.</summary>
    public double Progress => (double)_file.Position / Math.Max(1, _file.Length);

    /// <summary>For a reader that streams, and whose files do pack a thousandfold, as histories with text do.</summary>
    public bool HasNoLimit { get; init; }

    /// <summary>The name of the compression, if there is one.</summary>
    public string? Packing { get; private set; }

    /// <summary>The files of data in a zip or 7z archive.</summary>
    internal IReadOnlyList<IArchiveEntry> Members { get; private set; } = [];

    public override int Read(Span<byte> buffer)
    {
        if (_content == _file || buffer.IsEmpty)
        {
            return _file.Read(buffer);
        }

        try
        {
            int read = _content.Read(buffer);
            Limits.CheckExpansion(_path, _size, HasNoLimit ? 0 : _unpacked += read);
            return read;
        }
        catch (Exception error) when (!Limits.IsShortOfMemory(_path, error))
        {
            // The decoders signal damage with many exception types, down to IndexOutOfRangeException.
            throw Explained(error);
        }
    }

    internal static InvalidDataException Corrupt(string path, Exception? cause) =>
        new($"{path}: the compressed data is cut short or corrupt. Download or write the file again.", cause);

    internal void MoveTo(IArchiveEntry member)
    {
        _content.Dispose();
        _content = new CheckedEntry(member);
    }

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        _archive?.Dispose();
        _file.Dispose();
        base.Dispose(disposing);
    }

    private Exception Explained(Exception error) =>
        error is InvalidDataException && error.Message.StartsWith(_path, StringComparison.Ordinal)
            ? error
            : Corrupt(_path, error);

    private Stream OpenContent(bool mayHoldSeveral)
    {
        if (!_file.CanSeek)
        {
            throw new InvalidDataException($"{_path}: a pipe cannot be read twice. Save its content to a file.");
        }

        Span<byte> magic = stackalloc byte[6];
        _file.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        _file.Position = 0;
        _archive = Archive.Open(_file, magic);
        (Packing, Stream content) = magic switch
        {
            _ when _archive is not null => (magic[0] == '7' ? "7z" : "zip", OpenMember(_archive, mayHoldSeveral)),
            [0x1F, 0x8B, ..] => ("gzip", new WholeGzipStream(_file)),
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => ("bzip2", new Bzip2Stream(_file)),
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0] => ("xz", new WholeXzStream(_file, _path)),
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [0x50, 0x2A, 0x4D, 0x18, ..] => (
                "zstd",
                new ZstdSharp.DecompressionStream(_file)
            ),
            _ => ((string?)null, (Stream)_file),
        };
        return content;
    }

    private CheckedEntry OpenMember(IArchive archive, bool mayHoldSeveral)
    {
        IArchiveEntry[] files = [.. archive.Entries.Where(entry => !entry.IsDirectory).Take(Limits.Members + 1)];
        Members =
            files.Length > Limits.Members ? throw Archive.TooMany(_path)
            : files.Length == 1 ? files
            : Array.FindAll(files, file => Archive.IsData(file.Key));
        return Members.Count == 1 || (mayHoldSeveral && Members.Count > 0)
            ? new CheckedEntry(Members[0])
            : throw new InvalidDataException($"{_path}: the archive holds {Members.Count} files, not one. Unpack it.");
    }

    /// <summary>An entry with its size and checksum, which the library's stream does not check.</summary>
    private sealed class CheckedEntry(IArchiveEntry entry) : ForwardStream
    {
        private readonly System.IO.Hashing.Crc32 _checksum = new();
        private Stream? _stream;
        private long _length;

        public override int Read(Span<byte> buffer)
        {
            int read = (_stream ??= entry.OpenEntryStream()).Read(buffer);
            _checksum.Append(buffer[..read]);
            _length += read;
            bool isSound =
                read > 0
                    ? _length <= entry.Size
                    : _length == entry.Size
                        && (entry.Crc == 0 || (uint)entry.Crc == _checksum.GetCurrentHashAsUInt32());
            return isSound ? read : throw new EndOfStreamException();
        }
    }
}
