namespace MbiSbm.Model.Tests;

/// <summary>Real networks with communities of unequal size. The figures are those of docs/model.md.</summary>
public sealed class UnevenTests
{
    [Fact]
    public void The_edges_alone_come_near_the_documented_figure_on_each_and_on_average()
    {
        (string Name, double Documented)[] figures =
        [
            ("wikis-five", 0.579),
            ("wikis-en-ru-he", 0.667),
            ("wikis-en-nl", 0.466),
            ("wiki-topics", 0.796),
            ("papers-2", 0.753),
            ("papers-5", 0.405),
            ("acm", 0.147),
            ("classic3", 0.838),
            ("cora", 0.165),
            ("flights", 0.397),
        ];
        var scores = Array.ConvertAll(figures, one => Nmi(one.Name, new() { Covariates = Covariates.None }));

        Assert.All(figures.Zip(scores), one => Assert.InRange(one.Second, one.First.Documented - 0.04, 1));
        Assert.InRange(scores.Average(), 0.51, 1);
    }

    [Theory]
    [InlineData("wikis-five", Method.Bp, 0.56)]
    [InlineData("wikis-five", Method.Variational, 0.56)]
    [InlineData("wikis-en-ru-he", Method.Bp, 0.60)]
    [InlineData("wikis-en-ru-he", Method.Variational, 0.60)]
    [InlineData("wikis-en-nl", Method.Bp, 0.47)]
    [InlineData("flights", Method.Bp, 0.62)]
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
