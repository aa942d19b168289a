using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

public sealed class SparseTests
{
    private static readonly SimulationOptions Plain = new()
    {
        Pages = 600,
        Users = 1800,
        K = 12,
        AverageDegree = 8,
        OutInRatio = 0.03,
        PageDimension = 0,
        UserDimension = 0,
    };

    [Theory]
    [Trait("Checks", "Kernels")]
    [InlineData("edges")]
    [InlineData("gaussian")]
    [InlineData("words")]
    [InlineData("weights")]
    [InlineData("pins")]
    [InlineData("no degree correction")]
    public void A_sparse_run_agrees_with_one_that_has_a_lane_for_each_community(string kind)
    {
        var network = Simulation.Draw(
            kind switch
            {
                "gaussian" => Plain with { PageDimension = 2, UserDimension = 2, MeanVariance = 2 },
                "words" => Plain with { UserWords = 5 },
                _ => Plain,
            }
        );
        Random random = new(1);
        Edge Weighed(Edge edge) =>
            edge with
            {
                Weight = 1 + random.Next(network.Pages[edge.Page].Label == network.Users[edge.User].Label ? 6 : 2),
            };
        network = new(network.Pages, network.Users, network.Edges.Select(Weighed));
        var pinned = network.Pages.Take(kind == "pins" ? 200 : 0);
        FitOptions options = new()
        {
            StartingCommunity = network.Truth(),
            PriorFollowsEdges = true,
            Weighted = kind == "weights",
            DegreeCorrection = kind != "no degree correction",
            Pins = [.. pinned.Select((page, at) => new Pin(Side.Page, at, page.Label!))],
        };
        Problem problem = new(network, options, Plain.K, default);
        SideLayout[] layouts = [new(problem, Side.Page), new(problem, Side.User)];
        using Propagator sparse = new SparsePropagator(problem, layouts);
        using Propagator dense = new DensePropagator<Twice<Twice<Lanes4>>>(problem, layouts);

        foreach (var run in (Propagator[])[sparse, dense])
        {
            run.Restart(Starts.Asked(problem)!);
            run.Run(10, 0);
            run.Run(10, 0);
        }

        Assert.InRange(Contingency.Between(sparse.Labels(), dense.Labels()).Misclassification(), 0, 0.02);
        Assert.Equal(1, sparse.Evidence() / dense.Evidence(), 0.03);
        var (few, all) = (sparse.ToEstimate(0).Memberships, dense.ToEstimate(0).Memberships);
        double Distance((Side Side, int Node) one) =>
            MathNet.Numerics.Distance.Manhattan([.. few.Row(one.Side, one.Node)], [.. all.Row(one.Side, one.Node)]);
        Assert.InRange(network.All().Average(Distance) / 2, 0, 0.02);
    }

    [Fact]
    public void A_sparse_fit_is_the_same_on_any_number_of_threads_and_its_probabilities_add_up()
    {
        var network = Simulation.Draw(
            Plain with { Pages = 3000, Users = 9000, K = 40, OutInRatio = 0.005, UserDimension = 2 }
        );
        FitOptions options = new() { K = 40, Connectivity = Connectivity.Planted, Brief = true };

        var fit = BlockModel.Fit(network, options with { Threads = 1 });

        var again = BlockModel.Fit(network, options with { Threads = 3 });
        Assert.Equal(network.Probabilities(fit), network.Probabilities(again));
        Assert.InRange(Accuracy.Of(network, fit)!.MatchedNmi, 0.9, 1);
        Assert.All(network.All(), one =>
        {
            var row = fit.Probabilities(one.Side, one.Node).ToArray();
            Assert.Equal(1, row.Sum(), 1e-5);
            Assert.Equal(row.Max(), row[fit.Community(one.Side, one.Node)]);
        });
    }

    [Fact]
    public void Four_thousand_and_ninety_six_communities_are_found()
    {
        var network = Networks.Blocks(4096, 3);

        var fit = BlockModel.Fit(network, new() { K = 4096 });

        Assert.Equal(1, Contingency.Between(network.Planted(node => node / 3), fit.Labels).Nmi(), 1e-9);
        Assert.Equal(4096, fit.Parameters!.Rates[4095][4095], 10.0);
    }
}
