using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>Takes slices in order, and gives each community a number that it keeps while it lasts.</summary>
/// <param name="options">How to fit.</param>
/// <param name="cancellation">Stops the work.</param>
public sealed class SliceChain(FitOptions options, CancellationToken cancellation)
{
    /// <summary>The last slice that had communities.</summary>
    private (Network Network, Partition Nodes, int[] Numbers)? _last;
    private int _numbered;

    /// <summary>A slice that has no communities. Its network is null if it is empty.</summary>
    public static (Period, Partition) Without(string from, string to, Network? network, string[][] ids) =>
        (
            network is null ? new(from, to, PeriodState.Empty, new(0, 0, 0)) : Period.Of(from, to, network, []),
            new(ids, Array.ConvertAll(ids, side => Array.ConvertAll(side, _ => -1)))
        );

    /// <summary>By side, the communities of the next slice's nodes.</summary>
    /// <param name="network">The slice.</param>
    /// <param name="ids">By side, its nodes' ids, which mean the same in all slices.</param>
    /// <param name="alone">What <see cref="SliceFit.Alone"/> gave for it.</param>
    public int[][] Fit(Network network, string[][] ids, int[][][] alone) =>
        _last is (Network before, Partition nodes, _)
            ? SliceFit.Following((before, Compare(nodes, new(ids, alone[0]))), network, alone, options, cancellation)
            : alone[0];

    /// <summary>Adds the next slice with the communities that <see cref="Fit"/> gave, and numbers them.</summary>
    public (Period, Partition) Add(string from, string to, Network network, Partition nodes)
    {
        Succession? succession =
            _last is (Network before, Partition earlier, _) ? new(before, network, Compare(earlier, nodes)) : null;
        int[] old = _last?.Numbers ?? [];
        int[] numbers = Succession.Numbers(succession, nodes.K, old, ref _numbered);
        Branch[] named = new CommunityTree(network, NodeFact.Of(network, []), [nodes.Communities], nodes.K).Top;
        Period period = Period.Of(
            from,
            to,
            network,
            named.Select(one => new PeriodCommunity(numbers[one.Number], one.Name, one.Pages.Length, one.Users.Length))
        );
        _last = (network, nodes, numbers);
        return (
            succession?.Into(period, old, numbers) ?? period,
            new(nodes.Ids, Array.ConvertAll(nodes.Communities, side => Array.ConvertAll(side, one => numbers[one])))
        );
    }

    private static Comparison Compare(Partition before, Partition after) =>
        new(
            before,
            after,
            [
                .. Network.Sides.SelectMany(
                    side =>
                        Passage.Follow(
                            side,
                            before.Ids[(int)side].Length,
                            after.Ids[(int)side].Length,
                            (before.Ids[(int)side], after.Ids[(int)side])
                        )
                ),
            ]
        );
}
