using MbiSbm.Graph;

namespace MbiSbm.Analysis.Tests;

public sealed class ExplanationTests
{
    private static readonly int[] Communities = [.. Enumerable.Range(0, 1000).Select(node => node < 600 ? 0 : 1)];

    [Fact]
    public void An_order_that_parts_the_communities_predicts_them()
    {
        NodeFact age = new(Side.Page, Fact.FirstEdit, []) { Numbers = [.. Communities.Select((_, at) => 1.0 * at)] };

        Assert.Equal(new(Side.Page, Fact.FirstEdit, 1, 0.6), Explanation.Of(age, Communities));
    }

    [Fact]
    public void A_value_of_its_own_for_each_node_predicts_no_better_than_guessing()
    {
        NodeFact ids = new(Side.Page, Fact.Label, [.. Communities.Select((_, node) => $"{node}")]);

        Assert.Equal(0.6, Explanation.Of(ids, Communities).Accuracy);
    }

    [Fact]
    public void A_role_counts_the_neighbours_within_and_in_the_next_community()
    {
        int[] users = [0, 0, 0, 0, 0, 0, 1, 1, 1, 2];
        Network network = new(NodeSet.Numbered(1), NodeSet.Numbered(10), users.Select((_, user) => new Edge(0, user)));
        var role = Assert.Single(NodeRole.Of(network, Side.Page, [[0], users]));

        Assert.Equal(new(0, 10, 6, 1, 3), role);
        Assert.True(role.IsBridge);

        // Wilson's lower bound p solves (0.6 − p)² = 4 p (1 − p) / 10.
        double p = role.Typicality;
        Assert.InRange(p, 0, 0.6);
        Assert.Equal(0.4 * p * (1 - p), (0.6 - p) * (0.6 - p), 12);
    }
}
