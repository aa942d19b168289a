using System.Net;
using System.Text.RegularExpressions;

namespace MbiSbm.Ingest;

/// <summary>
/// Some accounts, addresses and ranges. Each has a key, and the set is only asked whether it has a key, so it can hold
/// them as hashes. An address is a range of one.
/// </summary>
/// <param name="lengths">The prefix lengths of the ranges; null if the set is empty.</param>
/// <param name="has">Whether a key is in the set.</param>
public sealed partial class EditorSet(IReadOnlyList<int>? lengths, Func<string, bool> has)
{
    /// <summary>The most words and marks of an account's name that is looked for in a title.</summary>
    private const int MostWords = 16;

    /// <summary>Whether a text is an account, an address or a range.</summary>
    public static bool IsValid(string text) => Parse(text) is not null;

    /// <summary>The key of a valid text, and a range's prefix length.</summary>
    internal static (string Key, int? Length) KeyOf(string text) =>
        Parse(text) ?? throw new ArgumentException("This names no editor.", nameof(text));

    /// <summary>The keys that an editor falls under, given the prefix lengths in use.</summary>
    internal static IEnumerable<string> KeysOver(string name, IEnumerable<int> lengths) =>
        Addresses.Parse(name) is { } address
            ? lengths
                .Where(length => length <= 8 * address.GetAddressBytes().Length)
                .Select(length => RangeKey(address, length))
        : name.Length == 0 ? []
        : [AccountKey(name[(name.IndexOf('>') + 1)..] is { Length: > 0 } own ? own : name), AccountKey(name)];

    public bool Contain(string name) => lengths is not null && KeysOver(name, lengths).Any(has);

    /// <summary>
    /// Whether a title names one of them. An article or its talk page that has an account's name is not about it, so
    /// there only an address counts. A user's page must be that account's own, and in a category, file, portal or
    /// draft the name must come last: "User:Ann Lee" and "Category:Ann Arbor" do not name Ann.
    /// </summary>
    public bool AreNamedIn(string title, int? space)
    {
        if (lengths is null)
        {
            return false;
        }

        if (AddressLike().Matches(title).Any(found => Addresses.Parse(found.Value) is not null && Contain(found.Value)))
        {
            return true;
        }

        space ??= NamespaceNames.Of(null).Prefix(title);
        string[] segments = space is 0 or 1 || !title.Contains(':') ? [] : title.Split(':', 2)[1].Split('/', ':');
        bool isOfContent = space is 6 or 7 or 14 or 15 or 100 or 101 or 118 or 119;
        return segments
            .SelectMany((segment, at) => at == 0 && space is 2 or 3 ? [segment] : Phrases(segment, isOfContent))
            .Any(Contain);
    }

    /// <summary>The runs of whole words that could be a name, which never starts in lower case.</summary>
    private static IEnumerable<string> Phrases(string text, bool onlyLast)
    {
        bool IsInWord(int at) => at >= 0 && at < text.Length && char.IsLetterOrDigit(text[at]);
        IEnumerable<int> Ends(int start) =>
            Enumerable
                .Range(start + 1, text.Length - start)
                .Where(end => !IsInWord(end) && text[end - 1] != ' ')
                .Take(MostWords)
                .Where(end => !onlyLast || end == text.Length || text[end] is '.' or ')');
        return Enumerable
            .Range(0, text.Length)
            .Where(start => !IsInWord(start - 1) && text[start] != ' ' && !char.IsLower(text[start]))
            .SelectMany(start => Ends(start).Select(end => text[start..end]));
    }

    private static (string Key, int? Length)? Parse(string text)
    {
        text = text.Trim();
        string[] parts = (text.StartsWith("User:", StringComparison.OrdinalIgnoreCase) ? text[5..] : text).Split('/');
        if (Addresses.Parse(parts[0]) is not { } address)
        {
            // MediaWiki allows no slash in a name.
            string name = Titles.Spaced(parts[0]);
            return name.Length > 0 && parts.Length == 1 && !BrokenAddress().IsMatch(name)
                ? (AccountKey(name), null)
                : null;
        }

        int bits = 8 * address.GetAddressBytes().Length;
        int length =
            parts.Length == 1 ? bits
            : parts is [_, string given] && byte.TryParse(given, out byte prefix) ? prefix
            : -1;
        return length >= 0 && length <= bits ? (RangeKey(address, length), length) : null;
    }

    private static string AccountKey(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    private static string RangeKey(IPAddress address, int length)
    {
        byte[] bytes = address.GetAddressBytes();
        for (int bit = length; bit < 8 * bytes.Length; bit++)
        {
            bytes[bit / 8] &= (byte)~(0x80 >> (bit % 8));
        }

        return $"{new IPAddress(bytes)}/{length}";
    }

    [GeneratedRegex(@"[0-9]{1,3}(\.[0-9]{1,3}){3}|(?<![0-9A-Za-z])[0-9A-Fa-f]{4}(:[0-9A-Fa-f]{0,4}){2,7}")]
    private static partial Regex AddressLike();

    [GeneratedRegex(@"^[0-9]{1,3}(\.([0-9]+|\*)){2,}(\s*-.*)?$")]
    private static partial Regex BrokenAddress();
}
