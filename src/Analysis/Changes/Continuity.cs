using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>Carries the numbers of communities from one run to the next, and says what changed.</summary>
/// <param name="before">The run before, which is empty if there was none.</param>
/// <param name="ids">By side, the nodes of this run.</param>
/// <param name="passages">The nodes of both, followed.</param>
/// <param name="earlier">The network of the run before, if that had communities.</param>
public sealed class Continuity(
    Partition before,
    string[][] ids,
    IReadOnlyList<Passage> passages,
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
        (string From, string To)? window = null
    )
    {
        Comparison change = Compare(fitted.Communities);
        SideChange? pages = before.Ids[0].Length == 0 ? null : change.Of(Side.Page);
        SideChange? users = before.Ids[0].Length == 0 ? null : change.Of(Side.User);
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
                    Period = window is (string from, string to) ? PeriodOf(fitted, change, from, to) : null,
                },
            ]
        );
    }

    private Period PeriodOf(FittedNetwork fitted, Comparison change, string from, string to)
    {
        if (fitted.Summary.HasStructure == false)
        {
            return Period.Of(from, to, fitted.Network, []);
        }

        int[][] sizes = change.After.Sizes();
        int[] numbers = [.. Enumerable.Range(0, Math.Max(before.K, change.After.K))];
        PeriodCommunity Of(int number) =>
            new(number, fitted.Summary.Names?[number] ?? "", sizes[0][number], sizes[1][number]);
        Period period = Period.Of(from, to, fitted.Network, numbers[..change.After.K].Select(Of));
        return earlier is null
            ? period
            : new Succession(earlier, fitted.Network, change).Into(period, numbers, numbers);
    }

    private Comparison Compare(int[][] communities) => new(before, new(ids, communities), passages);
}
