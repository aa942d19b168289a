using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Tests;

/// <summary>The networks that the tests fit.</summary>
internal static class Networks
{
    public static Network Paper(string name) => NetworkFile.Read(Parts.Data($"paper/{name}"));

    /// <summary>A real labelled network, and the number of its labels.</summary>
    public static (Network Network, int K) Real(string name)
    {
        var network = NetworkFile.Read(Parts.Data($"networks/{name}"));
        return (network, network.Pages.Select(page => page.Label).OfType<string>().Distinct().Count());
    }

    public static Network Of(int pages, int users, params IEnumerable<(int Page, int User)> edges) =>
        new(Nodes(pages), Nodes(users), edges.Distinct().Select(edge => new Edge(edge.Page, edge.User)));

    /// <summary>Complete blocks of so many pages by as many users, which share no edge.</summary>
    public static Network Blocks(int count, int size) =>
        Of(
            count * size,
            count * size,
            from page in Enumerable.Range(0, count * size)
            from user in Enumerable.Range(page / size * size, size)
            select (page, user)
        );

    /// <summary>A label for each node by its position, on both sides.</summary>
    public static int[][] Planted(this Network network, Func<int, int> label) =>
        Array.ConvertAll(Network.Sides, side => Enumerable.Range(0, network.Nodes(side).Count).Select(label).ToArray());

    public static Network Small(int seed = 1, int k = 3) =>
        Simulation.Draw(
            new()
            {
                Pages = 30,
                Users = 70,
                K = k,
                AverageDegree = 6,
                MeanVariance = 0.5,
                ParetoShape = 3,
                Seed = seed,
            }
        );

    public static Network Changed(this Network network, Func<Node, Node> page, Func<Node, Node> user) =>
        new(
            new(network.Pages.Select(page), network.Pages.FeatureNames),
            new(network.Users.Select(user), network.Users.FeatureNames),
            network.Edges
        );

    public static double Nmi(this Network network, FitOptions options) =>
        Accuracy.Of(network, BlockModel.Fit(network, options))!.MatchedNmi;

    public static Func<Side, int, int> Truth(this Network network) =>
        (side, node) => int.Parse(network.Nodes(side)[node].Label!) - 1;

    public static IEnumerable<(Side Side, int Node)> All(this Network network) =>
        Network.Sides.SelectMany(side => Enumerable.Range(0, network.Nodes(side).Count).Select(node => (side, node)));

    public static int[] Partition(this Network network, FitOptions options) =>
        BlockModel.Fit(network, options) is { } fit
            ? [.. network.All().Select(one => fit.Community(one.Side, one.Node))]
            : [];

    public static double[] Probabilities(this Network network, Fit fit) =>
        [.. network.All().SelectMany(one => fit.Probabilities(one.Side, one.Node).ToArray())];

    private static NodeSet Nodes(int count) => new(Enumerable.Range(0, count).Select(node => new Node($"{node}")));
}
