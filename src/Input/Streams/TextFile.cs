using System.Text;
using System.Text.Unicode;

namespace MbiSbm.Input;

/// <summary>Decides how a text file is encoded, and opens it.</summary>
public static class TextFile
{
    // Western words hold an accent or two in a row; Cyrillic, Greek, Hebrew and CJK code pages give long runs.
    private const int LongestWesternRun = 3;

    public static StreamReader Open(string path, Encoding encoding) =>
        new(new InputFile(path), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>The lines of a file that is no table, each within the limit of a field.</summary>
    public static IEnumerable<string> Lines(string path, TableOptions options)
    {
        using StreamReader reader = Open(path, Detect(path, options));
        StringBuilder line = new();
        long number = 1;
        for (int next; (next = reader.Read()) >= 0 || line.Length > 0;)
        {
            if (next is < 0 or '\n' || (next == '\r' && reader.Peek() != '\n'))
            {
                yield return line.ToString();
                line.Length = 0;
                number = number + 1;
            }
            else if (line.Append((char)next).Length > Limits.FieldLength)
            {
                throw new InvalidDataException(
                    $"{path}, line {number}: it is past the limit of {Limits.FieldLength} characters."
                );
            }
        }
    }

    public static Encoding? EncodingNamed(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Encoding.GetEncodings().FirstOrDefault(known => Simple(known.Name) == Simple(name))?.GetEncoding()
        ?? (Simple(name) == "latin1" ? Encoding.Latin1 : null);

    /// <summary>The start of a file without leading space, decoded well enough to tell what kind it is.</summary>
    public static string Head(string path)
    {
        using InputFile file = new(path);
        byte[] buffer = new byte[1 << 16];
        Span<byte> head = buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        return (Marked(head) ?? Encoding.UTF8).GetString(head).TrimStart('\uFEFF').TrimStart();
    }

    /// <summary>The encoding that a file's first bytes mark, if they do.</summary>
    public static Encoding? Marked(string path)
    {
        using InputFile file = new(path);
        Span<byte> head = stackalloc byte[4];
        head = head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        return head.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8 : Marked(head);
    }

    /// <summary>
    /// A marked encoding, else the declared one, else UTF-8 if the whole file is valid, else Windows-1252 with a
    /// warning if it looks Western. Anything else is ambiguous and an error.
    /// </summary>
    public static Encoding Detect(string path, TableOptions options)
    {
        using InputFile file = new(path);
        byte[] buffer = new byte[1 << 16];
        int length = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        Encoding? known =
            Marked(buffer.AsSpan(0, length))
            ?? (
                options.Encoding is not { } name
                    ? null
                    : EncodingNamed(name) ?? throw new InvalidDataException($"{path}: unknown encoding \"{name}\".")
            );
        if (known is not null)
        {
            // A file that unpacks to too much is refused now, before its rows have filled the memory.
            (file.Packing is null ? Stream.Null : file).CopyTo(Stream.Null);
            return known;
        }

        Census census = new();
        while (length > 0)
        {
            // A character that the buffer's end cuts in two is carried over.
            int whole = length < buffer.Length ? length : length - Unfinished(buffer);
            census.Add(buffer.AsSpan(0, whole));
            buffer.AsSpan(whole..length).CopyTo(buffer);
            length -= whole;
            length += file.ReadAtLeast(buffer.AsSpan(length), buffer.Length - length, throwOnEndOfStream: false);
        }

        return census.FirstBadLine == 0 ? Encoding.UTF8 : Legacy(path, census, options);
    }

    /// <summary>The encoding that the first bytes mark: by a byte-order mark, or by the zeros of UTF-16.</summary>
    private static Encoding? Marked(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static Encoding Legacy(string path, Census census, TableOptions options)
    {
        string problem = $"{path}, line {census.FirstBadLine}: the text is not UTF-8";
        string remedy = options.Remedy("encoding = \"windows-1251\" (or the code page it has)", "save it as UTF-8");
        if (census.LongestRun > LongestWesternRun || census.WideCharacters > census.BadBytes)
        {
            throw new InvalidDataException(
                $"{problem}: it is damaged, or in an unknown code page. To go on, {remedy}."
            );
        }

        options.Warn($"{problem}, so it was read as Windows-1252. If that is wrong, {remedy}.");
        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    private static int Unfinished(ReadOnlySpan<byte> bytes)
    {
        int lead = bytes[^3..].LastIndexOfAnyInRange((byte)0xC0, (byte)0xFF);
        return lead < 0 ? 0 : 3 - lead;
    }

    private static string Simple(string name) => name.Replace("-", "", StringComparison.Ordinal).ToLowerInvariant();

    private sealed class Census
    {
        private long _line = 1;

        public long FirstBadLine { get; private set; }

        public long BadBytes { get; private set; }

        public long WideCharacters { get; private set; }

        public int LongestRun { get; private set; }

        public void Add(ReadOnlySpan<byte> bytes)
        {
            if (Utf8.IsValid(bytes))
            {
                WideCharacters += bytes.Length - Encoding.UTF8.GetCharCount(bytes);
                _line += bytes.Count((byte)'\n');
                return;
            }

            for (int run = 0; !bytes.IsEmpty;)
            {
                bool valid = Rune.DecodeFromUtf8(bytes, out Rune rune, out int used) == default;
                FirstBadLine = valid || FirstBadLine > 0 ? FirstBadLine : _line;
                BadBytes += valid ? 0 : used;
                WideCharacters += valid && !rune.IsAscii ? 1 : 0;
                _line += rune.Value == '\n' ? 1 : 0;
                run = rune.IsAscii ? 0 : run + used;
                LongestRun = Math.Max(LongestRun, run);
                bytes = bytes[used..];
            }
        }
    }
}
