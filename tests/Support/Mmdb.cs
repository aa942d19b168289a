using System.Buffers.Binary;
using System.Net;
using System.Text;

namespace MbiSbm.Tests;

/// <summary>
/// Writes a small MaxMind DB file: a binary tree of 24-bit records over IPv6, the data, and the metadata.
/// </summary>
internal static class Mmdb
{
    public static Dictionary<string, object> Nested(string country, double north, double east) =>
        new()
        {
            ["country"] = new Dictionary<string, object> { ["iso_code"] = country },
            ["location"] = new Dictionary<string, object> { ["latitude"] = north, ["longitude"] = east },
        };

    public static byte[] Of(params IEnumerable<(string Network, Dictionary<string, object> Record)> entries)
    {
        // A child is a node's number, 0 for none, or the complement of a record's offset.
        List<int[]> nodes =
        [
            [0, 0],
        ];
        List<byte> data = [];
        foreach (var (text, record) in entries)
        {
            var network = IPNetwork.Parse(text);
            var address = network.BaseAddress.GetAddressBytes();
            byte[] bytes = [.. new byte[16 - address.Length], .. address];
            var length = network.PrefixLength + (8 * (16 - address.Length));
            for (int bit = 0, node = 0; bit < length; bit++)
            {
                ref var child = ref nodes[node][(bytes[bit / 8] >> (7 - (bit % 8))) & 1];
                node = child =
                    bit == length - 1 ? ~data.Count
                    : child > 0 ? child
                    : nodes.Count;
                nodes.AddRange(
                    node == nodes.Count
                        ?
                        [
                            [0, 0],
                        ]
                        : []
                );
            }

            data.AddRange(Encode(record));
        }

        var tree = nodes
            .SelectMany(node => node)
            .Select(child =>
                child > 0 ? child
                : child == 0 ? nodes.Count
                : nodes.Count + 16 + ~child
            );
        return
        [
            .. tree.SelectMany(value => (byte[])[(byte)(value >> 16), (byte)(value >> 8), (byte)value]),
            .. new byte[16],
            .. data,
            0xAB,
            0xCD,
            0xEF,
            .. "MaxMind.com"u8,
            .. Encode(
                new Dictionary<string, object>
                {
                    ["binary_format_major_version"] = (ushort)2,
                    ["binary_format_minor_version"] = (ushort)0,
                    ["build_epoch"] = 1UL,
                    ["database_type"] = "Synthetic",
                    ["description"] = new Dictionary<string, object>(),
                    ["ip_version"] = (ushort)6,
                    ["languages"] = Array.Empty<string>(),
                    ["node_count"] = (uint)nodes.Count,
                    ["record_size"] = (ushort)24,
                }
            ),
        ];
    }

    private static byte[] Encode(object value) =>
        value switch
        {
            string text => [(byte)(0x40 | text.Length), .. Encoding.ASCII.GetBytes(text)],
            double number => [0x68, .. BigEndian(BitConverter.DoubleToUInt64Bits(number))],
            float number => [0x04, 0x08, .. BigEndian(BitConverter.SingleToUInt32Bits(number))[4..]],
            ushort number => [0xA2, .. BigEndian(number)[6..]],
            uint number => [0xC4, .. BigEndian(number)[4..]],
            ulong number => [0x08, 0x02, .. BigEndian(number)],
            Dictionary<string, object> map =>
            [
                (byte)(0xE0 | map.Count),
                .. map.SelectMany(pair => Encode(pair.Key).Concat(Encode(pair.Value))),
            ],
            _ => [0x00, 0x04],
        };

    private static byte[] BigEndian(ulong value)
    {
        var bytes = new byte[8];
        BinaryPrimitives.WriteUInt64BigEndian(bytes, value);
        return bytes;
    }
}
