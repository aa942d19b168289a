using MbiSbm.Graph;
using MbiSbm.Input;

namespace MbiSbm.Analysis;

/// <summary>Who is in which community, without the network.</summary>
/// <param name="Ids">By side, the nodes.</param>
/// <param name="Communities">By side, each node's community from 0.</param>
public sealed record Partition(string[][] Ids, int[][] Communities)
{
    public int K { get; } = Communities.SelectMany(side => side).DefaultIfEmpty().Max() + 1;

    /// <summary>From the communities.csv of a folder.</summary>
    public static Partition Read(string folder)
    {
        Column[] columns = [new("side"), new("id"), new("community")];
        using Table table = Table.Open(Path.Combine(folder, NodeFile.Communities.Name), new(columns), new(_ => { }));
        int[] at = Array.ConvertAll(columns, table.Find);
        OrderedDictionary<string, int>[] sides = [[], []];
        while (table.Read())
        {
            // `assign` leaves a node without a community where nothing ties it to the fit.
            if (table[at[2]].Length == 0 && table.Headers.Count > 3)
            {
                continue;
            }


            int side = Array.FindIndex(Network.Sides, one => one.Name() == table[at[0]]);
            if (
                side < 0
                || table.Whole(at[2]) is not (>= 1 and <= Model.FitOptions.MostCommunities and long community)
                || !sides[side].TryAdd(CsvFile.Unguard(table[at[1]]), (int)community - 1)
            )
            {
                throw table.Error("a row must be a page or a user that is not yet listed, with its community.");
            }
        }

        return new([.. sides.Select(side => side.Keys.ToArray())], [.. sides.Select(side => side.Values.ToArray())]);
    }

    public static string[][] IdsOf(Network network) =>
        Array.ConvertAll(Network.Sides, side => network.Nodes(side).Select(node => node.Id).ToArray());

    /// <summary>By side, each community's size.</summary>
    public int[][] Sizes() =>
        Array.ConvertAll(
            Communities,
            side => Enumerable.Range(0, K).Select(community => side.AsSpan().Count(community)).ToArray()
        );
}
