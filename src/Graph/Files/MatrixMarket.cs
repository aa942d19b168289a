using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>The coordinate form of Matrix Market, with pages as rows and users as columns.</summary>
internal static class MatrixMarket
{
    private const string Banner = "%%MatrixMarket";

    public static bool Describes(string head) => head.StartsWith(Banner, StringComparison.OrdinalIgnoreCase);

    public static Network Read(string path, TableOptions options)
    {
        string[] banner = TextFile
            .Head(path)
            .Split('\r', '\n')[0]
            .ToLowerInvariant()
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (banner is not [_, "matrix", "coordinate", "pattern" or "integer" or "real", "general"])
        {
            throw new InvalidDataException($"{path}: only a real, general matrix in coordinate form is a network.");
        }

        // The line of sizes has three fields and a pattern's entries have two, so the third header is left blank.
        TableShape shape = new(new Column("sizes"))
        {
            Headerless = row => row.Length == 3 ? ["row", "column", ""] : null,
        };
        using Table table = Table.Open(path, shape, options);
        table.Read();
        (long rows, long columns, long claimed) = (table.Whole(0) ?? 0, table.Whole(1) ?? 0, table.Whole(2) ?? 0);
        List<Edge> edges = [];
        long entries = 0;
        for (; table.Read(); entries++)
        {
            (long row, long column) = (table.Whole(0) ?? 0, table.Whole(1) ?? 0);
            double weight = banner[3] == "pattern" ? 1 : table.Number(2) ?? -1;
            if (row < 1 || row > rows || column < 1 || column > columns || weight is < 0 or > 1e15)
            {
                throw table.Error("the entry lies outside the matrix, or its value is missing or negative.");
            }

            edges.Add(new((int)row - 1, (int)column - 1, weight));
        }

        if (entries != claimed)
        {
            throw new InvalidDataException($"{path}: the file has {entries} of its {claimed} entries. It may be cut.");
        }

        MatrixNodes.CheckClaim(path, rows, columns, entries);
        return new(
            new(MatrixNodes.Of(Side.Page, (int)rows)),
            new(MatrixNodes.Of(Side.User, (int)columns)),
            edges.Where(edge => edge.Weight > 0)
        );
    }
}
