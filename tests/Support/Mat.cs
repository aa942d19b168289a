using System.IO.Compression;
using System.Text;

namespace MbiSbm.Tests;

/// <summary>Writes small MATLAB v5 files.</summary>
internal static class Mat
{
    /// <summary>Two pages and three users, with users' covariates and labels, and a variable of text to skip.</summary>
    public static byte[] Sample(bool compressed) =>
        File(
            compressed,
            Array("note", 4, [1, 2], Element(17, Encoding.Unicode.GetBytes("hi"))),
            Array("A", 5, [2, 3], Whole(0, 0, 1, 1), Whole(0, 1, 3, 4), Doubles(1, 1, 2, 1)),
            Array("X", 1, [1, 2], Dense("", 0, 0), Dense("", 3, 2, 10, 20, 30, 100, 110, 120)),
            Dense("l2", 3, 1, 1, 1, 2)
        );

    public static byte[] File(bool compressed, params byte[][] variables) =>
        [
            .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)),
            0,
            1,
            (byte)'I',
            (byte)'M',
            .. variables.SelectMany(variable => compressed ? Compress(variable) : variable),
        ];

    public static byte[] Dense(string name, int rows, int columns, params double[] values) =>
        Array(name, 6, [rows, columns], Doubles(values));

    public static byte[] Array(string name, int kind, int[] size, params byte[][] parts) =>
        Element(
            14,
            [
                .. Element(6, [(byte)kind, 0, 0, 0, 4, 0, 0, 0]),
                .. Whole(size),
                .. Element(1, Encoding.ASCII.GetBytes(name)),
                .. parts.SelectMany(part => part),
            ]
        );

    public static byte[] Whole(params int[] values) => Element(5, [.. values.SelectMany(BitConverter.GetBytes)]);

    public static byte[] Doubles(params double[] values) => Element(9, [.. values.SelectMany(BitConverter.GetBytes)]);

    private static byte[] Element(int type, byte[] body) =>
        [
            .. BitConverter.GetBytes(type),
            .. BitConverter.GetBytes(body.Length),
            .. body,
            .. new byte[type == 15 ? 0 : -body.Length & 7],
        ];

    private static byte[] Compress(byte[] variable)
    {
        MemoryStream target = new();
        using (ZLibStream zlib = new(target, CompressionLevel.Fastest))
        {
            zlib.Write(variable);
        }

        return Element(15, target.ToArray());
    }
}
