using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>The nodes of a matrix file, which has positions and no ids: p1, p2, … and u1, u2, …</summary>
internal static class MatrixNodes
{
    public static IEnumerable<Node> Of(Side side, int count) =>
        Enumerable
            .Range(1, count)
            .Select(number => new Node(FormattableString.Invariant($"{(side == Side.Page ? 'p' : 'u')}{number}")));

    /// <summary>Refuses a size that a few bytes of header claim and the data does not back.</summary>
    public static void CheckClaim(string path, long rows, long columns, long edges)
    {
        if (Math.Max(rows, columns) > Math.Min(Limits.ClaimedNodes, Limits.ClaimedIsolatedNodes + (10 * edges)))
        {
            throw new InvalidDataException(
                $"{path}: a matrix of {rows} × {columns} with {edges} entries is past the limit of "
                    + $"{Limits.ClaimedNodes} nodes a side, or of {Limits.ClaimedIsolatedNodes} and ten for each entry."
            );
        }
    }

    /// <summary>The network of a sparse matrix, if its entries are as many as its header says.</summary>
    public static Network Joined(
        string path,
        (long Rows, long Columns, long Entries) claim,
        List<Edge> entries,
        Action<string> warn
    )
    {
        if (entries.Count != claim.Entries || claim.Rows < 0 || claim.Columns < 0)
        {
            throw new InvalidDataException(
                $"{path}: the file has {entries.Count} of its {claim.Entries} entries. It may be cut."
            );
        }

        CheckClaim(path, claim.Rows, claim.Columns, entries.Count);
        Network network = new(
            new(Of(Side.Page, (int)claim.Rows)),
            new(Of(Side.User, (int)claim.Columns)),
            entries.Where(edge => edge.Weight > 0)
        );
        return SquareMatrix.Folded(network, isNamed: false, path, warn);
    }
}
