using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

public sealed class SearchTests
{
    private static readonly Workers One = new(1, default);

    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_ties_through_users_are_those_of_every_pair_of_pages(int seed)
    {
        var edges = Weighted(seed);
        var pairs = Pairs(edges);
        var groups = RandomGroups(edges.Pages.Count, seed);
        double Between(int a, int b) =>
            pairs.Where(pair => groups.Of[pair.Key.P] == a && groups.Of[pair.Key.Q] == b).Sum(pair => pair.Value);
        var total = pairs.Values.Sum();
        var modularity = Enumerable.Range(0, 4).Sum(a =>
            (Between(a, a) / total) - (1.2 * Math.Pow(Enumerable.Range(0, 4).Sum(b => Between(a, b)) / total, 2))
        );

        CoEditing ties = new(edges, 1, One);

        Assert.Equal(modularity, ties.CohesionOf(groups).Modularity(1.2), 1e-6);
        var merged = ties.Merged(groups).Rows[0].ToArray();
        Assert.Equal(3, merged.Length);
        Assert.All(merged, tie => Assert.Equal(Between(0, tie.Column), tie.Value, 1e-3));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_gain_of_a_move_is_the_change_in_each_objective(int seed) =>
        Assert.All((Ties[])[new CoEditing(Weighted(seed), 1, One), TieGraph.OfEdges(Weighted(seed), One)], ties =>
        {
            var groups = RandomGroups(ties.Count, seed);
            for (var node = 0; node < ties.Count; node++)
            {
                Tally tally = new(4);
                ties.Towards(groups)(node, tally);
                var (from, to) = (groups.Of[node], (groups.Of[node] + 1) % 4);
                var (volumes, own) = (groups.Sums(ties.Volumes), ties.Volumes[node]);
                var gain = tally[to] - tally[from] - ties.Chance(own, volumes[to] - volumes[from] + own);
                var before = ties.CohesionOf(groups).Modularity(1);
                groups.Of[node] = to;
                Assert.Equal(2 * gain / ties.Total, ties.CohesionOf(groups).Modularity(1) - before, 1e-6);
            }
        });

    [Fact]
    public void Samples_of_the_ties_average_to_the_ties()
    {
        var edges = Weighted(1);
        CoEditing ties = new(edges, 2, One);
        Random random = new(1);
        Dictionary<(int, int), double> sums = [];
        for (var draw = 0; draw < 2000; draw++)
        {
            foreach (var tie in ties.Sample(random).Rows[0])
            {
                sums[(0, tie.Column)] = sums.GetValueOrDefault((0, tie.Column)) + (tie.Value / 2000);
            }
        }

        var exact = Pairs(edges).Where(pair => pair.Key.P == 0).ToArray();
        Assert.Equal(exact.Length, sums.Count);
        Assert.All(exact, pair => Assert.Equal(pair.Value, sums[pair.Key], 0.15 * pair.Value));
    }

    [Fact]
    public void The_closest_pair_merges_first_and_a_lone_page_goes_to_no_community()
    {
        // Blocks 0 and 1 share three users, and blocks 2 and 3 one. Page 40 has a user of its own.
        var blocks = Networks.Blocks(4, 10).Edges.Select(edge => (edge.Page, edge.User));
        var network = Networks.Of(41, 41, [.. blocks, (0, 10), (1, 11), (2, 12), (20, 30), (40, 40)]);
        CoEditing ties = new(Incidence.Of(network, weighted: false), 1, One);

        MergeTree tree = new(ties, new([.. Enumerable.Range(0, 41).Select(page => page / 10)], 5));

        int[] Cut(int count) => [.. tree.Cut(count).Of.Where((_, page) => page % 10 == 0)];
        Assert.Equal([0, 1, 2, 3, -1], Cut(4));
        Assert.Equal([0, 0, 1, 2, -1], Cut(3));
        Assert.Equal([0, 0, 1, 1, -1], Cut(2));
    }

    [Fact]
    public void A_shuffle_keeps_every_degree_and_strength_and_few_edges()
    {
        var plain = Simulation.Draw(new() { ParetoShape = 2 });
        Network network = new(plain.Pages, plain.Users, plain.Edges.Select((e, at) => e with { Weight = 1 << at % 3 }));
        var edges = Incidence.Of(network, weighted: true);

        var shuffled = Shuffle.OfDegrees.Draw(edges, edges.EdgeCount, new(1));

        HashSet<(int, int)> Of(Adjacency links) =>
            [.. Enumerable.Range(0, links.Count).SelectMany(page => links.Of(page).ToArray().Select(u => (page, u)))];
        Assert.Equal(edges.Users.Offsets, shuffled.Users.Offsets);
        Assert.Equal(edges.Users.Strengths(), shuffled.Users.Strengths(), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(edges.EdgeCount, Of(shuffled.Pages).Count);
        Assert.InRange(Of(shuffled.Pages).Intersect(Of(edges.Pages)).Count(), 0, edges.EdgeCount / 5);
    }

    [Fact]
    public void Shuffles_give_every_network_of_the_degrees_as_often()
    {
        // Degrees (2, 1, 1) on both sides allow five networks.
        var edges = Incidence.Of(Networks.Of(3, 3, (0, 0), (0, 1), (1, 0), (2, 2)), weighted: false);
        Random random = new(1);

        var counts = Enumerable
            .Range(0, 5000)
            .Select(_ => Shuffle.OfDegrees.Draw(edges, 4, random).Users.Neighbours)
            .CountBy(pages => string.Join(' ', pages))
            .ToArray();

        Assert.Equal(5, counts.Length);
        Assert.All(counts, count => Assert.InRange(count.Value, 880, 1120));
    }

    [Fact]
    public void Plain_modularity_reaches_what_igraph_does()
    {
        // igraph 0.10's Leiden reaches 0.737 on this network.
        var network = Networks.Paper("cities");
        var fit = BlockModel.Fit(network, new() { Method = Method.Modularity });
        var edges = TieGraph.OfEdges(Incidence.Of(network, weighted: false), One);

        var modularity = edges.CohesionOf(new([.. fit.Labels[0], .. fit.Labels[1]], fit.K)).Modularity(1);

        Assert.InRange(modularity, 0.737 - 0.003, 1);
        Assert.Equal((Covariates.None, true), (fit.Covariates, fit.HasStructure));
    }

    private static Grouping RandomGroups(int count, int seed)
    {
        Random random = new(seed);
        return new([.. Enumerable.Range(0, count).Select(_ => random.Next(4))], 4);
    }

    private static Incidence Weighted(int seed)
    {
        var plain = Networks.Small(seed);
        Random random = new(seed);
        Network network = new(plain.Pages, plain.Users, plain.Edges.Select(e => e with { Weight = random.Next(1, 9) }));
        return Incidence.Of(network, weighted: true);
    }

    /// <summary>Σ_u w_up w_uq / W_u for every two pages.</summary>
    private static Dictionary<(int P, int Q), double> Pairs(Incidence edges) =>
        (
            from user in Enumerable.Range(0, edges.Users.Count)
            let slots = Enumerable.Range(edges.Users.Offsets[user], edges.Users.Degree(user))
            from a in slots
            from b in slots
            where a != b
            group edges.Users.Weight(a) * edges.Users.Weight(b) / slots.Sum(edges.Users.Weight)
                by (edges.Users.Neighbours[a], edges.Users.Neighbours[b])
        ).ToDictionary(pair => pair.Key, pair => pair.Sum());
}
