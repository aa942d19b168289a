using System.Formats.Tar;
using System.Text.RegularExpressions;
using SharpCompress.Archives;
using SharpCompress.Archives.SevenZip;
using SharpCompress.Archives.Zip;

namespace MbiSbm.Input;

/// <summary>The files of an archive, unpacked into a folder that goes when this is disposed.</summary>
public sealed partial class Archive : IDisposable
{
    private readonly string _path;
    private readonly string _folder;
    private readonly List<(string Name, string Path)> _members = [];
    private readonly long _size;
    private long _unpacked;

    /// <param name="path">The archive.</param>
    /// <param name="scratch">Where to unpack it; by default among the system's temporary files.</param>
    public Archive(string path, string? scratch = null)
    {
        _path = path;
        _size = new FileInfo(path).Length;
        _folder = scratch is null
            ? Directory.CreateTempSubdirectory("mbisbm-").FullName
            : Directory.CreateDirectory(Path.Combine(scratch, $"unpacked-{Path.GetRandomFileName()}")).FullName;
        try
        {
            Unpack();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The unpacked files, in the order of their names.</summary>
    public IEnumerable<string> Files =>
        _members.OrderBy(member => member.Name, StringComparer.Ordinal).Select(member => member.Path);

    /// <summary>A message in which unpacked files are named as parts of the archive.</summary>
    public string Reworded(string message) =>
        Regex.Replace(message, $@"{Regex.Escape(_folder)}[/\\][0-9]+[/\\]", _ => $"{_path}: ");

    public InvalidDataException Reworded(InvalidDataException error) =>
        ((InputFault.Of(error) ?? new(_path, null)) with { File = _path }).Error(Reworded(error.Message));

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    /// <summary>Null for a file that has one content, which <see cref="InputFile"/> gives.</summary>
    internal static FileFormat? FormatOf(string path)
    {
        using InputFile content = new(path, mayHoldSeveral: true);
        Span<byte> head = stackalloc byte[262];
        head.Clear();
        return content.Members.Any(member => member.Key is "xl/workbook.xml" or "xl/workbook.bin")
                ? FileFormat.Spreadsheet
            : content.Members.Count > 1 ? FileFormat.Archive
            : content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) < head.Length ? null
            : head[257..].SequenceEqual("ustar"u8) ? FileFormat.Archive
            : head is [0xD0, 0xCF, 0x11, 0xE0, ..] ? FileFormat.Spreadsheet
            : null;
    }

    /// <summary>The zip or 7z archive that a file is, or null.</summary>
    internal static IArchive? Open(FileStream file, ReadOnlySpan<byte> magic) =>
        magic switch
        {
            [(byte)'7', (byte)'z', 0xBC, 0xAF, 0x27, 0x1C] => SevenZipArchive.OpenArchive(file),
            [(byte)'P', (byte)'K', 3, 4, ..] => ZipArchive.OpenArchive(file),
            _ => null,
        };

    /// <summary>Whether a file is data, and not a licence or what a desktop or Spark leaves behind.</summary>
    public static bool IsData(string? name) => !Paperwork().IsMatch(name ?? "");

    internal static InvalidDataException TooMany(string path) =>
        new($"{path}: the archive is past the limit of {Limits.Members} files. Unpack it.");

    [GeneratedRegex(
        """
            (^|/)(__MACOSX/ | \.[^/.][^/]*$ | ~\$[^/]*$ | (Thumbs\.db|desktop\.ini)$
            | _(SUCCESS|(common_)?metadata|(started|committed)_[0-9]+)$
            | (README|LICEN[CS]E|COPYRIGHT)([._-][^/]*)?(?<!\.(csv|tsv|json))$)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Paperwork();

    private void Unpack()
    {
        using InputFile content = new(_path, mayHoldSeveral: true);
        if (content.Members.Count > 1)
        {
            foreach (IArchiveEntry entry in content.Members)
            {
                content.MoveTo(entry);
                Save(entry.Key ?? "", content, entry.Size);
            }

            return;
        }

        using TarReader tar = new(content, leaveOpen: true);
        while (Next(tar) is { } entry)
        {
            if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile && IsData(entry.Name))
            {
                Save(entry.Name, entry.DataStream ?? Stream.Null, entry.Length);
            }
        }

        content.CopyTo(Stream.Null);
    }

    private TarEntry? Next(TarReader tar)
    {
        try
        {
            return tar.GetNextEntry();
        }
        catch (Exception error) when (!Limits.IsShortOfMemory(_path, error))
        {
            throw InputFile.Corrupt(_path, error);
        }
    }

    /// <summary>
    /// Each file has a folder of its own and only the last part of its name, so none can land outside.
    /// </summary>
    private void Save(string name, Stream content, long size)
    {
        Limits.CheckExpansion(_path, _size, _unpacked += size);

        string last = string.Concat(name.Split('/', '\\')[^1].Where(c => !char.IsControl(c)));
        string folder = Path.Combine(
            _folder,
            $"{(_members.Count < Limits.Members ? _members.Count : throw TooMany(_path))}"
        );
        string target = Path.Combine(Directory.CreateDirectory(folder).FullName, last.Trim('.') is "" ? "file" : last);
        using FileStream file = File.Create(target);
        content.CopyTo(file);
        _members.Add(file.Length == size ? (name, target) : throw InputFile.Corrupt(_path, null));
    }
}
