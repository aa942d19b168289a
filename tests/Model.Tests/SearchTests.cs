using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

public sealed class SearchTests
{
    private const int K = 6;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_gains_of_moves_and_merges_add_up_to_the_change_in_information(int seed) =>
        GainsAddUp<Information>(seed, (network, labels) => Whole(network, labels).Information);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_gains_of_moves_and_merges_add_up_to_the_change_in_separation(int seed) =>
        GainsAddUp<Separation>(seed, (network, labels) => Whole(network, labels).Merit);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_contracted_graph_has_the_edges_between_its_groups(int seed)
    {
        var (network, nodes, groups) = Drawn(seed);

        var graph = nodes.Contract(groups);

        for (var a = 0; a < K; a++)
        {
            var row = graph[a];
            var found = row.Neighbours.ToArray().Zip(row.Edges.ToArray()).ToDictionary();
            Assert.Equal(Between(network, groups.Of, a, a), graph.Masses[a].Inner);
            Assert.All(Enumerable.Range(0, K).Except([a]), b =>
                Assert.Equal(
                    Between(network, groups.Of, a, b) + Between(network, groups.Of, b, a),
                    found.GetValueOrDefault(b)
                )
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Coarsening_crosses_no_border_and_leaves_the_least_number(int seed)
    {
        var (_, nodes, borders) = Drawn(seed);

        var groups = Coarsening.Of(nodes, borders, 60, new(seed));

        Assert.InRange(groups.Count, 60, 80);
        Assert.All(groups.Members(), members => Assert.Single(members.Select(node => borders.Of[node]).Distinct()));
    }

    [Fact]
    public void Whole_cliques_move_where_no_single_node_would()
    {
        // Two rings of six cliques. The start has one clique of each ring on the wrong side.
        var network = Networks.Of(
            48,
            48,
            from page in Enumerable.Range(0, 48)
            from user in Enumerable.Range(0, 48)
            where page / 4 == user / 4 || (page % 4 == 0 && user == ((page + 4) % 24) + (page / 24 * 24))
            select (page, user)
        );
        ClusterGraph nodes = new(new(network, new(), 2, default));
        int[] rings = [.. Enumerable.Range(0, 96).Select(node => node % 48 / 24)];
        Grouping start = new([.. rings.Select((ring, node) => node % 24 < 4 ? 1 - ring : ring)], 2);

        Assert.Equal(start.Of, new Partition<Separation>(nodes, start).Refine(new(1)).Communities.Of);
        Assert.Equal(rings, new Multilevel(nodes, new(1)).Improve(start).Communities.Of);
    }

    [Fact]
    public void A_ladder_falls_to_the_least_number_and_its_rungs_know_their_separation()
    {
        var (_, nodes, _) = Drawn(1);
        Multilevel search = new(nodes, new(1));

        Rung[] rungs = [.. search.Ladder<Information>(search.Clusters(30), 2)];

        Assert.Equal((30, 2), (rungs[0].Merged.Count, rungs[^1].Merged.Count));
        Assert.All(rungs, rung =>
            Assert.Equal(Separation.Of(nodes.Contract(rung.Communities).Masses).Saving, rung.Separation.Saving, 1e-9)
        );
    }

    private static void GainsAddUp<T>(int seed, Func<Network, int[], double> whole)
        where T : struct, IObjective<T>
    {
        var (network, nodes, start) = Drawn(seed);
        Partition<T> partition = new(nodes, start);
        var first = whole(network, start.Of);
        Assert.Equal(first, partition.Value, 1e-9);

        partition.Refine(new(seed));

        Assert.Equal(whole(network, partition.Communities.Of), partition.Value, 1e-9);
        Assert.True(partition.Value > first);
        foreach (var _ in partition.Merges().Take(K - 2))
        {
            Assert.Equal(whole(network, partition.Communities.Of), partition.Value, 1e-9);
        }
    }

    /// <summary>A network, and labels of which most follow its two communities.</summary>
    private static (Network Network, ClusterGraph Nodes, Grouping Labels) Drawn(int seed)
    {
        var network = Networks.Small(seed, k: 2);
        ClusterGraph nodes = new(new(network, new(), K, default));
        Random random = new(seed);
        var truth = network.Truth();
        int Label((Side Side, int Node) one) =>
            network.Degree(one.Side, one.Node) == 0 ? -1
            : random.Next(4) == 0 ? random.Next(K)
            : (3 * truth(one.Side, one.Node)) + random.Next(3);
        return (network, nodes, new([.. network.All().Select(Label)], K));
    }

    private static int Between(Network network, int[] labels, int pages, int users) =>
        network.Edges.Count(edge => labels[edge.Page] == pages && labels[network.Pages.Count + edge.User] == users);

    /// <summary>Both objectives, from the full table of edges between communities.</summary>
    private static (double Information, double Merit) Whole(Network network, int[] labels)
    {
        double edges = network.EdgeCount;
        int[] used = [.. labels.Distinct().Except([-1])];
        double Share(int a, int b) => Between(network, labels, a, b) / edges;
        double Pages(int a) => used.Sum(b => Share(a, b));
        double Users(int b) => used.Sum(a => Share(a, b));
        static double Term(double share, double chance) => share > 0 ? share * Math.Log(share / chance) : 0;
        var information =
            used.Sum(a => Term(Share(a, a), Pages(a) * Users(a)))
            + Term(1 - used.Sum(a => Share(a, a)), 1 - used.Sum(a => Pages(a) * Users(a)));
        var entropy = -used.Sum(a => Term((Pages(a) + Users(a)) / 2, 1));
        var smallness = used.Sum(a =>
            Math.Log(1 + Math.Pow(1.0 / (128 * K) / (Share(a, a) + (1 / edges)), 2))
        );
        return (information, Math.Log(information) + (8 * information / entropy) - smallness);
    }
}
