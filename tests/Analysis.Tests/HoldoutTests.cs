using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis.Tests;

public sealed class HoldoutTests
{
    [Fact]
    public void The_gain_of_a_planted_partition_equals_a_slow_calculation()
    {
        var network = Simulation.Draw(new() { K = 3, Pages = 90, Users = 200, AverageDegree = 8, OutInRatio = 0.1 });
        int[] planted = [.. network.Pages.Select(page => int.Parse(page.Label!))];
        Draw draw = new(network, 5, 0);
        Edge[] kept = [.. draw.Kept.Edges];
        double[][] hidden =
        [
            .. from edge in network.Edges.Except(kept).OrderBy(edge => (edge.User, edge.Page))
            where kept.Any(one => one.Page == edge.Page)
            let inside = kept.Where(one => planted[one.Page] == planted[edge.Page]).ToArray()
            select new double[]
            {
                inside.Count(one => one.User == edge.User) / ((double)inside.Length / kept.Length),
                kept.Count(one => one.User == edge.User),
            },
        ];
        double Sum(int half, double prior) =>
            hidden.Where((_, at) => at % 2 == half).Sum(edge => Math.Log((prior + edge[0]) / (prior + edge[1])));
        double Best(int half) =>
            Enumerable.Range(0, 17).Select(step => (1 << step) / 16.0).MaxBy(one => Sum(half, one));

        Assert.InRange(hidden.Length, 0.15 * network.EdgeCount, 0.25 * network.EdgeCount);
        Assert.Equal((Sum(0, Best(1)) + Sum(1, Best(0))) / hidden.Length, draw.Gain(planted), 9);
        Assert.InRange(draw.Gain(planted), 0.2, Math.Log(3));
    }

    [Theory]
    [InlineData("shamanking-shuffled", null)]
    [InlineData("shamanking-shuffled", 8)]
    [InlineData("undertale-shuffled", 8)]
    public void A_shuffled_wiki_gains_nothing(string name, int? k) =>
        Assert.All(
            Holdout.Study(NetworkFile.Read(Parts.Data($"whole-wikis/{name}")), new() { K = k }, 3, default),
            row => Assert.InRange(row.Gain, -0.01, 0.005)
        );

    [Fact]
    public void The_communities_of_real_histories_predict_better_than_modularity()
    {
        double Lead(string folder) =>
            Holdout.Study(NetworkFile.Read(Parts.Data(folder)), new(), 2, default) is [var own, .., var plain]
                ? own.Gain - plain.Gain
                : -1;

        Assert.InRange(((string[])["histories/cakephp", "whole-wikis/shamanking-network"]).Average(Lead), 0.01, 1);
    }
}
