using MbiSbm.Analysis;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Reports.Tests;

/// <summary>A fit whose communities a test has chosen.</summary>
internal static class MadeFit
{
    public static FittedNetwork Fitted(this TempFolder files, string edges, string? users, int[][] communities)
    {
        files.Write("net/edges.csv", edges);
        files.Write("net/users.csv", users ?? "id\n");
        return new(
            NetworkFile.Read(files["net"]),
            new(communities[0].Max() + 1, Method.Bp, Covariates.None, true, 1, 0),
            communities,
            [.. communities.Select(side => side.Select(_ => 0.987).ToArray())]
        );
    }
}
