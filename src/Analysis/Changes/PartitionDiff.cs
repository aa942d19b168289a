using MathNet.Numerics.LinearAlgebra;
using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis;

/// <summary>How many nodes went from a community before to one after.</summary>
public sealed record Flow(int Before, int After, int Pages, int Users);

/// <summary>
/// Two partitions with their nodes followed. Each numbers its communities in its own way, so they are matched one to
/// one, and a node has moved if it is not in the match of its community.
/// </summary>
public sealed class PartitionDiff
{
    /// <param name="before">The older partition.</param>
    /// <param name="after">The newer one.</param>
    /// <param name="followed">The nodes that could be followed.</param>
    public PartitionDiff(Partition before, Partition after, IReadOnlyList<FollowedNode> followed)
    {
        Before = before;
        After = after;
        Nodes = followed;
        Flows =
        [
            .. followed
                .Where(one => one.IsInBoth)
                .GroupBy(one => (Before: From(one)!.Value, After: To(one)!.Value), one => one.Side)
                .OrderBy(flow => flow.Key)
                .Select(flow => new Flow(
                    flow.Key.Before,
                    flow.Key.After,
                    flow.Count(side => side == Side.Page),
                    flow.Count(side => side == Side.User)
                )),
        ];
        Heirs = Match(Math.Max(before.K, after.K));
    }

    public Partition Before { get; }

    public Partition After { get; }

    public IReadOnlyList<FollowedNode> Nodes { get; }

    public IReadOnlyList<Flow> Flows { get; }

    /// <summary>For each community before, its match after.</summary>
    public int[] Heirs { get; }

    public IEnumerable<FollowedNode> Moved => Nodes.Where(one => one.IsInBoth && Heirs[From(one)!.Value] != To(one));

    /// <summary>Whether a number stands for another community than before.</summary>
    public bool IsRenumbered => Flows.Any(flow => flow.Before != flow.After && Heirs[flow.Before] == flow.After);

    /// <summary>The matched NMI of the nodes that are in both, if any are.</summary>
    public double? Agreement
    {
        get
        {
            Contingency table = new();
            foreach (FollowedNode one in Nodes.Where(one => one.IsInBoth))
            {
                table.Add(From(one)!.Value, To(one)!.Value);
            }

            return Flows.Count == 0 ? null : table.Nmi();
        }
    }

    public int? From(FollowedNode node) => node.Before < 0 ? null : Before.Communities[(int)node.Side][node.Before];

    public int? To(FollowedNode node) => node.After < 0 ? null : After.Communities[(int)node.Side][node.After];

    /// <summary>
    /// For each of the first k communities before, one of the first k after, so that most nodes stay. Ties keep the
    /// numbers.
    /// </summary>
    public int[] Match(int k)
    {
        Matrix<double> kept = Matrix<double>.Build.DenseIdentity(k) / (2 * k);
        foreach (Flow flow in Flows.Where(flow => flow.Before < k))
        {
            kept[flow.Before, flow.After] += flow.Pages + flow.Users;
        }

        return Assignment.Best(kept);
    }

    /// <summary>Null for a side that could not be followed.</summary>
    public SideChange? Of(Side side)
    {
        FollowedNode[] nodes = [.. Nodes.Where(one => one.Side == side)];
        int moved = Moved.Count(one => one.Side == side);
        return nodes.Length == 0
            ? null
            : new(
                nodes.Count(one => one.Before < 0),
                nodes.Count(one => one.After < 0),
                moved,
                nodes.Count(one => one.IsInBoth) - moved
            );
    }
}
