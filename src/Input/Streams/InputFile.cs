using SharpCompress.Archives;
using SharpCompress.Archives.SevenZip;

namespace MbiSbm.Input;

/// <summary>
/// The content of a plain, gzip, bzip2 or 7z file, told apart by its first bytes. A cut or corrupt archive is an
/// <see cref="InvalidDataException"/> that names the file, and never an early end.
/// </summary>
public sealed class InputFile : ForwardStream
{
    private readonly string _path;
    private readonly FileStream _file;
    private readonly Stream _content;
    private IArchive? _archive;
    private long _delivered;

    public InputFile(string path)
    {
        _path = path;
        _file = File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16)
            : throw new InvalidDataException($"{path}: no such file.");
        try
        {
            _content = OpenContent();
        }
        catch (Exception error)
        {
            _file.Dispose();
            throw error is InvalidDataException && error.Message.StartsWith(path, StringComparison.Ordinal)
                ? error
                : Corrupt(error);
        }
    }

    /// <summary>The share of the file that has been read, for progress bars.</summary>
    public double Progress => (double)_file.Position / Math.Max(1, _file.Length);

    public override int Read(Span<byte> buffer)
    {
        if (_content == _file || buffer.IsEmpty)
        {
            return _file.Read(buffer);
        }

        int read;
        try
        {
            read = _content.Read(buffer);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The decoders signal damage with many exception types, down to IndexOutOfRangeException.
            throw Corrupt(error);
        }

        _delivered += read;
        return read > 0 || (_content as CheckedEntry)?.Matches(_delivered) != false ? read : throw Corrupt(null);
    }

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        _archive?.Dispose();
        _file.Dispose();
        base.Dispose(disposing);
    }

    private Stream OpenContent()
    {
        if (!_file.CanSeek)
        {
            throw new InvalidDataException($"{_path}: a pipe cannot be read twice. Save its content to a file.");
        }

        Span<byte> magic = stackalloc byte[6];
        _file.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        _file.Position = 0;
        return magic switch
        {
            [0x1F, 0x8B, ..] => new WholeGzipStream(_file),
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => new Bzip2Stream(_file),
            [(byte)'7', (byte)'z', 0xBC, 0xAF, 0x27, 0x1C] => OpenSevenZip(),
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new InvalidDataException(
                $"{_path}: this is a zip archive or a spreadsheet. Unpack it, or save it as CSV."
            ),
            _ => _file,
        };
    }

    private CheckedEntry OpenSevenZip()
    {
        _archive = SevenZipArchive.OpenArchive(_file);
        IArchiveEntry[] files = [.. _archive.Entries.Where(entry => !entry.IsDirectory)];
        return files.Length == 1
            ? new CheckedEntry(files[0])
            : throw new InvalidDataException($"{_path}: the archive holds {files.Length} files, not one. Unpack it.");
    }

    private InvalidDataException Corrupt(Exception? cause) =>
        new($"{_path}: the compressed data is cut short or corrupt. Download or write the file again.", cause);

    /// <summary>A 7z entry with its checksum, which the library's stream does not check.</summary>
    private sealed class CheckedEntry(IArchiveEntry entry) : ForwardStream
    {
        private readonly Stream _stream = entry.OpenEntryStream();
        private readonly System.IO.Hashing.Crc32 _checksum = new();

        public bool Matches(long length) =>
            length == entry.Size && (entry.Crc == 0 || (uint)entry.Crc == _checksum.GetCurrentHashAsUInt32());

        public override int Read(Span<byte> buffer)
        {
            int read = _stream.Read(buffer);
            _checksum.Append(buffer[..read]);
            return read;
        }
    }
}
