using System.IO.Compression;
using SharpCompress.Compressors.BZip2;

namespace MbiSbm.Tests;

/// <summary>Compressed files of several members or streams, as parallel compressors write them.</summary>
internal static class Packed
{
    public static byte[] Gzip(byte[] bytes, int parts = 1) =>
        Of(bytes, parts, target => new GZipStream(target, CompressionLevel.Fastest));

    public static byte[] Bzip2(byte[] bytes, int parts = 1) =>
        Of(bytes, parts, target =>
            BZip2Stream.Create(target, SharpCompress.Compressors.CompressionMode.Compress, false)
        );

    private static byte[] Of(byte[] bytes, int parts, Func<Stream, Stream> compressor) =>
        [
            .. bytes
                .Chunk((bytes.Length + parts - 1) / parts)
                .SelectMany(part =>
                {
                    MemoryStream target = new();
                    using (var stream = compressor(target))
                    {
                        stream.Write(part);
                    }

                    return target.ToArray();
                }),
        ];
}
