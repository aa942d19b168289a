using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace MbiSbm.Input;

/// <summary>Tells the ways of writing one name from names that only look alike.</summary>
public static partial class Spelling
{
    /// <summary>Without ICU, .NET leaves text as it is and does not say so.</summary>
    private static readonly bool CanCompose = "e\u0301".Normalize().Length == 1;

    /// <summary>Unicode's form C. Where that cannot be had, text that may need it is refused.</summary>
    public static string Composed(string text)
    {
        if (!CanCompose && Composable().IsMatch(text))
        {
            throw new InvalidDataException(
                "Some names have accents or marks that can be written in two ways, and without ICU they cannot be "
                    + "compared. Install libicu and unset DOTNET_SYSTEM_GLOBALIZATION_INVARIANT, or use a release."
            );
        }

        // Normalisation throws on text that is not Unicode, so that is replaced first.
        return Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\uFFFE', '\uFFFD').Normalize();
    }

    /// <summary>A warning of names that may be one, typed twice. They stay apart, as AIDS and Aids must.</summary>
    /// <param name="what">What they name, in the plural. No example is given of users.</param>
    /// <param name="names">Each once. They are read twice, and not held.</param>
    public static string? LookAlikes(string what, IEnumerable<string> names)
    {
        HashSet<ulong> seen = [];
        string[] seconds = [.. names.Where(name => !seen.Add(Folded(name)))];
        if (seconds is not [string second, ..])
        {
            return null;
        }

        string first = names.First(name => Folded(name) == Folded(second));
        return $"{seconds.Length} of the {what} {(seconds.Length == 1 ? "differs" : "differ")} from another only in "
            + "case, width or a final point"
            + (what == "users" ? "" : $", such as {Table.Quote(first)} and {Table.Quote(second)}")
            + ". They were kept apart.";
    }

    private static ulong Folded(string name)
    {
        int length = name.Length - (name is [.., >= '0' and <= '9', '.', '0'] ? 2 : name is [.., '.'] ? 1 : 0);
        Span<char> folded = length <= 256 ? stackalloc char[length] : new char[length];
        for (int at = 0; at < length; at++)
        {
            char letter = name[at];
            folded[at] = char.ToLowerInvariant(letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter);
        }

        return XxHash3.HashToUInt64(MemoryMarshal.AsBytes(folded));
    }

    /// <summary>Marks, Korean letters that make syllables, and the blocks of letters that stand for others.</summary>
    [GeneratedRegex(
        @"[\p{M}\u0374\u037E\u0387\u0958-\u0B5D\u0F43-\u0F69\u1100-\u11FF\u1F71-\u1FFD\u2126-\u212B\uF900-\uFB4E]"
    )]
    private static partial Regex Composable();
}
