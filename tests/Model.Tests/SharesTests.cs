using MathNet.Numerics.Distributions;
using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

/// <summary>Users who work in several communities.</summary>
public sealed class SharesTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(3)]
    public void Shares_are_chosen_where_users_have_them_and_their_concentration_is_found(double concentration)
    {
        var network = Mixed(concentration);

        var fit = BlockModel.Fit(network);

        Assert.InRange(Contingency.Between([network.Planted(page => page % 5)[0]], [fit.Labels[0]]).Nmi(), 0.97, 1);
        Assert.Equal(concentration, fit.Concentration!.Value, 0.15 * concentration);
        Assert.Null(BlockModel.Fit(network, new() { Shares = false }).Concentration);
    }

    [Fact]
    public void Users_of_one_community_get_the_papers_model_unless_shares_are_asked_for()
    {
        var network = Simulation.Draw(new() { K = 4, AverageDegree = 12 });
        Assert.Null(BlockModel.Fit(network).Concentration);
        Assert.NotNull(BlockModel.Fit(network, new() { Shares = true }).Concentration);
    }

    [Fact]
    [Trait("Checks", "Kernels")]
    public void A_sweep_agrees_with_the_formula()
    {
        var network = Networks.Small();
        Problem problem = new(network, new() { Covariates = Covariates.None }, 3, default);
        var labels = network.Planted(node => node % 3);
        var beliefs = Array.ConvertAll(labels, side => Array.ConvertAll(side, SparseBelief.Certain));
        CovariateField[] fields = [new(problem, Side.Page), new(problem, Side.User)];
        SharesKernel kernel = new(problem, beliefs, fields, [null, null], null)
        {
            Sizes = [0.5, 0.3, 0.2],
            Priors = [0.9f, 0.4f, 0.7f],
        };

        kernel.UpdatePages();

        SparseMemberships found = new(beliefs, [kernel.Sizes, kernel.Sizes]);
        for (var page = 0; page < network.Pages.Count; page++)
        {
            int Others(int user, int k) =>
                network.Edges.Count(e => e.User == user && e.Page != page && e.Page % 3 == k);
            double[] odds =
            [
                .. kernel.Sizes.Select((size, k) =>
                    network.Edges.Where(e => e.Page == page).Aggregate(size, (all, e) =>
                        all * (1 + (Others(e.User, k) / kernel.Priors[k]))
                    )
                ),
            ];
            Assert.All(Enumerable.Range(0, 3), k => Assert.Equal(
                (0.6 * odds[k] / odds.Sum()) + (page % 3 == k ? 0.4 : 0),
                found.Probability(Side.Page, page, k),
                1e-3
            ));
        }
    }

    [Fact]
    public void Covariates_and_pins_help_users_with_shares()
    {
        var network =
            Simulation.Draw(new() { K = 20, Pages = 600, Users = 2400, AverageDegree = 3, OutInRatio = 0.02 });
        FitOptions options = new() { K = 20, Shares = true, Covariates = Covariates.None };
        Pin[] pins = [.. network.Pages.Select((page, at) => new Pin(Side.Page, at, page.Label!)).Take(300)];

        var alone = network.Nmi(options);

        Assert.InRange(network.Nmi(options with { Covariates = null }), alone + 0.2, 1);
        var unpinned = Accuracy.Of(network, BlockModel.Fit(network, options).Labels, pins)!.MatchedNmi;
        Assert.InRange(network.Nmi(options with { Pins = pins }), unpinned + 0.02, 1);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(40)]
    public void A_fit_and_its_levels_are_the_same_on_any_number_of_threads(int? k)
    {
        var network = Simulation.Draw(
            new() { Pages = 3000, Users = 9000, K = 40, AverageDegree = 10, OutInRatio = 0.005, PageDimension = 0 }
        );

        var fit = BlockModel.Fit(network, new() { K = k, Threads = 1 });

        var again = BlockModel.Fit(network, new() { K = k, Threads = 3 });
        Assert.Equal(network.Probabilities(fit), network.Probabilities(again));
        Assert.Equal(
            BlockModel.Levels(network, new() { Threads = 1 }, fit, default),
            BlockModel.Levels(network, new() { Threads = 3 }, fit, default)
        );
        Assert.InRange(Accuracy.Of(network, fit)!.MatchedNmi, 0.9, 1);
        Assert.All(network.All(), one =>
        {
            var row = fit.Probabilities(one.Side, one.Node).ToArray();
            Assert.Equal(1, row.Sum(), 1e-5);
            Assert.Equal(row.Max(), row[fit.Community(one.Side, one.Node)]);
        });
    }

    [Theory]
    [InlineData(null)]
    [InlineData(4096)]
    public void Four_thousand_and_ninety_six_communities_are_found(int? k)
    {
        var network = Networks.Blocks(4096, 3);

        var fit = BlockModel.Fit(network, new() { K = k });

        Assert.Equal(1, Contingency.Between(network.Planted(node => node / 3), fit.Labels).Nmi(), 1e-9);
        Assert.Equal(4096, fit.Parameters!.Rates[4095][4095], 10.0);
    }

    /// <summary>Five communities of 200 pages, and 600 users who each make 40 edits by their own shares.</summary>
    private static Network Mixed(double concentration)
    {
        Random random = new(1);
        return Networks.Of(
            1000,
            600,
            [
                .. from user in Enumerable.Range(0, 600)
                let shares = Dirichlet.Sample(random, [.. Enumerable.Repeat(concentration / 5, 5)])
                from community in MathNet.Numerics.Distributions.Categorical.Samples(random, shares).Take(40)
                select ((5 * random.Next(200)) + community, user),
            ]
        );
    }
}
