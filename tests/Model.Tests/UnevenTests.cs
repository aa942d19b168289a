using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

/// <summary>Real networks with communities of unequal size. The figures are those of docs/model.md.</summary>
public sealed class UnevenTests
{
    /// <summary>Leiden's scores are those of igraph's plain modularity, as docs/model.md gives them.</summary>
    [Theory]
    [InlineData("histories", 0.41, 0.43, 0.687, 0.099, 0.229, 0.315)]
    [InlineData("many-communities", 0.48, 0.49, 0.425, 0.246, 0.684, 0.476, 0.301)]
    [InlineData("networks", 0.58, 0.64, 0.185, 0.907, 0.158, 0.663, 0.276, 0.376, 0.327, 0.185, 0.190, 0.330)]
    public void The_edges_alone_reach_their_floors_and_come_near_leiden_on_each_network(
        string kind,
        double chosen,
        double given,
        params double[] leiden
    )
    {
        List<(double Chosen, double Given)> scores = [];
        foreach (var folder in Directory.GetDirectories(Parts.Data(kind)).Order(StringComparer.Ordinal))
        {
            var network = NetworkFile.Read(folder);
            var k = network.Pages.Select(page => page.Label).OfType<string>().Distinct().Count();
            FitOptions options = new() { Covariates = Covariates.None };
            double Ami(int? asked) => Accuracy.Ami(network, BlockModel.Fit(network, options with { K = asked }).Labels);
            scores.Add((Ami(null), Ami(k)));
        }

        Assert.All(scores.Zip(leiden), one => Assert.InRange(one.First.Chosen, one.Second - 0.05, 1));
        Assert.InRange(scores.Average(score => score.Chosen), chosen, 1);
        Assert.InRange(scores.Average(score => score.Given), given, 1);
    }

    [Theory]
    [InlineData("wikis-five", Method.Bp, 0.56)]
    [InlineData("wikis-five", Method.Variational, 0.56)]
    [InlineData("wikis-en-ru-he", Method.Bp, 0.60)]
    [InlineData("wikis-en-ru-he", Method.Variational, 0.60)]
    [InlineData("wikis-en-nl", Method.Bp, 0.47)]
    [InlineData("flights", Method.Bp, 0.57)]
    [InlineData("wiki-topics", Method.Bp, 0.75)]
    public void Covariates_reach_their_floor(string name, Method method, double floor) =>
        Assert.InRange(Nmi(name, new() { Method = method }), floor, 1);

    [Fact]
    public void Two_levels_of_a_planted_hierarchy_are_told_apart()
    {
        // Parts 0 to 2 make one community and part 3 another.
        Random random = new(1);
        static double Rate(int a, int b) =>
            a == b ? 0.05
            : a < 3 && b < 3 ? 0.012
            : 0.0002;
        var network = Networks.Of(
            600,
            1200,
            from page in Enumerable.Range(0, 600)
            from user in Enumerable.Range(0, 1200)
            where random.NextDouble() < Rate(page % 4, user % 4)
            select (page, user)
        );

        var fit = BlockModel.Fit(network);
        var parts = BlockModel.Levels(network, new(), fit, default)[1];

        Assert.InRange(Contingency.Between(network.Planted(node => node % 4 / 3), fit.Labels).Nmi(), 0.98, 1);
        Assert.InRange(Contingency.Between(network.Planted(node => node % 4), parts).Nmi(), 0.7, 1);
        Assert.Equal([0, 1, 2, 3], parts[0].Distinct().Order());
    }

    private static double Nmi(string name, FitOptions options)
    {
        var (network, k) = Networks.Real(name);
        return network.Nmi(options with { K = k });
    }
}
