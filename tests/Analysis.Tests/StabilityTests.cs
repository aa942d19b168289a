using MbiSbm.Graph;
using MbiSbm.Model;

namespace MbiSbm.Analysis.Tests;

public sealed class StabilityTests
{
    [Theory]
    [InlineData("wikis-five", Covariates.Users)]
    [InlineData("wikis-en-ru-he", Covariates.Users)]
    [InlineData("wikis-en-nl", Covariates.Users)]
    [InlineData("papers-2", Covariates.None)]
    [InlineData("papers-5", Covariates.None, 0.5)] // Its tree has several cuts of five that are about as good.
    public void Seeds_agree_and_stable_nodes_stay(string name, Covariates covariates, double least = 0.85)
    {
        var (network, k) = Networks.Real(name);
        FitOptions options = new() { K = k, Covariates = covariates };
        Fit[] fits = [.. Enumerable.Range(1, 8).Select(seed => BlockModel.Fit(network, options with { Seed = seed }))];
        var stability = Stability.Of(network, options, fits[0], [fits[0].Labels], default).Levels[0];
        var stable = network.All().Where(one => stability[(int)one.Side][one.Node] >= 0.9).ToArray();

        Assert.InRange(stable.Length, 0.35 * network.NodeCount, network.NodeCount);
        Assert.All(
            fits,
            fit =>
            {
                Assert.InRange(fits.Min(other => Contingency.Between(fit.Labels, other.Labels).Nmi()), least, 1.001);
                var names = Contingency.Between(fits[0].Labels, fit.Labels).BestMatch();
                var kept = stable.Count(one =>
                    names[fit.Community(one.Side, one.Node)] == fits[0].Community(one.Side, one.Node)
                );
                Assert.InRange((double)kept / stable.Length, 0.97, 1);
            }
        );
    }

    [Fact]
    public void Clusters_of_a_random_graph_are_unstable_and_planted_ones_are_not()
    {
        var network = Simulation.Draw(
            new()
            {
                K = 2,
                OutInRatio = 0.02,
                PageDimension = 0,
                UserDimension = 0,
            }
        );
        var random = Simulation.Draw(
            new()
            {
                OutInRatio = 1,
                PageDimension = 0,
                UserDimension = 0,
            }
        );
        static double Mean(Network network, FitOptions options)
        {
            var fit = BlockModel.Fit(network, options);
            return Stability.Of(network, options, fit, [fit.Labels], default).Levels[0].Average(side => side.Average());
        }

        Assert.InRange(Mean(network, new() { K = 2 }), 0.98, 1);
        Assert.InRange(Mean(random, new() { K = 3, Method = Method.Bisc }), 0.3, 0.7);
    }
}
