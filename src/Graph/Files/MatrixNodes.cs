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
                $"{path}: a matrix of {rows} × {columns} with {edges} entries is past the limit on claimed sizes."
            );
        }
    }
}
