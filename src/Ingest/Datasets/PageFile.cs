using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace MbiSbm.Ingest;

/// <summary>A dataset's pages in order, each as a fixed head and its title in UTF-8.</summary>
internal sealed class PageFile(string folder, Scope scope)
{
    public const string Name = "pages";

    private static readonly int HeadBytes = Marshal.SizeOf<Head>();

    private string Path => System.IO.Path.Combine(folder, Name);

    public static void Encode(DatasetPage page, int source, ArrayBufferWriter<byte> record)
    {
        Head head = new(
            page.Id ?? long.MinValue,
            page.Place?.Latitude ?? double.NaN,
            page.Place?.Longitude ?? double.NaN,
            page.Row,
            page.Namespace ?? -1,
            source,
            page.IsPersonal ? 1 : 0,
            Encoding.UTF8.GetByteCount(page.Title)
        );
        record.ResetWrittenCount();
        record.Write(MemoryMarshal.AsBytes<Head>([head]));
        Encoding.UTF8.GetBytes(page.Title, record);
    }

    public FileStream Create() => new(Path, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 18);

    public IEnumerable<DatasetPage> Read(Func<int, bool> wanted)
    {
        using FileStream file = new(Path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 18);
        byte[] buffer = new byte[4096];
        for (int number = 0; file.ReadAtLeast(buffer.AsSpan(0, HeadBytes), HeadBytes, false) > 0; number++)
        {
            Head head = MemoryMarshal.Read<Head>(buffer);
            buffer = head.TitleBytes <= buffer.Length ? buffer : new byte[head.TitleBytes];
            file.ReadExactly(buffer, 0, head.TitleBytes);
            if (wanted(number))
            {
                yield return new(
                    scope.Sources[head.Source],
                    head.Id == long.MinValue ? null : head.Id,
                    Encoding.UTF8.GetString(buffer, 0, head.TitleBytes),
                    Place.Of(head.Latitude, head.Longitude),
                    head.IsPersonal != 0
                )
                {
                    Number = number,
                    Row = head.Row,
                    Namespace = head.Namespace < 0 ? null : head.Namespace,
                };
            }
        }
    }

    private readonly record struct Head(
        long Id,
        double Latitude,
        double Longitude,
        int Row,
        int Namespace,
        int Source,
        int IsPersonal,
        int TitleBytes
    );
}
