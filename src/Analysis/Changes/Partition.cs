using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>Who is in which community, without the network.</summary>
/// <param name="Ids">By side, the nodes.</param>
/// <param name="Communities">By side, each node's community from 0.</param>
public sealed record Partition(string[][] Ids, int[][] Communities)
{
    public int K { get; } = Communities.SelectMany(side => side).DefaultIfEmpty().Max() + 1;

    public static string[][] IdsOf(Network network) =>
        Array.ConvertAll(Network.Sides, side => network.Nodes(side).Select(node => node.Id).ToArray());

    /// <summary>By side, each community's size.</summary>
    public int[][] Sizes() =>
        Array.ConvertAll(
            Communities,
            side => Enumerable.Range(0, K).Select(community => side.AsSpan().Count(community)).ToArray()
        );
}
