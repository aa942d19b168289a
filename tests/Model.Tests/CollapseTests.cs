using MathNet.Numerics.Distributions;
using MbiSbm.Graph;

namespace MbiSbm.Model.Tests;

/// <summary>Covariates and weights that say nothing must cost nothing.</summary>
public sealed class CollapseTests
{
    private static readonly Dictionary<string, Func<Random, double[]>> Columns = new()
    {
        ["coin"] = random => [random.Next(2)],
        ["die"] = random => [random.Next(3)],
        ["constant"] = _ => [7],
        ["duplicated"] = random => [.. Enumerable.Repeat<double>(random.Next(2), 3)],
        ["heavy-tailed"] = random => [Cauchy.Sample(random, 0, 1), Pareto.Sample(random, 1, 0.3)],
        ["mostly missing"] = random => [random.NextDouble() < 0.97 ? double.NaN : random.Next(2)],
        ["one outlier"] = random => [random.NextDouble() < 0.001 ? 1e9 : 0],
    };

    private static readonly Dictionary<string, Func<Random, double>> Weights = new()
    {
        ["all 30"] = _ => 30,
        ["heavy-tailed"] = random => Math.Floor(Pareto.Sample(random, 1, 0.8)),
        ["edit wars"] = random => random.NextDouble() < 0.002 ? 100_000 : 1,
    };

    public static MatrixTheoryData<string, Method> ColumnCases => new(Columns.Keys, [Method.Bp, Method.Variational]);

    public static MatrixTheoryData<string, Method> WeightCases => new(Weights.Keys, [Method.Bp, Method.Variational]);

    [Theory]
    [MemberData(nameof(ColumnCases))]
    public void A_column_that_says_nothing_is_set_aside(string kind, Method method) =>
        Assert.All(
            [true, false],
            located =>
            {
                var plain = Networks
                    .Paper("toparticles")
                    .Changed(page => page, user => located ? user : user with { Location = null });
                Random random = new(1);
                var network = WithUserColumns(plain, _ => Columns[kind](random));
                FitOptions options = new() { K = 3, Method = method };

                var fit = BlockModel.Fit(network, options);

                Assert.Equal(plain.Nmi(options), Accuracy.Of(network, fit)!.MatchedNmi, 0.03);
                Assert.Equal(network.Users.FeatureNames, fit.SetAside.Select(one => one.Name).Order());
            }
        );

    [Theory]
    [InlineData(Method.Bp)]
    [InlineData(Method.Variational)]
    public void Three_places_shared_at_random_cost_nothing(Method method)
    {
        GeoPoint[] places = [new(52, 5), new(40, -74), new(-34, 151)];
        Random random = new(1);
        var network = Networks
            .Paper("toparticles")
            .Changed(page => page, user => user with { Location = places[random.Next(3)] });
        FitOptions options = new() { K = 3, Method = method };

        Assert.Equal(network.Nmi(options with { Covariates = Covariates.None }), network.Nmi(options), 0.03);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    [InlineData(0.6)]
    public void A_column_of_few_values_that_says_little_does_not_take_over(double truthful)
    {
        var plain = Networks.Paper("toparticles").Changed(page => page, user => user with { Location = null });
        Random random = new(1);
        var network = WithUserColumns(
            plain,
            user => [random.NextDouble() < truthful ? user.Label![0] % 3 : random.Next(3)]
        );

        Assert.InRange(network.Nmi(new() { K = 3 }), plain.Nmi(new() { K = 3 }) - 0.03, 1);
    }

    [Fact]
    public void Edges_too_few_to_show_anything_keep_no_covariate_out()
    {
        var cities = Networks.Paper("cities");
        double Nmi(int seed)
        {
            Random random = new(seed);
            int[] Tenth(int count) => [.. Enumerable.Range(0, count).Where(_ => random.Next(10) == 0)];
            return cities.Induced(Tenth(856), Tenth(3090)).Nmi(new() { K = 5 });
        }

        Assert.InRange(Enumerable.Range(0, 100).Average(Nmi), 0.99, 1);
    }

    [Fact]
    public void A_column_that_is_given_twice_counts_once()
    {
        var once = Simulation.Draw(
            new()
            {
                K = 4,
                AverageDegree = 4,
                MeanVariance = 0.5,
                UserDimension = 1,
            }
        );
        var twice = WithUserColumns(once, user => [user.Features[0], 5 - (2 * user.Features[0])]);

        Assert.Equal(once.Partition(new() { K = 4 }), twice.Partition(new() { K = 4 }));
    }

    [Theory]
    [MemberData(nameof(WeightCases))]
    public void Weights_that_say_nothing_cost_nothing(string kind, Method method)
    {
        var plain = Networks.Paper("toparticles");
        Random random = new(1);
        Network network = new(
            plain.Pages,
            plain.Users,
            plain.Edges.Select(edge => edge with { Weight = Weights[kind](random) })
        );

        Assert.All(
            [Covariates.None, Covariates.Users],
            covariates =>
            {
                FitOptions options = new()
                {
                    K = 3,
                    Method = method,
                    Covariates = covariates,
                };
                Assert.Equal(plain.Nmi(options), network.Nmi(options with { Weighted = true }), 0.03);
            }
        );
    }

    [Theory]
    [InlineData(Method.Bp)]
    [InlineData(Method.Variational)]
    public void Heavy_counts_within_communities_are_found(Method method)
    {
        var nodes = Simulation.Draw(
            new()
            {
                Pages = 60,
                Users = 200,
                K = 3,
                PageDimension = 0,
                UserDimension = 0,
            }
        );
        Random random = new(1);
        Network network = new(
            nodes.Pages,
            nodes.Users,
            from page in nodes.Pages.Index()
            from user in nodes.Users.Index()
            let count = Poisson.Sample(random, page.Item.Label == user.Item.Label ? 8 : 0.3)
            where count > 0
            select new Edge(page.Index, user.Index, count)
        );

        Assert.Equal(
            1,
            network.Nmi(
                new()
                {
                    K = 3,
                    Method = method,
                    Weighted = true,
                }
            ),
            0.03
        );
    }

    private static Network WithUserColumns(Network network, Func<Node, double[]> columns)
    {
        Node[] users = [.. network.Users.Select(user => user with { Features = columns(user) })];
        return new(network.Pages, new(users, users[0].Features.Select((_, at) => $"x_{at + 1}")), network.Edges);
    }
}
