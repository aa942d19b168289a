using System.Buffers;
using System.Globalization;
using System.Net;

namespace MbiSbm.Ingest;

/// <summary>
/// Strict reading of IP addresses. <see cref="IPAddress.TryParse(string, out IPAddress)"/> takes "7".
/// </summary>
internal static class Addresses
{
    private static readonly SearchValues<char> Symbols = SearchValues.Create("0123456789abcdefABCDEF:.");
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");

    /// <summary>IANA's special-purpose ranges.</summary>
    private static readonly IPNetwork[] Reserved = Array.ConvertAll(
        [
            "0.0.0.0/8",
            "10.0.0.0/8",
            "100.64.0.0/10",
            "127.0.0.0/8",
            "169.254.0.0/16",
            "172.16.0.0/12",
            "192.0.0.0/24",
            "192.0.2.0/24",
            "192.88.99.0/24",
            "192.168.0.0/16",
            "198.18.0.0/15",
            "198.51.100.0/24",
            "203.0.113.0/24",
            "224.0.0.0/3",
            "2001::/23",
            "2001:db8::/32",
            "3fff::/20",
        ],
        (string range) => IPNetwork.Parse(range)
    );

    /// <summary>The one spelling of an address, or null if the text is none.</summary>
    public static string? Canonical(string text) => Parse(text)?.ToString();

    public static IPAddress? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim() is ['[', .., ']'] ? text.Trim()[1..^1] : text.Trim();
        if (text.ContainsAnyExcept(Symbols))
        {
            return null;
        }

        return !text.Contains(':') ? Dotted(text)
            : !IPAddress.TryParse(text, out IPAddress? address) ? null
            : address.IsIPv4MappedToIPv6 ? address.MapToIPv4()
            : address;
    }

    public static bool IsPublic(IPAddress address) =>
        (address.AddressFamily == System.Net.Sockets.AddressFamily.InterNetwork || GlobalUnicast.Contains(address))
        && !Reserved.Any(range => range.Contains(address));

    /// <summary>Four decimal parts. A leading zero is padding, as MediaWiki has it, and never octal.</summary>
    private static IPAddress? Dotted(ReadOnlySpan<char> text)
    {
        Span<byte> parts = stackalloc byte[4];
        int count = 0;
        foreach (Range part in text.Split('.'))
        {
            if (
                count == 4
                || text[part].Length > 3
                || !byte.TryParse(text[part], NumberStyles.None, CultureInfo.InvariantCulture, out parts[count++])
            )
            {
                return null;
            }
        }

        return count == 4 ? new(parts) : null;
    }
}
