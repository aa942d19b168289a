using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>The one spelling of a node's id.</summary>
internal static partial class NodeIds
{
    /// <summary>In Unicode's form C, with plain spaces. R's and NumPy's 1e+05 is 100000.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static string Of(Table table, int column)
    {
        string id = CsvFile.Unguard(table.Required(column));
        if (id is [>= '0' and <= '9', .., '+', _, _] && Scientific().IsMatch(id))
        {
            return Table.InFull(id)
                ?? throw table.Error(
                    $"the id {Table.Quote(table[column])} is a number that a spreadsheet or a script has shortened, so "
                        + "its digits may be lost. Save the column again from the original, as text."
                );
        }

        return Plain(id);
    }

    public static string Plain(string id)
    {
        string Spaced(Match odd) => odd.Index == 0 || odd.Index + odd.Length == id.Length ? "" : " ";
        return Ascii.IsValid(id) ? id
            : Spelling.Composed(OddSpaces().Replace(id, Spaced)) is { Length: > 0 } plain ? plain
            : id;
    }

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?[eE]\+[0-9]{2}$")]
    private static partial Regex Scientific();

    [GeneratedRegex(@" *[\u00A0\u2007\u202F][ \u00A0\u2007\u202F]*")]
    private static partial Regex OddSpaces();
}
