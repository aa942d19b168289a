using System.Globalization;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Tells whether the first row of a network's table is a header, a line of sizes or data.</summary>
internal static class EdgeHeading
{
    public static Heading? Guess(string[][] rows)
    {
        // Lines may end in a separator.
        string[] first = rows[0];
        if (rows.All(row => row is [_, _, .., ""]))
        {
            return Guess([.. rows.Select(row => row[..^1])])?.WithBlank(first.Length - 1);
        }

        string[][] rest = rows[1..];
        if (
            rest is [[_, _, ..] below, ..]
            && first.Length <= 3
            && first.All(IsWhole)
            && rest.All(row => row.Length == below.Length && row.Length != first.Length)
        )
        {
            return Unheaded(below) is { } heading ? heading with { RowsAbove = 1 } : null;
        }

        return first.Length < 2 ? null
            : IsHeader(first, rest) ? new(first, 1, IsOwn: true)
            : Unheaded(first) ?? (NumbersRows(rows) ? Unheaded(first[1..])?.WithBlank(0) : null);
    }

    public static bool IsWhole(string field) => field.Length > 0 && field.All(char.IsAsciiDigit);

    public static double? Number(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    /// <summary>What Python, R and spreadsheets write for 1 and 0 in a logical column.</summary>
    public static double? Truth(string field) => bool.TryParse(field, out bool truth) ? (truth ? 1 : 0) : null;

    /// <summary>A cell of a matrix, or null if the field is a word.</summary>
    public static double? Cell(string field) => Table.IsMissing(field) ? 0 : Number(field) ?? Truth(field);

    /// <summary>pandas heads unnamed columns 0, 1, 2.</summary>
    public static bool Counts(IEnumerable<string> fields, int from = 0) =>
        fields.Index().All(field => field.Item == (field.Index + from).ToString(CultureInfo.InvariantCulture));

    /// <summary>Whether the first column only counts the rows.</summary>
    public static bool NumbersRows(string[][] rows) =>
        rows.Length > 2 && (Counts(rows.Select(row => row[0])) || Counts(rows.Select(row => row[0]), from: 1));

    private static bool IsHeader(string[] first, string[][] rest)
    {
        bool HoldsWords(int column) => rest.Any(row => Cell(row.ElementAtOrDefault(column) ?? "") is null);
        bool Recurs(int column) => rest.Any(row => row.Take(2).Contains(first[column]));
        bool isWide = first.Length > 4 && rest.Length > 0;
        return first[0] == ""
            || (isWide && (Counts(first) || (Number(first[0]) is null && !Recurs(0) && Counts(first[1..]))))
            || (isWide && Cell(first[0]) is null && !HoldsWords(0))
            || (Counts(first) && (HoldsWords(0) || HoldsWords(1)) && !Recurs(0) && !Recurs(1))
            || (
                !first.Any(field => field.StartsWith('{'))
                && !Recurs(0)
                && !Recurs(1)
                && (
                    // R and others head unnamed columns V1, V2 or node1, node2.
                    (
                        first[0] is [_, .., '0' or '1']
                        && char.IsLetter(first[0][0])
                        && first[1] == first[0][..^1] + (char)(first[0][^1] + 1)
                    )
                    || first
                        .Index()
                        .Any(field => rest.Length > 0 && Cell(field.Item) is null && !HoldsWords(field.Index))
                    || !first.Any(field => field.Any(char.IsAsciiDigit))
                )
            );
    }

    /// <summary>
    /// KONECT adds a weight and a time, and networkx a dictionary. More numbers than that are a matrix.
    /// </summary>
    private static Heading? Unheaded(string[] row) =>
        row.Skip(2).Any(field => field.StartsWith('{')) ? new(["source", "target", Heading.Dictionary])
        : row is [_, "->" or "--" or "→", _, ..] ? Unheaded([row[0], .. row[2..]])?.WithBlank(1)
        : row is [_, _, .., ""] ? Unheaded(row[..^1])?.WithBlank(row.Length - 1)
        : row is [_, _, [_, _, _, _, '-', _, _, '-', ..]] ? new(["source", "target", "time"])
        : !row.Skip(row.Length > 4 ? 0 : 2).All(IsNumeric) ? null
        : row.Length > 4
            ? new([.. Enumerable.Range(1, row.Length).Select(number => FormattableString.Invariant($"u{number}"))])
        : new(((string[])["source", "target", "weight", "time"])[..row.Length]);

    /// <summary>The same with a column that is not used.</summary>
    private static Heading WithBlank(this Heading heading, int column) =>
        heading with { Headers = [.. heading.Headers.Take(column), "", .. heading.Headers.Skip(column)] };

    private static bool IsNumeric(string field) =>
        field is [>= '0' and <= '9' or '.' or '-', ..] || (field != "" && Table.IsMissing(field));
}
