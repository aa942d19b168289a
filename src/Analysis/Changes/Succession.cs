using MathNet.Numerics.Distributions;
using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>
/// What became of the communities of one scheduled run in the next: which go on, and which events the two networks
/// support.
/// </summary>
internal sealed class Succession
{
    private readonly Network _before;
    private readonly Network _after;
    private readonly Comparison _change;

    /// <summary>The pages that both have, by their community before.</summary>
    private readonly ILookup<int, Passage> _pages;
    private readonly bool[] _born;
    private readonly bool[] _ended;

    public Succession(Network before, Network after, Comparison change)
    {
        _before = before;
        _after = after;
        _change = change;
        Passage[] pages = [.. change.Passages.Where(one => one.Side == Side.Page)];
        _pages = pages.Where(page => page.IsInBoth).ToLookup(page => change.From(page)!.Value);
        _born = Missing(after, before, change.After, pages.Select(page => (page.After, page.IsInBoth)));
        _ended = Missing(before, after, change.Before, pages.Select(page => (page.Before, page.IsInBoth)));
        Ancestors = new int?[change.After.K];
        Heirs = new int?[change.Before.K];
        foreach (Flow flow in Lasting.Where(flow => change.Heirs[flow.Before] == flow.After))
        {
            if (Source(flow.After) == flow.Before || Target(flow.Before) == flow.After)
            {
                Ancestors[flow.After] = flow.Before;
                Heirs[flow.Before] = flow.After;
            }
        }
    }

    /// <summary>For each community after, the one that it goes on from, if any.</summary>
    public int?[] Ancestors { get; }

    /// <summary>For each community before, the one that it goes on as, if any.</summary>
    public int?[] Heirs { get; }

    private IEnumerable<Flow> Lasting => _change.Flows.Where(flow => !_born[flow.After] && !_ended[flow.Before]);

    /// <summary>
    /// Each community takes the number of the one that it goes on from, or else the next that is unused.
    /// </summary>
    public static int[] Numbers(Succession? succession, int k, int[] earlier, ref int next)
    {
        int[] numbers = new int[k];
        for (int community = 0; community < k; community++)
        {
            numbers[community] = succession?.Ancestors[community] is { } ancestor ? earlier[ancestor] : next++;
        }

        return numbers;
    }

    /// <summary>The community before that most of one's nodes come from.</summary>
    public int? Source(int after) =>
        Lasting.Where(flow => flow.After == after).MaxBy(flow => flow.Pages + flow.Users)?.Before;

    /// <summary>The community after that most of one's nodes go to.</summary>
    public int? Target(int before) =>
        Lasting.Where(flow => flow.Before == before).MaxBy(flow => flow.Pages + flow.Users)?.After;

    /// <summary>How a part of a community that goes on stands apart from the rest of it, after and before.</summary>
    /// <param name="before">The community.</param>
    /// <param name="isPart">Whether a page is in the part, by its position after.</param>
    public Separation Parting(int before, Func<int, bool> isPart) =>
        Separation.Of(
            _after,
            _before,
            [
                .. _pages[before]
                    .Where(page => isPart(page.After) || _change.To(page) == Heirs[before])
                    .Select(page => (page.After, page.Before, isPart(page.After))),
            ]
        );

    /// <summary>How a community stands apart from the one whose heir has taken it in, before and after.</summary>
    public Separation? Joining(int before) =>
        Target(before) is { } after && Ancestors[after] is { } other
            ? Separation.Of(
                _before,
                _after,
                [
                    .. _pages[before]
                        .Concat(_pages[other])
                        .Where(page => _change.To(page) == after)
                        .Select(page => (page.Before, page.After, _change.From(page) == before)),
                ]
            )
            : null;

    /// <summary>
    /// The period with its flows and events, under the numbers that its communities and the earlier go by.
    /// </summary>
    public Period Into(Period period, int[] earlier, int[] numbers)
    {
        CommunityEvent? Start(int after) =>
            _born[after] ? new(EventKind.Born, numbers[after])
            : Ancestors[after] is null
            && Source(after) is { } source
            && Heirs[source] is { } heir
            && Parting(source, page => _change.After.Communities[0][page] == after).IsOnlyHere
                ? new(EventKind.Split, numbers[after], numbers[heir])
            : null;
        CommunityEvent? End(int before) =>
            _ended[before] ? new(EventKind.Ended, earlier[before])
            : Heirs[before] is null && Joining(before) is { IsOnlyHere: true }
                ? new(EventKind.Merged, earlier[before], numbers[Target(before)!.Value])
            : null;
        return period with
        {
            Flows =
                [
                    .. _change.Flows.Select(
                        flow => flow with { Before = earlier[flow.Before], After = numbers[flow.After] }
                    ),
                ],
            Events =
            [
                .. Enumerable.Range(0, _born.Length).Select(Start).OfType<CommunityEvent>(),
                .. Enumerable.Range(0, _ended.Length).Select(End).OfType<CommunityEvent>(),
            ],
        };
    }

    /// <summary>
    /// Whether the other network lacks each community: it has under half of the pages that a resampling of this one, at
    /// its size, would have with enough editors for the networks' core.
    /// </summary>
    private static bool[] Missing(
        Network network,
        Network other,
        Partition partition,
        IEnumerable<(int Page, bool IsInBoth)> pages
    )
    {
        double scale = Math.Min(1, (double)other.EdgeCount / network.EdgeCount);
        int core = ((Network[])[network, other]).Min(
            one =>
                Network.Sides.Min(
                    side => Enumerable.Range(0, one.Nodes(side).Count).Min(node => one.Degree(side, node))
                )
        );
        double[] expected = new double[partition.K];
        int[] found = new int[partition.K];
        foreach ((int page, bool isInBoth) in pages.Where(one => one.Page >= 0))
        {
            // A page is here because it had enough editors, so one of them is put down to luck.
            double rate = scale * (network.Degree(Side.Page, page) - 1);
            expected[partition.Communities[0][page]] += rate > 0 ? 1 - Poisson.CDF(rate, Math.Max(2, core) - 1) : 0;
            found[partition.Communities[0][page]] += isInBoth ? 1 : 0;
        }

        bool Lacks(double due, int seen) => seen < due / 2 && due - seen > Separation.Sure * Math.Sqrt(due);
        return [.. expected.Zip(found, Lacks)];
    }
}
