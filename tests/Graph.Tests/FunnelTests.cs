namespace MbiSbm.Graph.Tests;

public sealed class FunnelTests
{
    [Fact]
    public void Every_step_agrees_with_a_naive_version_on_random_graphs()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            Random random = new(seed);
            var (pages, users, core) = (random.Next(1, 15), random.Next(1, 25), random.Next(4));
            HashSet<(int Page, int User)> edges =
            [
                .. Enumerable.Range(0, random.Next(50)).Select(_ => (random.Next(pages), random.Next(users))),
            ];
            Network network = new(Nodes(pages), Nodes(users), edges.Select(edge => new Edge(edge.Page, edge.User)));

            Funnel funnel = new(network, core, user => int.Parse(user.Id) % 4 != 0);

            List<HashSet<(int Page, int User)>> steps = [edges, Core(edges, core)];
            steps.Add(Giant(steps[^1]));
            steps.Add([.. steps[^1].Where(edge => edge.User % 4 != 0)]);
            steps.Add(Giant(steps[^1]));
            Assert.Equal(
                steps.Select(step =>
                    (step.DistinctBy(edge => edge.Page).Count(), step.DistinctBy(edge => edge.User).Count(), step.Count)
                ),
                funnel.Steps.Select(step => (step.Pages, step.Users, step.Edges))
            );
            var left = funnel.Network;
            Assert.Equal(
                steps[^1].Order(),
                left.Edges.Select(edge => (int.Parse(left.Pages[edge.Page].Id), int.Parse(left.Users[edge.User].Id)))
            );
        }
    }

    [Fact]
    public void A_network_is_checked_when_it_is_made()
    {
        Assert.Throws<ArgumentException>(() => new Network(Nodes(1), Nodes(1), [new(0, 1)]));
        Assert.Throws<ArgumentException>(() => new Network(Nodes(1), Nodes(1), [new(0, 0, double.NaN)]));
        Assert.Throws<ArgumentException>(() => new NodeSet([new("a"), new("a")]));
        Assert.Equal(
            new Edge(0, 0, 3),
            Assert.Single(new Network(Nodes(1), Nodes(1), [new(0, 0), new(0, 0, 2)]).Edges)
        );
    }

    private static NodeSet Nodes(int count) => new(Enumerable.Range(0, count).Select(node => new Node($"{node}")));

    private static HashSet<(int Page, int User)> Core(HashSet<(int Page, int User)> edges, int least)
    {
        HashSet<(int, int)> kept =
        [
            .. edges.Where(edge =>
                edges.Count(e => e.Page == edge.Page) >= least && edges.Count(e => e.User == edge.User) >= least
            ),
        ];
        return kept.Count == edges.Count ? kept : Core(kept, least);
    }

    private static HashSet<(int Page, int User)> Giant(HashSet<(int Page, int User)> edges)
    {
        HashSet<(int Page, int User)> Grow(HashSet<(int Page, int User)> part)
        {
            HashSet<(int, int)> grown =
            [
                .. edges.Where(edge => part.Any(e => e.Page == edge.Page || e.User == edge.User)),
            ];
            return grown.Count == part.Count ? part : Grow(grown);
        }

        return edges
            .Order()
            .Select(edge => Grow([edge]))
            .MaxBy(part => part.DistinctBy(edge => edge.Page).Count() + part.DistinctBy(edge => edge.User).Count())
            ?? [];
    }
}
