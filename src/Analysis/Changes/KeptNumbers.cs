using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>Carries the numbers of communities from one run to the next, and says what changed.</summary>
/// <param name="before">The run before, which is empty if there was none.</param>
/// <param name="ids">By side, the nodes of this run.</param>
/// <param name="followed">The nodes of both, followed.</param>
/// <param name="earlier">The network of the run before, if that had communities.</param>
public sealed class KeptNumbers(
    Partition before,
    string[][] ids,
    IReadOnlyList<FollowedNode> followed,
    Network? earlier = null
)
{
    /// <summary>The numbering under which the most nodes keep their number. Ties go to the order by size.</summary>
    public int[] OrderOf(int[][] communities, int k) => Compare(communities).Match(k);

    public RunChange Describe(
        FittedNetwork fitted,
        int[] order,
        string run,
        IReadOnlyList<RunPoint> history,
        (string From, string To) window,
        CancellationToken cancellation
    )
    {
        PartitionDiff change = Compare(fitted.Communities);
        SideChange? pages = before.Ids[0].Length == 0 ? null : change.Of(Side.Page);
        SideChange? users = before.Ids[0].Length == 0 ? null : change.Of(Side.User);
        (Period period, int[]? numbers) = PeriodOf(fitted, change, history, window, cancellation);
        return new(
            order,
            pages,
            users,
            [.. change.Moved.Where(one => one.Side == Side.Page).Take(20).Select(one => ids[0][one.After])],
            [
                .. history,
                new(run, fitted.Summary.MatchedNmi, change.Agreement)
                {
                    Sizes = change.After.Sizes(),
                    Pages = pages,
                    Users = users,
                    Period = period,
                    Numbers = numbers,
                },
            ]
        );
    }

    /// <summary>
    /// A run's own numbers have no gaps, so they pass from a community that ends to another. These do not.
    /// </summary>
    private (Period, int[]?) PeriodOf(
        FittedNetwork fitted,
        PartitionDiff change,
        IReadOnlyList<RunPoint> history,
        (string From, string To) window,
        CancellationToken cancellation
    )
    {
        if (fitted.Summary.HasStructure == false)
        {
            return (Period.Of(window.From, window.To, fitted.Network, []), null);
        }

        CommunityFates? fates = earlier is null ? null : new(earlier, fitted.Network, change, cancellation);
        int[] old = earlier is null ? [] : history[^1].Numbers ?? [.. Enumerable.Range(0, before.K)];
        int next = history.SelectMany(run => run.Numbers ?? []).Concat(old).DefaultIfEmpty(-1).Max() + 1;
        int[] numbers = CommunityFates.Numbers(fates, change.After.K, old, ref next);
        int[][] sizes = change.After.Sizes();
        PeriodCommunity Of(int number, int own) =>
            new(number, fitted.Summary.Names?[own] ?? "", sizes[0][own], sizes[1][own]);
        Period period = Period.Of(window.From, window.To, fitted.Network, numbers.Select(Of));
        return (fates?.Into(period, old, numbers) ?? period, numbers);
    }

    private PartitionDiff Compare(int[][] communities) => new(before, new(ids, communities), followed);
}
