using MbiSbm.Graph;

namespace MbiSbm.Analysis.Tests;

public sealed class CommunityFatesTests
{
    private const int Nodes = 400;

    /// <summary>Each digit is the community of every fourth node, and a dash stands for absent ones.</summary>
    [Theory]
    [InlineData("0011", "0011", "0011", "")]
    [InlineData("0011", "0011", "0012", "")]
    [InlineData("0011", "0012", "0012", "Split")]
    [InlineData("0012", "0011", "0011", "Merged")]
    [InlineData("001-", "0012", "0012", "Born")]
    [InlineData("0012", "001-", "001-", "Ended")]
    public void Only_a_change_in_the_edges_is_an_event(string before, string after, string found, string expected)
    {
        var (old, now) = (Drawn(before, 1), Drawn(after, 2));
        Partition[] fits = [Divided(old, before), Divided(now, found)];
        FollowedNode[] nodes =
        [
            .. from side in Network.Sides
            let ids = (Before: fits[0].Ids[(int)side], After: fits[1].Ids[(int)side])
            from node in FollowedNode.Follow(side, ids.Before.Length, ids.After.Length, ids)
            select node,
        ];
        CommunityFates fates = new(old, now, new(fits[0], fits[1], nodes), TestContext.Current.CancellationToken);

        var period = fates.Into(Period.Of("", "", now, []), [0, 1, 2], [0, 1, 2]);

        Assert.Equal(expected, string.Concat(period.Events.Select(one => one.Kind)));
    }

    private static Partition Divided(Network network, string groups)
    {
        var ids = Partition.IdsOf(network);
        return new(ids, [.. ids.Select(side => side.Select(id => groups[int.Parse(id) % 4] - '0').ToArray())]);
    }

    private static Network Drawn(string groups, int seed)
    {
        Random random = new(seed);
        int[] present = [.. Enumerable.Range(0, Nodes).Where(node => groups[node % 4] != '-')];
        var edges =
            from page in present
            from user in present
            where random.NextDouble() < (groups[page % 4] == groups[user % 4] ? 0.1 : 0.002)
            select new Edge(page, user);
        return new Network(NodeSet.Numbered(Nodes), NodeSet.Numbered(Nodes), [.. edges]).Induced(present, present);
    }
}
