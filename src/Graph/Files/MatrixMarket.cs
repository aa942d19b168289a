using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>Matrix Market, with pages as rows and users as columns.</summary>
internal static class MatrixMarket
{
    public static Network Read(string path, TableOptions options)
    {
        string[] banner = TextFile
            .Head(path)
            .Split('\r', '\n')[0]
            .ToLowerInvariant()
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (
            banner
            is not [_, "matrix", "coordinate" or "array", "pattern" or "integer" or "real" or "double", "general"]
        )
        {
            throw new InvalidDataException(
                $"{path}: only a real, general matrix of pages × users is a network. A symmetric one may instead have "
                    + "all nodes on both axes. If it has not, write it with symmetry=\"general\"."
            );
        }

        bool isDense = banner[2] == "array";

        // The line of sizes has three fields and a pattern's entries have two, so the third header is left blank.
        TableShape shape = new(new Column("sizes"))
        {
            Guess = lines => lines[0].Length == (isDense ? 2 : 3) ? new(["row", isDense ? "" : "column", ""]) : null,
        };
        using Table table = Table.Open(path, shape, options);
        table.Read();
        long rows = table.Whole(0) ?? 0;
        long columns = table.Whole(1) ?? 0;
        long claimed = table.Whole(2) ?? 0;
        claimed = isDense ? rows * columns : claimed;
        List<Edge> edges = [];
        long entries = 0;
        for (; table.Read(); entries++)
        {
            (long row, long column) =
                isDense && rows > 0
                    ? ((entries % rows) + 1, (entries / rows) + 1)
                    : (table.Whole(0) ?? 0, table.Whole(1) ?? 0);
            double weight = banner[3] == "pattern" ? 1 : table.Number(isDense ? 0 : 2) ?? -1;
            if (row < 1 || row > rows || column < 1 || column > columns || weight is < 0 or > 1e15)
            {
                throw table.Error("the entry lies outside the matrix, or its value is missing or negative.");
            }

            edges.Add(new((int)row - 1, (int)column - 1, weight));
        }

        return MatrixNodes.Joined(path, (rows, columns, claimed), edges, options.Warn);
    }
}
