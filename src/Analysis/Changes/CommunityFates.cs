using MathNet.Numerics.Distributions;
using MbiSbm.Graph;

namespace MbiSbm.Analysis;

/// <summary>
/// What became of the communities of one scheduled run in the next: which go on, and which events the two networks
/// support. Splits and merges are tested as in slices, with the two networks for two slices.
/// </summary>
internal sealed class CommunityFates
{
    /// <summary>The standard errors beyond which missing pages are not put down to resampling.</summary>
    private const double Sure = 3;

    private readonly Network _before;
    private readonly Network _after;
    private readonly CancellationToken _cancellation;
    private readonly PartitionDiff _change;

    /// <summary>The pages that both have, by their community before.</summary>
    private readonly ILookup<int, FollowedNode> _pages;
    private readonly bool[] _born;
    private readonly bool[] _ended;

    public CommunityFates(Network before, Network after, PartitionDiff change, CancellationToken cancellation)
    {
        _before = before;
        _after = after;
        _change = change;
        _cancellation = cancellation;
        FollowedNode[] pages = [.. change.Nodes.Where(one => one.Side == Side.Page)];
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
    private int?[] Ancestors { get; }

    /// <summary>For each community before, the one that it goes on as, if any.</summary>
    private int?[] Heirs { get; }

    private IEnumerable<Flow> Lasting => _change.Flows.Where(flow => !_born[flow.After] && !_ended[flow.Before]);

    /// <summary>
    /// Each community takes the number of the one that it goes on from, or else the next that is unused.
    /// </summary>
    public static int[] Numbers(CommunityFates? fates, int k, int[] earlier, ref int next)
    {
        int[] numbers = new int[k];
        for (int community = 0; community < k; community++)
        {
            numbers[community] = fates?.Ancestors[community] is { } ancestor ? earlier[ancestor] : next++;
        }

        return numbers;
    }

    /// <summary>The community before that most of one's nodes come from.</summary>
    private int? Source(int after) =>
        Lasting.Where(flow => flow.After == after).MaxBy(flow => flow.Pages + flow.Users)?.Before;

    /// <summary>The community after that most of one's nodes go to.</summary>
    private int? Target(int before) =>
        Lasting.Where(flow => flow.Before == before).MaxBy(flow => flow.Pages + flow.Users)?.After;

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
            && Together(_pages[source].Where(page => _change.To(page) == after || _change.To(page) == heir))
                is [true, false]
                ? new(EventKind.Split, numbers[after], numbers[heir])
            : null;
        CommunityEvent? End(int before) =>
            _ended[before] ? new(EventKind.Ended, earlier[before])
            : Heirs[before] is null
            && Target(before) is { } target
            && Ancestors[target] is { } other
            && Together(_pages[before].Concat(_pages[other]).Where(page => _change.To(page) == target))
                is [false, true]
                ? new(EventKind.Merged, earlier[before], numbers[target])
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

        bool Lacks(double due, int seen) => seen < due / 2 && due - seen > Sure * Math.Sqrt(due);
        return [.. expected.Zip(found, Lacks)];
    }

    /// <summary>Whether some pages are one community before and after; null unless that has changed.</summary>
    private bool[]? Together(IEnumerable<FollowedNode> pages)
    {
        static Slice Of(Network network, IEnumerable<int> pages)
        {
            IEnumerable<Edge> edges =
                from page in pages.Index()
                from user in network.Links(Side.Page).Of(page.Item).ToArray()
                orderby user
                select new Edge(page.Index, user);
            return new("", "", [.. edges]);
        }

        Slice[] both = [Of(_before, pages.Select(page => page.Before)), Of(_after, pages.Select(page => page.After))];
        return new Parting(both, seed: 1, _cancellation).Find(overlap: 1)?.Kinship.Together;
    }
}
