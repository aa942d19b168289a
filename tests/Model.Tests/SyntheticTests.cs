using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

public sealed class SyntheticTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(10)]
    [InlineData(20)]
    public void The_default_is_as_good_as_a_start_from_the_truth(double degree) =>
        Assert.All((SimulationOptions[])[new(), new() { MeanVariance = 2, ParetoShape = 2 }], design =>
            Assert.InRange(
                Enumerable
                    .Range(1, 12)
                    .Select(seed => Simulation.Draw(design with { AverageDegree = degree, Seed = seed }))
                    .Average(network =>
                        network.Nmi(new() { K = 10 })
                        - network.Nmi(new() { K = 10, StartingCommunity = network.Truth() })
                    ),
                -0.01,
                0.01
            )
        );

    [Fact]
    public void Probabilities_are_calibrated()
    {
        List<(double Probability, double Right)> claims = [];
        for (var seed = 1; seed <= 4; seed++)
        {
            var network = Simulation.Draw(
                new()
                {
                    Pages = 1000,
                    Users = 4000,
                    K = 4,
                    AverageDegree = 5,
                    MeanVariance = 0.2,
                    Seed = seed,
                }
            );
            var fit = BlockModel.Fit(network, new() { K = 4 });
            var truth = network.Truth();
            var labels = network
                .All()
                .GroupBy(one => fit.Community(one.Side, one.Node))
                .ToDictionary(
                    group => group.Key,
                    group => group.CountBy(one => truth(one.Side, one.Node)).MaxBy(count => count.Value).Key
                );
            claims.AddRange(
                network
                    .All()
                    .Select(one =>
                        (
                            fit.Probabilities(one.Side, one.Node)[fit.Community(one.Side, one.Node)],
                            labels[fit.Community(one.Side, one.Node)] == truth(one.Side, one.Node) ? 1.0 : 0
                        )
                    )
            );
        }

        var near = claims.Where(claim => Math.Abs(claim.Probability - 0.8) < 0.05).ToArray();
        Assert.True(near.Length > 1000);
        Assert.Equal(0.8, near.Average(claim => claim.Right), 0.03);
        Assert.InRange(
            claims
                .GroupBy(claim => (int)(claim.Probability * 10))
                .Sum(bin => Math.Abs(bin.Sum(claim => claim.Probability - claim.Right))) / claims.Count,
            0,
            0.03
        );
    }

    [Fact]
    public void K_is_found_in_nine_draws_of_ten()
    {
        var found =
            from k in Enumerable.Range(2, 9)
            from dimension in (int[])[0, 2]
            let design = new SimulationOptions
            {
                K = k,
                AverageDegree = 14,
                OutInRatio = 0.05,
                PageDimension = dimension,
                UserDimension = dimension,
            }
            select BlockModel.Fit(Simulation.Draw(design with { Seed = k + dimension })).K == k ? 1.0 : 0;
        Assert.InRange(found.Average(), 0.9, 1);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(3)]
    public void A_random_graph_has_no_structure(int? k) => Assert.All(Enumerable.Range(1, 3), seed =>
        {
            var fit = BlockModel.Fit(
                Simulation.Draw(
                    new()
                    {
                        OutInRatio = 1,
                        MeanVariance = 0,
                        ParetoShape = 3,
                        Seed = seed,
                    }
                ),
                new() { K = k }
            );
            Assert.Equal((k ?? 1, false), (fit.K, fit.HasStructure));
        });

    [Fact]
    public void The_generator_draws_what_was_asked()
    {
        var network = Simulation.Draw(
            new()
            {
                Pages = 5000,
                Users = 20_000,
                K = 4,
                AverageDegree = 6,
                OutInRatio = 0.2,
                Noise = 0.5,
            }
        );
        var within = network.Edges.Count(edge => network.Pages[edge.Page].Label == network.Users[edge.User].Label);
        double[] values = [.. network.Users.Where(user => user.Label == "1").Select(user => user.Features[0])];
        var mean = values.Average();

        Assert.Equal(6, network.AverageDegree, 0.1);
        Assert.Equal(1 / (1 + (3 * 0.2)), (double)within / network.EdgeCount, 0.01);
        Assert.Equal(0.25, values.Average(value => Math.Pow(value - mean, 2)), 0.02);
    }

    [Theory]
    [InlineData(Method.Bp)]
    [InlineData(Method.Variational)]
    public void Weights_reveal_what_plain_edges_hide(Method method)
    {
        var plain = Simulation.Draw(
            new()
            {
                K = 2,
                AverageDegree = 14,
                OutInRatio = 1,
                PageDimension = 0,
                UserDimension = 0,
            }
        );
        Network network = new(
            plain.Pages,
            plain.Users,
            plain.Edges.Select(edge =>
                edge with
                {
                    Weight = plain.Pages[edge.Page].Label == plain.Users[edge.User].Label ? 8 : 1,
                }
            )
        );

        Assert.InRange(network.Nmi(new() { K = 2, Method = method, Weighted = false }), 0, 0.05);
        Assert.InRange(
            network.Nmi(
                new()
                {
                    K = 2,
                    Method = method,
                    Weighted = true,
                }
            ),
            0.5,
            1
        );
    }

    [Theory]
    [InlineData(Method.Bp)]
    [InlineData(Method.Variational)]
    public void Pinned_nodes_stay_and_are_not_scored(Method method)
    {
        var network = Simulation.Draw(
            new()
            {
                K = 4,
                AverageDegree = 2.5,
                PageDimension = 0,
                UserDimension = 0,
            }
        );
        FitOptions options = new()
        {
            K = 4,
            Method = method,
            Pins = [.. network.Pages.Select((page, at) => new Pin(Side.Page, at, page.Label!))],
        };

        var fit = BlockModel.Fit(network, options);

        Assert.Equal(
            4,
            network.Pages.Select((page, at) => (page.Label, fit.Community(Side.Page, at))).Distinct().Count()
        );
        Assert.Equal((800, null), (Accuracy.Of(network, fit)!.ScoredNodes, Accuracy.Of(network, fit)!.PageNmi));
        Assert.True(network.Nmi(options) > network.Nmi(options with { Pins = [] }) + 0.05);
    }

    [Theory]
    [InlineData(Method.Bp, Connectivity.Auto)]
    [InlineData(Method.Variational, Connectivity.General)]
    public void General_rates_are_learned_and_their_sides_matched(Method method, Connectivity connectivity)
    {
        double[][] rates =
        [
            [0.12, 0.04, 0.001],
            [0.001, 0.1, 0.001],
            [0.001, 0.001, 0.05],
        ];
        Random random = new(1);
        static Node Labelled(Node node) => node with { Label = $"{int.Parse(node.Id) % 3}" };
        var network = Networks
            .Of(
                300,
                900,
                from page in Enumerable.Range(0, 300)
                from user in Enumerable.Range(0, 900)
                where random.NextDouble() < rates[page % 3][user % 3]
                select (page, user)
            )
            .Changed(Labelled, Labelled);

        var fit = BlockModel.Fit(
            network,
            new()
            {
                K = 3,
                Method = method,
                Connectivity = connectivity,
                Shares = false,
            }
        );

        Assert.Equal(Connectivity.General, fit.Parameters!.Connectivity);
        Assert.InRange(Accuracy.Of(network, fit)!.MatchedNmi, 0.93, 1);
    }

    [Fact]
    public void The_units_of_covariates_do_not_matter()
    {
        static Node Rescaled(Node node) =>
            node with
            {
                Features = [(node.Features[0] * 1e6) + 5e7, node.Features[1] * 1e-4],
            };
        var network = Networks.Small();
        Assert.Equal(
            network.Partition(new() { K = 3 }),
            network.Changed(Rescaled, Rescaled).Partition(new() { K = 3 })
        );
    }

    [Fact]
    public void A_hub_of_degree_100000_is_placed_like_any_node()
    {
        var plain = Simulation.Draw(
            new()
            {
                Pages = 400,
                Users = 210_000,
                K = 2,
                AverageDegree = 4,
                OutInRatio = 0.05,
                PageDimension = 0,
                UserDimension = 0,
            }
        );
        Network network = new(
            plain.Pages,
            plain.Users,
            plain.Edges.Concat(
                plain
                    .Users.Index()
                    .Where(user => user.Item.Label == plain.Pages[0].Label)
                    .Select(user => new Edge(0, user.Index))
            )
        );

        var fit = BlockModel.Fit(network, new() { K = 2 });

        Assert.True(network.Degree(Side.Page, 0) > 100_000);
        Assert.Equal(1, Accuracy.Of(network, fit)!.PageNmi!.Value, 1e-9);
        Assert.True(fit.Converged && network.Probabilities(fit).All(double.IsFinite));
    }
}
