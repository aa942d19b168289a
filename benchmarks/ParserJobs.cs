using System.IO.Compression;
using System.Xml;
using MbiSbm.Ingest;

namespace MbiSbm.Benchmarks;

/// <summary>Our own parsers beside the libraries. Each is kept only while it is worth its code.</summary>
internal static class ParserJobs
{
    /// <summary>Each gives the megabytes that it decoded.</summary>
    public static void Bzip2()
    {
        string path = Path.Combine(Race.Folder, DumpJobs.History(200_000));
        Func<Lap> Decoding(Func<Stream, Stream> decoder) =>
            () =>
                Race.Here(() =>
                {
                    using Stream content = decoder(new BufferedStream(File.OpenRead(path), 1 << 16));
                    (byte[] buffer, long bytes) = (new byte[1 << 16], 0);
                    for (int read; (read = content.Read(buffer, 0, buffer.Length)) > 0;)
                    {
                        bytes += read;
                    }

                    return bytes / 1e6;
                });

        Lap[] laps = Race.Of(
            ("ours", Decoding(file => new Input.Bzip2Stream(file))),
            (
                "SharpCompress",
                Decoding(file =>
                    SharpCompress.Compressors.BZip2.BZip2Stream.Create(
                        file,
                        SharpCompress.Compressors.CompressionMode.Decompress,
                        true
                    )
                )
            ),
            ("SharpZipLib", Decoding(file => new ICSharpCode.SharpZipLib.BZip2.BZip2InputStream(file)))
        );
        Race.Ratio("SharpCompress / ours", laps[1], laps[0], "at least 1.5");
        Race.Ratio("SharpZipLib / ours", laps[2], laps[0], "at least 1.5");
    }

    /// <summary>Both walk the same bytes in memory and read no text. Each gives the elements that it met.</summary>
    public static void Scanner()
    {
        using MemoryStream dump = new();
        using (
            GZipStream file = new(
                File.OpenRead(Path.Combine(Race.Folder, DumpJobs.Stub(1_000_000))),
                CompressionMode.Decompress
            )
        )
        {
            file.CopyTo(dump);
        }

        MemoryStream Content() => new(dump.GetBuffer(), 0, (int)dump.Length);
        Lap[] laps = Race.Of(
            ("ours", () => Race.Here(() => Scanned(Content()))),
            ("XmlReader", () => Race.Here(() => Parsed(Content())))
        );
        Race.Ratio("XmlReader / ours", laps[1], laps[0], "at least 1.5");
    }

    private static int Scanned(Stream content)
    {
        XmlScanner xml = new(new StreamReader(content, bufferSize: 1 << 16), "dump");
        int Count(int depth)
        {
            int elements = 1;
            while (xml.NextChild(depth))
            {
                elements += Count(depth + 1);
            }

            return elements;
        }

        xml.EnterRoot();
        return Count(0);
    }

    private static int Parsed(Stream content)
    {
        using XmlReader xml = XmlReader.Create(content, new() { IgnoreWhitespace = true, CheckCharacters = false });
        int elements = 0;
        while (xml.Read())
        {
            elements += xml.NodeType == XmlNodeType.Element ? 1 : 0;
        }

        return elements;
    }
}
